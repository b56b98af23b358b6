import { audioStream, joinSamples, type Warn } from "../audio/audio-stream.ts";
import { SAMPLE_RATE_HZ } from "../audio/pcm-format.ts";
import { openInput } from "./input.ts";

const MAX_MINUTES_IN_MEMORY = 60;

/** Streams an audio file, or standard input for "-", as 8 kHz mono. Each block is overwritten by the next. */
export async function openAudio(path: string, warn: Warn = () => {}): Promise<AsyncGenerator<Int16Array>> {
  return audioStream(await openInput(path), warn);
}

/** Reads a whole audio file as 8 kHz mono. */
export async function readAudio(path: string, warn?: Warn): Promise<Int16Array> {
  const blocks: Int16Array[] = [];
  let count = 0;
  for await (const block of await openAudio(path, warn)) {
    blocks.push(block.slice());
    count += block.length;
    if (count > MAX_MINUTES_IN_MEMORY * 60 * SAMPLE_RATE_HZ + SAMPLE_RATE_HZ) {
      throw new Error(`${path} is too long: this command holds it in memory, up to ${MAX_MINUTES_IN_MEMORY} minutes`);
    }
  }
  return joinSamples(blocks);
}
