import { packNumbers } from "./number-coder.js";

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
    const numbers = packNumbers([this.count, ...head, ...this.numbers.slice(this.headSize)]);
    return Buffer.concat([numbers, Buffer.from([...this.texts.keys()].join(""))]);
  }
}
