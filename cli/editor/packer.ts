/** Builds the bytes that runtime/panel/description.ts unpacks. Equal lists and equal texts are stored once. */
export class Packer {
  private readonly numbers: number[];
  private readonly lists = new Map<string, number>();
  private readonly texts = new Map<string, number>();
  private textBytes = 0;

  /** The first `headSize` numbers are given last, when the positions of the rest are known. */
  constructor(private readonly headSize: number) {
    this.numbers = Array<number>(headSize).fill(0);
  }

  get count(): number {
    return this.numbers.length;
  }

  /** Gives the list's position. */
  list(numbers: number[]): number {
    const key = numbers.join();
    const known = this.lists.get(key);
    if (known !== undefined) return known;
    const position = this.count;
    this.lists.set(key, position);
    for (const number of numbers) this.numbers.push(number);
    return position;
  }

  /** Gives the text's position. */
  text(text: string): number {
    const stored = `${text.normalize().replaceAll("\0", " ")}\0`;
    const known = this.texts.get(stored);
    if (known !== undefined) return known;
    const position = this.textBytes;
    this.texts.set(stored, position);
    this.textBytes += Buffer.byteLength(stored);
    return position;
  }

  finish(head: number[]): Uint8Array {
    if (head.length !== this.headSize) throw new Error("Internal error: the description's head has the wrong size");
    const bytes: number[] = [];
    for (const number of [this.count, ...head, ...this.numbers.slice(this.headSize)]) {
      let bits = ((number << 1) ^ (number >> 31)) >>> 0;
      for (; bits > 0x7f; bits >>>= 7) bytes.push((bits & 0x7f) | 0x80);
      bytes.push(bits);
    }
    return Buffer.concat([Uint8Array.from(bytes), Buffer.from([...this.texts.keys()].join(""))]);
  }
}
