import { Reader } from "../compiler/wasm/reader.js";

const HEADER_SIZE = 8;
const TABLE_SECTION = 4;

/** Takes the maximum off a module's one table. zig's linker can do that, but `zig cc` has no flag for it. */
export function withGrowableTable(module: Buffer): Buffer {
  const reader = new Reader(module);
  reader.bytes(HEADER_SIZE);
  for (;;) {
    const start = reader.position;
    const [id, body] = [reader.byte(), reader.bytes(reader.unsigned())];
    if (id !== TABLE_SECTION) continue;
    // The number of tables, the type of the elements, whether there is a maximum, the minimum, and then the maximum.
    const limits = new Reader(body.subarray(3));
    limits.unsigned();
    const table = [...body.subarray(0, 2), 0, ...body.subarray(3, 3 + limits.position)];
    const section = Buffer.from([TABLE_SECTION, table.length, ...table]);
    return Buffer.concat([module.subarray(0, start), section, module.subarray(reader.position)]);
  }
}
