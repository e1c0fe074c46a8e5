// Ordinary form controls for all that an editor offers: for a headless plugin, and for screen readers.
import type { FilePortInfo, MeterInfo, ParamInfo } from "../../compiler/manifest.js";
import { NO_PRESET } from "../../host/editor/menu.js";
import { denormalise, normalise } from "../../host/params.js";
import { ValueText } from "../../host/value-text.js";
import { initialState } from "../shared/deck.js";
import { create, element, fileName, setText } from "./dom.js";
import { choosePortFile } from "./menus.js";
import type { PagePlugin, PluginSurroundings } from "./plugin.js";
import type { Presets } from "./presets.js";

const SLIDER_STEPS = 1000;

function row(id: string, name: string, control: HTMLElement, ...others: HTMLElement[]): HTMLElement {
  control.id = id;
  return create("div", { className: "control" }, create("label", { htmlFor: id }, name), control, ...others);
}

export class PlainControls {
  private refreshers: (() => void)[] = [];
  private meters: { bar: HTMLMeterElement; text: HTMLElement; unit: string }[] = [];
  private readonly section = element<HTMLDetailsElement>("controls-section");

  constructor(
    private readonly plugin: PagePlugin,
    private readonly presets: Presets,
    { preferences }: PluginSurroundings,
  ) {
    plugin.addEventListener("build", () => this.build());
    plugin.addEventListener("change", () => this.refresh());
    plugin.onReadings(({ meters }) => this.showMeters(meters));
    presets.addEventListener("change", () => this.listPresets());
    this.section.ontoggle = () => this.refresh();

    const select = element<HTMLSelectElement>("preset");
    select.onchange = () => {
      const preset = presets.all.find(({ key }) => key === select.value);
      if (preset) presets.choose(preset);
    };
    element("save-preset").onclick = () => {
      const name = prompt("Save the preset as")?.trim();
      if (name && (!presets.isTaken(name) || confirm(`Replace the preset "${name}"?`))) void presets.save(name);
    };
    element("reset").onclick = () => {
      if (plugin.current) plugin.loadState(initialState(plugin.current.program));
      preferences.set({ preset: "" });
    };
  }

  private build(): void {
    const { current } = this.plugin;
    if (!current) return;
    const { params, filePorts, meters } = current.program.manifest;
    const texts = new ValueText(current.program);
    this.refreshers = [];
    this.meters = [];

    const groups = new Map<string, HTMLElement[]>();
    const add = (group: string, control: HTMLElement) => groups.set(group, [...(groups.get(group) ?? []), control]);
    for (const [index, param] of params.entries())
      if (!param.hidden) add(param.group, this.paramRow(param, index, texts));
    for (const port of filePorts) add("Files", this.fileRow(port));
    for (const meter of meters) add("Meters", this.meterRow(meter));
    const fieldsets = [...groups].map(([group, rows]) =>
      create("fieldset", {}, ...(group ? [create("legend", {}, group.replaceAll("/", " / "))] : []), ...rows),
    );
    element("controls").replaceChildren(...fieldsets);
    this.section.hidden = false;
    if (current.panel === null) this.section.open = true;
  }

  private refresh(): void {
    if (this.section.open) for (const refresh of this.refreshers) refresh();
  }

  private paramRow(param: ParamInfo, index: number, texts: ValueText): HTMLElement {
    const { plugin } = this;
    const id = `param-${index}`;
    if (param.kind === "bool") {
      const box = create("input", { type: "checkbox" });
      box.onchange = () => plugin.setParam(param, Number(box.checked));
      this.refreshers.push(() => Object.assign(box, { checked: plugin.value(param) > 0 }));
      return row(id, param.name, box);
    }
    if (param.kind === "enum") {
      const select = create("select", {}, ...param.choices.map((label) => new Option(label)));
      select.onchange = () => plugin.setParam(param, select.selectedIndex);
      this.refreshers.push(() => Object.assign(select, { selectedIndex: plugin.value(param) }));
      return row(id, param.name, select);
    }

    const steps = param.kind === "int" ? param.max - param.min : SLIDER_STEPS;
    const slider = create("input", { type: "range", max: String(steps) });
    const field = create("input", { type: "text", ariaLabel: `${param.name} as text` });
    let shown: number | undefined;
    const refresh = () => {
      const value = plugin.value(param);
      if (value === shown) return;
      shown = value;
      slider.valueAsNumber = normalise(param, value) * steps;
      field.value = slider.ariaValueText = orElse(() => texts.format(index, value), String(value));
    };
    slider.oninput = () => plugin.setParam(param, denormalise(param, slider.valueAsNumber / steps));
    slider.ondblclick = () => plugin.setParam(param, param.initial);
    field.onchange = () => {
      const typed = orElse(() => texts.parse(index, field.value), Number.NaN);
      shown = undefined;
      plugin.setParam(param, typed);
      refresh();
    };
    this.refreshers.push(refresh);
    return row(id, param.name, slider, field);
  }

  private fileRow(port: FilePortInfo): HTMLElement {
    const { plugin } = this;
    const choose = create("button", { className: "file", onclick: () => choosePortFile(plugin, port) });
    const clear = create("button", { ariaLabel: `Clear ${port.name}` }, "Clear");
    clear.onclick = () => plugin.setFile(port.id, undefined);
    this.refreshers.push(() => {
      const path = plugin.state?.paths.get(port.id);
      setText(choose, path ? fileName(path) : "Choose a file…");
      clear.disabled = !path;
    });
    return row(`port-${port.key}`, port.name, choose, clear);
  }

  private meterRow({ id, name, unit, min, max, initial }: MeterInfo): HTMLElement {
    const [bar, text] = [create("meter", { min, max, value: initial }), create("span", { className: "figure" })];
    this.meters.push({ bar, text, unit });
    return row(`meter-${id}`, name, bar, text);
  }

  private showMeters(levels: number[]): void {
    if (!this.section.open) return;
    for (const [index, { bar, text, unit }] of this.meters.entries()) {
      const level = levels[index] ?? 0;
      if (Number.isFinite(level)) bar.value = level;
      setText(text, `${level.toFixed(1)} ${unit}`);
    }
  }

  private listPresets(): void {
    const select = element<HTMLSelectElement>("preset");
    select.replaceChildren(create("option", { value: "", disabled: true }, NO_PRESET));
    let parent: HTMLElement = select;
    let last = "";
    for (const { heading, name, key } of this.presets.all) {
      if (heading !== last) parent = select.appendChild(create("optgroup", { label: heading }));
      last = heading;
      parent.append(new Option(name, key));
    }
    select.value = this.presets.chosen?.key ?? "";
  }
}

/** The plugin's own `format` and `parse` may trap. */
function orElse<Value>(ask: () => Value, fallback: Value): Value {
  try {
    return ask();
  } catch {
    return fallback;
  }
}
