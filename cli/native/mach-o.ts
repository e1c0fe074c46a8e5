// The layouts are those of <mach-o/loader.h>, for 64-bit little-endian files.
import { adHocSignature, type Seal, signatureSize } from "./code-signature.js";

const HEADER = { fileType: 12, commandCount: 16, commandBytes: 20, flags: 24, size: 32 };
const SEGMENT = { name: 8, memorySize: 32, fileOffset: 40, fileSize: 48 };
const COMMANDS = { idDylib: 0xd, loadDylinker: 0xe, segment: 0x19, codeSignature: 0x1d };
const MH_EXECUTE = 2;
const MH_BUNDLE = 8;
const MH_NO_REEXPORTED_DYLIBS = 0x100000;
const SIGNATURE_COMMAND_SIZE = 16;
const SIGNATURE_ALIGNMENT = 16;
const LARGEST_PAGE = 0x4000;

const roundUp = (value: number, step: number) => Math.ceil(value / step) * step;
const kindOf = (command: Buffer) => command.readUInt32LE(0);

/**
 * Signs what zig links ad hoc, and turns a dylib into the MH_BUNDLE that hosts expect. The two differ only in their
 * header: a bundle has no install name. Nothing else moves, so every address stays right.
 */
export function signedMachO(linked: Buffer, bundle: Seal): Buffer {
  const isMain = linked.readUInt32LE(HEADER.fileType) === MH_EXECUTE;
  const seal = { ...bundle, isMain };
  const original = loadCommands(linked);
  const unwanted = [COMMANDS.codeSignature, ...(isMain ? [] : [COMMANDS.idDylib, COMMANDS.loadDylinker])];
  const kept = original.filter((command) => !unwanted.includes(kindOf(command))).map((command) => Buffer.from(command));
  const oldSignatureAt = original.find((command) => kindOf(command) === COMMANDS.codeSignature)?.readUInt32LE(8);

  const code = Buffer.alloc(roundUp(oldSignatureAt ?? linked.length, SIGNATURE_ALIGNMENT));
  linked.copy(code, 0, 0, oldSignatureAt);
  const size = roundUp(signatureSize(code.length, seal), SIGNATURE_ALIGNMENT);

  // The signature is the end of the last segment. Its command fits in the padding that the link leaves.
  const linkEdit = segment(kept, "__LINKEDIT");
  const linkEditSize = code.length + size - Number(linkEdit.readBigUInt64LE(SEGMENT.fileOffset));
  linkEdit.writeBigUInt64LE(BigInt(linkEditSize), SEGMENT.fileSize);
  linkEdit.writeBigUInt64LE(BigInt(roundUp(linkEditSize, LARGEST_PAGE)), SEGMENT.memorySize);
  const signatureCommand = Buffer.alloc(SIGNATURE_COMMAND_SIZE);
  for (const [index, value] of [COMMANDS.codeSignature, SIGNATURE_COMMAND_SIZE, code.length, size].entries()) {
    signatureCommand.writeUInt32LE(value, 4 * index);
  }

  const commands = Buffer.concat([...kept, signatureCommand]);
  code.fill(0, HEADER.size, HEADER.size + linked.readUInt32LE(HEADER.commandBytes));
  commands.copy(code, HEADER.size);
  code.writeUInt32LE(isMain ? MH_EXECUTE : MH_BUNDLE, HEADER.fileType);
  code.writeUInt32LE(kept.length + 1, HEADER.commandCount);
  code.writeUInt32LE(commands.length, HEADER.commandBytes);
  code.writeUInt32LE((linked.readUInt32LE(HEADER.flags) & ~MH_NO_REEXPORTED_DYLIBS) >>> 0, HEADER.flags);

  const textBytes = Number(segment(kept, "__TEXT").readBigUInt64LE(SEGMENT.fileSize));
  return Buffer.concat([code, adHocSignature(code, textBytes, seal)], code.length + size);
}

function loadCommands(file: Buffer): Buffer[] {
  let offset = HEADER.size;
  return Array.from({ length: file.readUInt32LE(HEADER.commandCount) }, () => {
    const start = offset;
    offset += file.readUInt32LE(start + 4);
    return file.subarray(start, offset);
  });
}

function segment(commands: Buffer[], name: string): Buffer {
  const isNamed = (command: Buffer) => command.toString("latin1", SEGMENT.name).startsWith(`${name}\0`);
  const found = commands.find((command) => kindOf(command) === COMMANDS.segment && isNamed(command));
  if (found === undefined) throw new Error(`The linker wrote no ${name} segment.`);
  return found;
}
