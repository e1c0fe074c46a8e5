/** A fault in what the user gave us. The CLI prints its message alone, so it names the file, the line and the fix. */
export class UserError extends Error {
  override name = "UserError";
}

/** The code of a failed system call, such as "ENOENT". */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function isPermissionError(error: unknown): boolean {
  return ["EACCES", "EPERM", "EROFS"].includes(errorCode(error) ?? "");
}

const SYSTEM_PROBLEMS: Record<string, string> = {
  EACCES: "permission denied. Check who owns it and the folder that holds it.",
  EPERM: "the operation is not permitted. Check who owns it, and close any program that has it open.",
  EROFS: "the disk is read-only.",
  ENOSPC: "the disk is full. Free some space and try again.",
  EDQUOT: "your disk quota is used up. Free some space and try again.",
  EFBIG: "the file is larger than this disk or account allows.",
  ENOENT: "no such file or folder.",
  EEXIST: "something else is in the way. Move or remove it.",
  ENOTDIR: "a file is in the place of one of its folders. Move or remove it.",
  EISDIR: "it is a folder, and a file is needed.",
  EBUSY: "another program is using it. Close that program and try again.",
  ENAMETOOLONG: "the name is too long for this disk.",
};

/** Makes a failed system call in `work` name `path`: a read or write names none, and a staged copy means nothing. */
export function concerning<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Error && "syscall" in error ? Object.assign(error, { path, dest: undefined }) : error;
  }
}

/** What to tell the user about bad input or a failed system call. Undefined for anything else, which is our bug. */
export function plainMessage(error: unknown): string | undefined {
  if (error instanceof UserError) return error.message;
  if (!(error instanceof Error && "syscall" in error)) return undefined;
  const { dest, path } = error as { dest?: string; path?: string };
  const problem = SYSTEM_PROBLEMS[errorCode(error) ?? ""] ?? error.message;
  return `Cannot use ${dest ?? path ?? "a file"}: ${problem}`;
}

/** For a command that goes on after an error: its plain message, or for our own bug the stack. */
export function explain(error: unknown): string {
  return plainMessage(error) ?? String((error as Error).stack ?? error);
}
