const QUANTITY = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)\s*(.*)$/;
const MAY_GROUP_THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** A number as people type it, and its unit in lower case. Takes a decimal comma, unless it may as well group thousands. */
export function readQuantity(text: string): { value: number; unit: string } | undefined {
  const [, digits, unit = ""] = QUANTITY.exec(text.trim().toLowerCase().replace("−", "-")) ?? [];
  if (digits === undefined || MAY_GROUP_THOUSANDS.test(digits)) return undefined;
  return { value: Number(digits.replace(",", ".")), unit };
}
