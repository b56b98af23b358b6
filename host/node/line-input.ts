import { LineSplitter } from "../../flash-image/text-lines.ts";
import type { ByteReader } from "../audio/byte-reader.ts";

const MAX_LINE_CHARACTERS = 1 << 16;

export interface NumberedLine {
  number: number;
  text: string;
}

/** Streams a text file's lines, a batch at a time as they arrive. Blank lines and those that start with # are left out. */
export async function* readLines(reader: ByteReader): AsyncGenerator<NumberedLine[]> {
  const splitter = new LineSplitter();
  let count = 0;
  for (let ended = false; !ended; ) {
    const bytes = await reader.readUnits(1);
    ended = bytes.length === 0;
    const lines = (ended ? splitter.finish() : splitter.push(bytes)).map((text) => ({ number: ++count, text }));
    if (splitter.pendingLength > MAX_LINE_CHARACTERS)
      throw lineError(reader.name, count + 1, "is too long: is this text?");
    const kept = lines.filter(({ text }) => text !== "" && !text.trimStart().startsWith("#"));
    if (kept.length > 0) yield kept;
  }
}

export function lineError(name: string, number: number, fault: string): Error {
  return new Error(`${name}: line ${number} ${fault}`);
}
