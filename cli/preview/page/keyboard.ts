import { EventType, type WireEvent, wireEvent } from "../../host/event.js";
import { RANGES } from "../shared/session.js";
import { create, element, setText } from "./dom.js";
import type { Preferences } from "./preferences.js";

/** By place, not by letter, so that any layout has the shape of a piano. The first is a C. */
const NOTE_KEYS = [..."AWSEDFTGYHUJKOLP"].map((letter) => `Key${letter}`);
const OCTAVE_KEYS: Record<string, number> = { KeyZ: -1, KeyX: 1 };
const NAMES = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];
/** The keys on show start an octave below the computer keyboard's. */
const KEYS_BELOW = 12;
const KEY_COUNT = 37;
const VELOCITY = 0.8;

const isTyping = (target: EventTarget | null): boolean =>
  target instanceof HTMLInputElement && ["text", "number"].includes(target.type);

/** The keys on the screen, and the computer's. */
export class Keyboard {
  /** The note that each finger or key holds. */
  private readonly held = new Map<string | number, number>();
  private readonly keys = new Map<number, HTMLElement>();

  constructor(
    private readonly preferences: Preferences,
    private readonly play: (event: WireEvent) => void,
  ) {
    preferences.follow(["octave"], () => this.draw());
    element("octave-down").onclick = () => this.shift(-1);
    element("octave-up").onclick = () => this.shift(1);
    this.followPointers(element("keys"));
    window.addEventListener("keydown", (event) => this.keyDown(event));
    window.addEventListener("keyup", ({ code }) => this.hold(code, undefined));
    // The release of a key goes to whichever window has the focus by then.
    window.addEventListener("blur", () => {
      for (const holder of this.held.keys()) this.hold(holder, undefined);
    });
  }

  /** Marks a note that the plugin gets, from any source. */
  showPlayed(note: number, isOn: boolean): void {
    this.keys.get(note)?.classList.toggle("down", isOn);
  }

  showSent(notes: readonly number[]): void {
    for (const [note, key] of this.keys) key.classList.toggle("sent", notes.includes(note));
  }

  private get firstTyped(): number {
    return 12 * (this.preferences.values.octave + 1);
  }

  private shift(octaves: number): void {
    const [lowest, highest] = RANGES.octave;
    this.preferences.set({ octave: Math.min(Math.max(this.preferences.values.octave + octaves, lowest), highest) });
  }

  private draw(): void {
    this.keys.clear();
    for (let step = -KEYS_BELOW; step < KEY_COUNT - KEYS_BELOW; step++) {
      const note = this.firstTyped + step;
      const name = `${NAMES[note % 12]}${Math.floor(note / 12) - 1}`;
      const className = name.includes("♯") ? "key black" : "key white";
      const key = create("button", { className, ariaLabel: name, tabIndex: -1 }, NOTE_KEYS[step]?.slice(-1) ?? "");
      key.dataset.note = String(note);
      this.keys.set(note, key);
    }
    element("keys").replaceChildren(...this.keys.values());
    setText(element("octave"), `C${this.preferences.values.octave}`);
  }

  private followPointers(board: HTMLElement): void {
    const down = new Set<number>();
    const track = ({ pointerId, clientX, clientY }: PointerEvent) => {
      const note = (document.elementFromPoint(clientX, clientY) as HTMLElement | null)?.dataset.note;
      if (down.has(pointerId)) this.hold(pointerId, note === undefined ? undefined : Number(note));
    };
    board.onpointerdown = (event) => {
      if (event.button !== 0) return;
      board.setPointerCapture(event.pointerId);
      down.add(event.pointerId);
      track(event);
    };
    board.onpointermove = track;
    board.onpointerup = board.onpointercancel = ({ pointerId }) => {
      down.delete(pointerId);
      this.hold(pointerId, undefined);
    };
  }

  private keyDown(event: KeyboardEvent): void {
    const { code, target } = event;
    const isForUs = !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || isTyping(target));
    const step = NOTE_KEYS.indexOf(code);
    const octaves = OCTAVE_KEYS[code];
    if (!isForUs || element("keyboard-section").hidden || (step < 0 && !octaves)) return;
    event.preventDefault();
    if (event.repeat) return;
    if (octaves) this.shift(octaves);
    else this.hold(code, this.firstTyped + step);
  }

  /** A note that two hold sounds until both let go. */
  private hold(holder: string | number, note: number | undefined): void {
    const before = this.held.get(holder);
    if (before === note) return;
    this.held.delete(holder);
    const others = [...this.held.values()];
    if (before !== undefined && !others.includes(before)) this.play(wireEvent(EventType.noteOff, { note: before }));
    if (note === undefined) return;
    this.held.set(holder, note);
    if (!others.includes(note)) this.play(wireEvent(EventType.noteOn, { note, value: VELOCITY }));
  }
}
