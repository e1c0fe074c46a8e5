// What an AudioWorkletGlobalScope has that TypeScript's libraries lack, and the other way round.

interface WorkletScope {
  sampleRate: number;
  AudioWorkletProcessor: new () => { readonly port: MessagePort };
  registerProcessor(name: string, processor: new () => unknown): void;
}

export const scope = globalThis as unknown as WorkletScope;

/** Enough of a TextDecoder for a plugin's strings, and for its table of lines, which is valid UTF-8. */
class PlainDecoder {
  constructor(private readonly encoding = "utf-8") {}

  decode(source: Uint8Array | ArrayBuffer): string {
    const bytes = new Uint8Array(source);
    if (this.encoding === "utf-16le") {
      return Array.from(new Uint16Array(bytes.buffer), (unit) => String.fromCharCode(unit)).join("");
    }
    return decodeURIComponent(Array.from(bytes, (byte) => `%${byte.toString(16).padStart(2, "0")}`).join(""));
  }
}

if (!("TextDecoder" in globalThis)) Object.assign(globalThis, { TextDecoder: PlainDecoder });
