// Writes the description of a plugin's editor. runtime/panel/description.ts has its fields in the same order.
import { UserError } from "../support/errors.js";
import type { EditorContent, ValueFacts } from "./content.js";
import { FACES, GlyphTable } from "./glyphs.js";
import { type PlacedWidget, placeWidgets, type Rect } from "./layout.js";
import { Packer } from "./packer.js";
import { completeTheme, shadesOf } from "./palette.js";

const KINDS = [
  "knob",
  "slider",
  "xyPad",
  "toggle",
  "bypass",
  "dropdown",
  "filePicker",
  "presets",
  "settings",
  "scrollbar",
  "header",
  "meter",
  "canvas",
  "section",
] as const;

interface Entry extends Rect {
  kind: (typeof KINDS)[number];
  label?: string;
  accent?: number | null;
  isFramed?: boolean;
  isFixed?: boolean;
  targets?: number[];
  detail?: number;
}

/** The ids of runtime/panel/host.ts. */
const MENUS = { presets: 0, settings: 1, firstFile: 2 };
const HEAD_SIZE = 16;
const WHOLE = 4096;
const SCROLLBAR_WIDTH = 12;
/** The room that runtime/panel/memory.ts leaves, in bytes. */
const ROOM = { unpacked: 5632 << 10, eachValue: 256, packed: 1272 << 10 };
const NOTICES = ["This display is unavailable", "Nothing here", "Enter to confirm, Esc to cancel"];
const FONT_NOTICE =
  "Glyphs from Inter. Copyright 2016 The Inter Project Authors. SIL Open Font License 1.1: https://openfontlicense.org";

export interface Description {
  bytes: Uint8Array;
  /** The characters of the plugin's own texts that show as boxes. */
  missing: string[];
}

function ownTexts({ editor, title, subtitle, params, meters }: EditorContent): string {
  const labels = editor.sections.flatMap(({ label, widgets }) => [label, ...widgets.map((widget) => widget.label)]);
  const values = [...params, ...meters].flatMap(({ unit, choices }) => [unit, ...choices]);
  return [title, subtitle, ...labels, ...values].join(" ");
}

export function describeEditor(content: EditorContent): Description {
  const { editor, params, meters } = content;
  const theme = completeTheme(editor.theme);
  const shades = shadesOf(theme);
  const packer = new Packer(HEAD_SIZE + shades.length);
  const glyphs = new GlyphTable();
  const missing = glyphs.include(ownTexts(content));
  glyphs.include(`${editor.characters} ${content.extraText}`);

  const { width, height, pageHeight, header, sections, widgets } = placeWidgets(editor);
  const firstTitle = params.length + meters.length;
  const valueCount = firstTitle + MENUS.firstFile + content.filePortCount;
  const menu = (id: number) => ({ targets: [firstTitle + id], detail: id });

  let canvasCount = 0;

  function widgetEntry({ info: { kind, label, targets }, section, ...rect }: PlacedWidget): Entry {
    const entry = { ...rect, kind, label, targets, accent: section.accent, isFramed: section.label !== "" };
    const [first = 0] = targets;
    if (kind === "canvas") return { ...entry, targets: [], detail: packer.list([first, canvasCount++]) };
    if (kind === "filePicker") return { ...entry, ...menu(MENUS.firstFile + first) };
    if (kind !== "dropdown") return entry;
    const rows = (params[first]?.choices ?? []).map((choice) => packer.text(choice));
    return { ...entry, detail: packer.list(rows) };
  }

  const top = header.bar.height;
  const scrollbar = { x: width - SCROLLBAR_WIDTH, y: top, width: SCROLLBAR_WIDTH, height: height - top };
  const fixed: Entry[] = [
    {
      kind: "header",
      ...header.bar,
      label: glyphs.restyle(content.title, FACES.title),
      targets: [firstTitle + MENUS.settings, firstTitle + MENUS.presets],
      detail: packer.text(content.subtitle),
    },
    { kind: "presets", ...header.presets, ...menu(MENUS.presets) },
    { kind: "settings", ...header.settings, ...menu(MENUS.settings) },
    { kind: "bypass", ...header.bypass, targets: [params.length - 1] },
    ...(pageHeight > height ? [{ kind: "scrollbar" as const, ...scrollbar }] : []),
  ];
  const entries: Entry[] = [
    ...sections.map(({ info, ...rect }): Entry => {
      const label = glyphs.restyle(info.label.toUpperCase(), FACES.section);
      return { kind: "section", ...rect, label, accent: info.accent };
    }),
    ...widgets.map(widgetEntry),
    ...fixed.map((entry) => ({ ...entry, isFixed: true })),
  ];

  const encodeEntry = ({ targets = [], ...entry }: Entry): number[] => [
    KINDS.indexOf(entry.kind),
    entry.x,
    entry.y,
    entry.width,
    entry.height,
    packer.text(entry.label ?? ""),
    entry.accent ?? theme.accent,
    entry.isFramed ? theme.surface : theme.background,
    Number(entry.isFixed ?? false),
    packer.list(targets),
    targets.length,
    entry.detail ?? 0,
  ];
  const encodeFacts = (facts: ValueFacts | undefined): number[] =>
    facts ? [facts.steps, Math.round(facts.origin * WHOLE), Math.round(facts.limit * WHOLE)] : [0, 0, 0];
  const span = (numbers: number[]): number[] => {
    const start = packer.list(numbers);
    return [start, start + numbers.length];
  };

  const values = [...params, ...meters];
  const head = [
    width,
    height,
    pageHeight,
    top,
    ...span(entries.flatMap(encodeEntry)),
    packer.list(Array.from({ length: valueCount }, (_, index) => encodeFacts(values[index])).flat()),
    params.length,
    firstTitle,
    valueCount,
    canvasCount,
    ...span(glyphs.encode(packer)),
    ...NOTICES.map((notice) => packer.text(notice)),
  ];
  packer.text(FONT_NOTICE);
  const bytes = packer.finish([...head, ...shades]);
  if (bytes.length > ROOM.packed || 4 * packer.count + ROOM.eachValue * (valueCount + 1) > ROOM.unpacked) {
    throw new UserError(
      `The editor of ${content.title} has too much text to show: the limit is about 1 MB. ` +
        "In layout(), shorten the labels, or use knob() in place of a dropdown() with very many choices.",
    );
  }
  return { bytes, missing };
}
