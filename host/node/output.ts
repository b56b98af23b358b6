import { fstatSync, rmSync, type Stats, statSync } from "node:fs";
import { type FileHandle, open, realpath, rename } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { fileError } from "./file-error.ts";

/** A destination for bytes. A file appears under its name only at `commit`, so a failure leaves nothing partial. */
export interface Output {
  /** Await each write before the next; the bytes may be reused after that. */
  write(bytes: Uint8Array): Promise<void>;
  /** Finishes the output. A regular file gets `header` over its first bytes; a pipe or device keeps what was sent. */
  commit(header?: Uint8Array): Promise<void>;
}

/** The reader of a pipe has gone, which ends a run quietly. */
export class ClosedPipe extends Error {}

const unfinished = new Set<string>();
process.on("exit", () => {
  for (const path of unfinished) rmSync(path, { force: true });
});

export function writeError(path: string, cause: unknown): Error {
  return (cause as NodeJS.ErrnoException).code === "EPIPE" ? new ClosedPipe() : fileError("write", path, cause);
}

function identify(path: string, pipeDescriptor: number): Stats | undefined {
  try {
    return path === "-" ? fstatSync(pipeDescriptor) : statSync(path);
  } catch {
    return undefined;
  }
}

function standardOutput(): Output {
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        process.stdout.write(bytes, (error) => (error ? reject(writeError("standard output", error)) : resolve()));
      }),
    commit: async () => {},
  };
}

function handleOutput(path: string, handle: FileHandle, finish: (header?: Uint8Array) => Promise<void>): Output {
  const fail = (cause: unknown): never => {
    throw writeError(path, cause);
  };
  return { write: (bytes) => handle.writeFile(bytes).catch(fail), commit: (header) => finish(header).catch(fail) };
}

async function replacingOutput(path: string, existing: Stats | undefined): Promise<Output> {
  const target = existing ? await realpath(path) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 64)}.${process.pid}-${unfinished.size}.part`);
  const handle = await open(draft, "wx", existing?.mode);
  unfinished.add(draft);
  return handleOutput(path, handle, async (header) => {
    if (header) await handle.write(header, 0, header.length, 0);
    await handle.close();
    await rename(draft, target);
  });
}

/** Opens a file, a device, or standard output for "-". Refuses to overwrite any of `inputs`, under whatever name. */
export async function createOutput(path: string, inputs: (string | undefined)[] = []): Promise<Output> {
  const existing = identify(path, 1);
  for (const input of inputs) {
    const source = input === undefined ? undefined : identify(input, 0);
    if (existing?.isFile() && source?.dev === existing.dev && source.ino === existing.ino) {
      throw new Error(`${path === "-" ? "standard output" : path} is also an input: choose another output file`);
    }
  }
  if (path === "-") return standardOutput();
  try {
    if (!existing || existing.isFile()) return await replacingOutput(path, existing);
    const handle = await open(path, "w");
    return handleOutput(path, handle, () => handle.close());
  } catch (cause) {
    throw writeError(path, cause);
  }
}

/** Writes a whole file, or nothing. */
export async function writeOutput(path: string, data: Uint8Array | string, inputs: string[] = []): Promise<void> {
  const output = await createOutput(path, inputs);
  await output.write(typeof data === "string" ? Buffer.from(data) : data);
  await output.commit();
}
