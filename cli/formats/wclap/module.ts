// A WCLAP module running in Node: its memory, its function table and the little of WASI that it gets.

/** The functions in a module's table take and give only numbers. */
type Callable = (...args: (number | bigint)[]) => number;

/** The types of a function's parameters, a colon, then that of its result if it has one. i is i32 and I is i64. */
export type Signature = `${string}:${"" | "i" | "I"}`;

const TYPE_CODES: Record<string, number> = { i: 0x7f, I: 0x7e };
const WASI_ERRORS = { none: 0, unsupported: 52 };

/** A table takes only wasm functions, and a function becomes one by passing through a module. */
function asWasm(signature: Signature, callback: unknown): unknown {
  const list = (types: string) => [types.length, ...[...types].map((type) => TYPE_CODES[type] ?? 0)];
  const section = (id: number, entry: number[]) => [id, entry.length + 1, 1, ...entry];
  const name = [1, "f".charCodeAt(0)];
  const bytes = [
    ...[0, ...Buffer.from("asm"), 1, 0, 0, 0],
    ...section(1, [0x60, ...signature.split(":").flatMap(list)]), // the type
    ...section(2, [...name, ...name, 0, 0]), // imported as f.f
    ...section(7, [...name, 0, 0]), // and exported as f
  ];
  const imports = { f: { f: callback as Callable } };
  return new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(bytes)), imports).exports.f;
}

export class WclapModule {
  /** The address of `clap_entry`. */
  readonly entry: number;
  private readonly memory: WebAssembly.Memory;
  private readonly table: WebAssembly.Table;
  private readonly malloc: Callable;

  /** Throws if it breaks WebCLAP's conventions. `log` gets what it writes to stderr. The rest of WASI is refused. */
  constructor(
    bytes: Uint8Array,
    private readonly log: (text: string) => void,
  ) {
    const module = new WebAssembly.Module(bytes as BufferSource);
    const refusals = WebAssembly.Module.imports(module).map(({ name }) => [name, () => WASI_ERRORS.unsupported]);
    const wasi = { ...Object.fromEntries(refusals), fd_write: this.write.bind(this) };
    const { exports } = new WebAssembly.Instance(module, { wasi_snapshot_preview1: wasi });
    const { clap_entry: entry, memory, malloc, _initialize: initialise } = exports;
    const [table, another] = Object.values(exports).filter((each) => each instanceof WebAssembly.Table);
    if (!(entry instanceof WebAssembly.Global)) throw new Error("it does not export clap_entry");
    if (!(memory instanceof WebAssembly.Memory)) throw new Error("it does not export its memory");
    if (typeof malloc !== "function") throw new Error("it does not export malloc");
    if (table === undefined || another) throw new Error("it must export exactly one table");
    [this.entry, this.memory, this.table, this.malloc] = [entry.value, memory, table, malloc as Callable];
    if (typeof initialise === "function") initialise();
  }

  /** Good only until the next call into the module, which may grow the memory. */
  get bytes(): Buffer {
    return Buffer.from(this.memory.buffer);
  }

  /** The pointer or u32 that is `index` words after an address. */
  word(address: number, index = 0): number {
    return this.bytes.readUInt32LE((address >>> 0) + 4 * index);
  }

  /** Calls the function whose pointer is `index` words into a struct. */
  call(struct: number, index: number, ...args: (number | bigint)[]): number {
    return (this.table.get(this.word(struct, index)) as Callable)(...args) >>> 0;
  }

  /** Gives a pointer to the function. */
  callback(signature: Signature, callback: (...args: never[]) => unknown): number {
    const index = this.table.grow(1);
    this.table.set(index, asWasm(signature, callback));
    return index;
  }

  /** Copies bytes into the module, for good: WCLAP has no `free`. */
  store(bytes: Uint8Array): number {
    const address = this.malloc(Math.max(bytes.length, 1)) >>> 0;
    if (address === 0) throw new Error("its malloc failed");
    this.bytes.set(bytes, address);
    return address;
  }

  storeWords(...words: number[]): number {
    return this.store(new Uint8Array(Uint32Array.from(words).buffer));
  }

  storeText(text: string): number {
    return this.store(Buffer.from(`${text}\0`));
  }

  text(address: number): string {
    const rest = this.bytes.subarray(address >>> 0);
    return rest.toString("utf8", 0, rest.indexOf(0));
  }

  private write(_file: number, slices: number, count: number, written: number): number {
    const parts = Array.from({ length: count }, (_, i) =>
      this.bytes.subarray(this.word(slices, 2 * i)).subarray(0, this.word(slices, 2 * i + 1)),
    );
    const text = Buffer.concat(parts);
    this.log(text.toString());
    this.bytes.writeUInt32LE(text.length, written >>> 0);
    return WASI_ERRORS.none;
  }
}
