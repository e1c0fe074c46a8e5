import { EventType, type WireEvent, wireEvent } from "../../host/event.js";
import { decodeMidi } from "../../host/midi.js";
import { element, listDevices } from "./dom.js";
import { Keyboard } from "./keyboard.js";
import type { PagePlugin, PluginSurroundings } from "./plugin.js";

/** Where notes come from: the keyboards and Web MIDI. */
export class NotesPanel {
  private readonly keyboard: Keyboard;
  private access: MIDIAccess | undefined;
  /** The MIDI devices' notes that are on, to end when a device goes or the choice changes. */
  private readonly sounding = new Map<string, WireEvent>();

  constructor(
    plugin: PagePlugin,
    private readonly world: PluginSurroundings,
  ) {
    const { audio, preferences } = world;
    this.keyboard = new Keyboard(preferences, (event) => {
      void audio.context.resume();
      this.play(event);
    });
    audio.on("readings", ({ readings }) => this.keyboard.showSent(readings.outputNotes));
    plugin.addEventListener("build", () => {
      const takesNotes = (plugin.current?.program.noteInputPorts ?? 0) > 0;
      for (const id of ["keyboard-section", "midi-section"]) element(id).hidden = !takesNotes;
    });

    element("midiChannel").append(...Array.from({ length: 16 }, (_, index) => new Option(String(index + 1))));
    preferences.bind("usesMidi", "midiDevice", "midiChannel");
    preferences.follow(["usesMidi", "midiDevice", "midiChannel"], () => void this.connect());
  }

  private play(event: WireEvent): void {
    this.world.audio.send({ type: "event", event });
    if (event.type <= EventType.noteOff) this.keyboard.showPlayed(event.note, event.type === EventType.noteOn);
  }

  private async connect(): Promise<void> {
    const { preferences, status } = this.world;
    element("midi-options").hidden = !preferences.values.usesMidi;
    if (preferences.values.usesMidi && !this.access) {
      try {
        this.access = await navigator.requestMIDIAccess();
        this.access.onstatechange = () => this.listen();
      } catch {
        status.notice("This browser has no Web MIDI, or did not allow it. The keyboards still play.");
        preferences.set({ usesMidi: false });
      }
    }
    this.listen();
  }

  private listen(): void {
    for (const { channel, note } of this.sounding.values()) this.play(wireEvent(EventType.noteOff, { channel, note }));
    this.sounding.clear();

    const { usesMidi, midiDevice } = this.world.preferences.values;
    const devices: { label: string; input: MIDIInput }[] = [];
    this.access?.inputs.forEach((input) => {
      devices.push({ label: input.name ?? input.id, input });
    });
    const chosen = listDevices(element("midiDevice"), devices, midiDevice);
    for (const { input } of devices) {
      const isHeard = usesMidi && (midiDevice === "" || input === chosen?.input);
      input.onmidimessage = isHeard ? ({ data }) => data && this.receive(data) : null;
    }
  }

  private receive(message: Uint8Array): void {
    const event = decodeMidi(message);
    const { midiChannel } = this.world.preferences.values;
    if (!event || (midiChannel > 0 && event.channel !== midiChannel - 1)) return;
    // Notes would pile up while the audio is stopped, and all sound at its start.
    if (!this.world.audio.isRunning && event.type === EventType.noteOn) return;
    const key = `${event.channel} ${event.note}`;
    if (event.type === EventType.noteOn) this.sounding.set(key, event);
    if (event.type === EventType.noteOff) this.sounding.delete(key);
    this.play(event);
  }
}
