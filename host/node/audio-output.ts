import { isRawName } from "../audio/audio-stream.ts";
import { bytesOf, SAMPLE_RATE_HZ } from "../audio/pcm-format.ts";
import { wavHeader } from "../audio/wav.ts";
import { createOutput } from "./output.ts";

export interface AudioOutput {
  /** Await each write before the next; the samples may be reused after that. */
  write(samples: Int16Array): Promise<void>;
  /** Finishes the file. `rateHz` only labels a WAV file. */
  commit(rateHz?: number): Promise<void>;
}

const OTHER_FORMAT = /\.(mp3|flac|ogg|opus|m4a|aac|aiff?|wma|faa|bit)$/i;

/** Opens a 16-bit mono WAV file, or a raw one by its name or for "-". It never overwrites one of `inputs`. */
export async function createAudioOutput(path: string, inputs: (string | undefined)[] = []): Promise<AudioOutput> {
  const output = await createOutput(path, inputs);
  if (OTHER_FORMAT.test(path)) throw new Error(`cannot write ${path}: audio is written as .wav, .raw, .pcm or .dat`);
  const isWav = path !== "-" && !isRawName(path);
  let sampleCount = 0;
  if (isWav) await output.write(wavHeader(Number.POSITIVE_INFINITY));
  return {
    write(samples) {
      sampleCount += samples.length;
      return output.write(bytesOf(samples));
    },
    commit: (rateHz = SAMPLE_RATE_HZ) => output.commit(isWav ? wavHeader(sampleCount, rateHz) : undefined),
  };
}

export async function writeAudio(path: string, samples: Int16Array): Promise<void> {
  const output = await createAudioOutput(path);
  await output.write(samples);
  await output.commit();
}
