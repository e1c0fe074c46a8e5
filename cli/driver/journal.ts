import type { Surroundings } from "../host/program.js";
import { readPortFile } from "./load.js";

const MOST_KEPT = 10_000;
const MOST_PRINTED = 200;

export interface Printer {
  log(text: string): void;
  warn(text: string): void;
}

/** What a plugin says. A `console.log` in a sample loop would flood the terminal and the memory, so both are capped. */
export class Journal implements Surroundings {
  readonly logs: string[] = [];
  readonly warnings: string[] = [];
  readonly readFile = readPortFile;
  private readonly unprinted: (() => void)[] = [];

  constructor(private readonly printer: Printer | undefined) {}

  log(text: string): void {
    if (this.logs.length < MOST_KEPT) this.logs.push(text);
    if (this.logs.length > MOST_PRINTED + 1) return;
    const line = this.logs.length > MOST_PRINTED ? "(The plugin's further lines are not shown.)" : text;
    this.unprinted.push(() => this.printer?.log(line));
  }

  report(message: string): void {
    this.warnings.push(message);
    this.unprinted.push(() => this.printer?.warn(message));
  }

  /** Printing waits for this, so that a deadline never stops it halfway. */
  flush(): void {
    for (const print of this.unprinted.splice(0)) print();
  }
}
