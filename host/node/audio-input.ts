import { audioStream, joinSamples, type Warn } from "../audio/audio-stream.ts";
import { SAMPLE_RATE_HZ } from "../audio/pcm-format.ts";
import { openInput } from "./input.ts";

/** Streams an audio file, or standard input for "-", as 8 kHz mono. Each block is overwritten by the next. */
export async function openAudio(path: string, warn: Warn = () => {}): Promise<AsyncGenerator<Int16Array>> {
  return audioStream(await openInput(path), warn);
}

/** Reads a whole audio file as 8 kHz mono. */
export async function readAudio(path: string, warn?: Warn, maxSeconds = 3600): Promise<Int16Array> {
  const blocks: Int16Array[] = [];
  let count = 0;
  for await (const block of await openAudio(path, warn)) {
    blocks.push(block.slice());
    count += block.length;
    if (count > (maxSeconds + 1) * SAMPLE_RATE_HZ) {
      throw new Error(`${path} is too long: this command takes up to ${maxSeconds / 60} minutes`);
    }
  }
  return joinSamples(blocks);
}
