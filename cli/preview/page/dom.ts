/** An element that templates/preview/index.html.hbs has. */
export function element<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (found === null) throw new Error(`The page has no #${id}.`);
  return found as Kind;
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Leaves the same text alone, which spares a screen reader from hearing it again. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function setPressed(button: HTMLElement, isPressed: boolean): void {
  button.setAttribute("aria-pressed", String(isPressed));
}

export function onFrame(work: () => void): void {
  requestAnimationFrame(() => {
    onFrame(work);
    work();
  });
}

/** Opens the browser's file chooser, which takes a click or a key press just before. */
export function chooseFile(accept: string, take: (file: File) => void): void {
  const input = create("input", { type: "file", accept });
  input.onchange = () => input.files?.[0] && take(input.files[0]);
  input.click();
}

export const fileName = (path: string): string => path.split(/[/\\]/).at(-1) ?? path;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Lists devices after the default one, and gives the one that `wanted` names: in full, or else in part. */
export function listDevices<Device extends { label: string }>(
  select: HTMLSelectElement,
  devices: Device[],
  wanted: string,
): Device | undefined {
  const named = devices.filter(({ label }) => label !== "");
  const chosen =
    named.find(({ label }) => label === wanted) ??
    named.find(({ label }) => wanted !== "" && label.toLowerCase().includes(wanted.toLowerCase()));
  const absent = wanted !== "" && !chosen ? [new Option(`${wanted} (not found)`, wanted)] : [];
  select.length = 1;
  select.append(...named.map(({ label }) => new Option(label, label)), ...absent);
  select.value = chosen?.label ?? wanted;
  return chosen;
}
