import { closeSync, fstatSync, open, read } from "node:fs";
import { Socket, type SocketConstructorOpts } from "node:net";
import { promisify } from "node:util";
import { ByteReader } from "../audio/byte-reader.ts";
import { PIPE_NAME } from "../audio/identify.ts";
import { fileError } from "./file-error.ts";

const BLOCK_BYTES = 1 << 16;

async function* fileBlocks(fd: number): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(BLOCK_BYTES);
  try {
    for (;;) {
      const { bytesRead } = await promisify(read)(fd, buffer, 0, buffer.length, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    if (fd !== 0) closeSync(fd);
  }
}

/** Through a socket, since a thread blocked in `read` would keep the process from ending. */
async function* pipeBlocks(fd: number, stop?: AbortSignal): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(BLOCK_BYTES);
  let deliver: (outcome: number | Error) => void = () => {};
  const pauseAfter = (count: number): false => {
    deliver(count);
    return false;
  };
  const options = { fd, readable: true, writable: false, onread: { buffer, callback: pauseAfter } };
  const socket = new Socket(options as SocketConstructorOpts);
  socket.on("end", () => deliver(0)).on("error", (error) => deliver(error));
  stop?.addEventListener("abort", () => deliver(0));
  try {
    while (!stop?.aborted) {
      const outcome = await new Promise<number | Error>((resolve) => {
        deliver = resolve;
        socket.resume();
      });
      if (outcome instanceof Error) throw outcome;
      if (outcome === 0) return;
      yield buffer.subarray(0, outcome);
    }
  } finally {
    socket.destroy();
  }
}

async function* namingErrors(blocks: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  try {
    yield* blocks;
  } catch (cause) {
    throw fileError("read", name, cause);
  }
}

/**
 * Opens a file, a device, or standard input for "-". If it is a pipe, `onPipe` is called, and may give a signal that
 * ends the input early.
 */
export async function openInput(path: string, onPipe?: () => AbortSignal): Promise<ByteReader> {
  const name = path === "-" ? PIPE_NAME : path;
  try {
    const fd = path === "-" ? 0 : await promisify(open)(path, "r");
    const stats = fstatSync(fd);
    const isPipe = stats.isFIFO() || stats.isSocket();
    const isTerminal = fd === 0 && stats.isCharacterDevice();
    const blocks = isPipe ? pipeBlocks(fd, onPipe?.()) : isTerminal ? process.stdin : fileBlocks(fd);
    return new ByteReader(namingErrors(blocks, name), name, stats.isFile() ? stats.size : undefined);
  } catch (cause) {
    throw fileError("read", name, cause);
  }
}
