import { getSystemErrorMap } from "node:util";

/** Restates a failed system call in a user's terms, as in "cannot read a.wav: no such file or directory". */
export function fileError(action: string, path: string, cause: unknown): Error {
  const { errno = 0, code, message } = cause as NodeJS.ErrnoException;
  const reason = code === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno)?.[1] ?? message);
  return new Error(`cannot ${action} ${path}: ${reason}`, { cause });
}
