import { RANGES, readSession, type Settings } from "../shared/session.js";
import { element } from "./dom.js";

type Control = HTMLInputElement | HTMLSelectElement;

/** The settings, and whoever follows them. */
export class Preferences {
  private readonly followers: { keys: (keyof Settings)[] | undefined; follow: () => void }[] = [];

  constructor(public values: Readonly<Settings>) {}

  set(change: Partial<Settings>): void {
    const before = this.values;
    this.values = readSession({ settings: { ...before, ...change } }).settings;
    const changed = (Object.keys(change) as (keyof Settings)[]).filter((key) => before[key] !== this.values[key]);
    for (const { keys, follow } of this.followers) if (changed.some((key) => keys?.includes(key) ?? true)) follow();
  }

  /** With no keys, hears of every change. */
  onChange(follow: () => void, keys?: (keyof Settings)[]): void {
    this.followers.push({ keys, follow });
  }

  /** Calls `follow` now too. */
  follow(keys: (keyof Settings)[], follow: () => void): void {
    this.onChange(follow, keys);
    follow();
  }

  /** Ties each setting to the control that has its name as an id. */
  bind(...keys: (keyof Settings)[]): void {
    for (const key of keys) {
      const control = element<Control>(key);
      const property = control.type === "checkbox" ? "checked" : "value";
      const show = () => Object.assign(control, { [property]: this.values[key] });
      this.follow([key], show);
      control.addEventListener(control.type === "range" ? "input" : "change", () => {
        this.set({ [key]: this.read(key, control) });
        show();
      });
    }
  }

  private read(key: keyof Settings, control: Control): Settings[keyof Settings] {
    const value = this.values[key];
    if (typeof value === "boolean") return (control as HTMLInputElement).checked;
    if (typeof value === "string") return control.value;
    if (control.value === "") return value;
    const [low, high] = RANGES[key as keyof typeof RANGES];
    return control.type === "number" ? Math.min(Math.max(Number(control.value), low), high) : Number(control.value);
  }
}
