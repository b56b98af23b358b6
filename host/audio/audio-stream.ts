import type { ByteReader } from "./byte-reader.ts";
import { identify, needsConversion, PIPE_NAME } from "./identify.ts";
import { PcmConverter } from "./pcm-converter.ts";
import { NATIVE_FORMAT } from "./pcm-format.ts";
import { type PcmLayout, readUpToTags, readWavHeader } from "./wav.ts";

export type Warn = (message: string) => void;

/** Whether a name stands for bare 8 kHz 16-bit little-endian mono samples. */
export function isRawName(name: string): boolean {
  return /\.(raw|pcm|dat)$/i.test(name);
}

async function readLayout(reader: ByteReader): Promise<PcmLayout> {
  const { name } = reader;
  const kind = await identify(reader);
  if (kind?.family === "wav") return readWavHeader(reader);
  if (kind?.family === "other audio") throw needsConversion(name, `${kind.name}, not WAV`);
  if (kind) throw new Error(`${name} is ${kind.name}, not audio${kind.family === "faa" ? "; decode it first" : ""}`);
  if (name === PIPE_NAME || isRawName(name)) return { format: NATIVE_FORMAT, dataBytes: Number.POSITIVE_INFINITY };
  throw new Error(`${name} is not a WAV file (bare 8 kHz 16-bit samples must be named .raw, .pcm or .dat)`);
}

async function* convert(reader: ByteReader, { format, dataBytes }: PcmLayout, warn: Warn): AsyncGenerator<Int16Array> {
  const converter = new PcmConverter(format);
  const unit = format.bytesPerSample * format.channels;
  const mayEndInTags = format !== NATIVE_FORMAT && !Number.isFinite(dataBytes);
  let taken = 0;
  try {
    for (let last = false; !last; ) {
      const bytes = await (mayEndInTags ? readUpToTags(reader, unit) : reader.readUnits(unit, dataBytes - taken));
      last = bytes.length === 0;
      taken += bytes.length;
      const samples = converter.convert(bytes);
      if (samples.length > 0) yield samples;
    }
    const seconds = (count: number): string => (count / unit / format.rateHz).toFixed(2);
    if (Number.isFinite(dataBytes) && dataBytes - taken >= unit) {
      warn(`${reader.name} is cut short: it holds ${seconds(taken)} s of ${seconds(dataBytes)} s`);
    } else if (format === NATIVE_FORMAT && (await reader.peek(1)).length > 0) {
      warn(`${reader.name} is cut short: it ends in half a sample`);
    }
    if (converter.cancelled) warn(`the channels of ${reader.name} cancel each other when mixed; keep only one of them`);
  } finally {
    await reader.close();
  }
}

/**
 * Checks the header, then gives the sound as 8 kHz 16-bit mono, a block at a time as it arrives.
 * A block is overwritten by the next one: copy it to keep it.
 */
export async function audioStream(reader: ByteReader, warn: Warn): Promise<AsyncGenerator<Int16Array>> {
  const layout = await readLayout(reader);
  const unit = layout.format.bytesPerSample * layout.format.channels;
  if (layout.dataBytes < unit || (await reader.peek(unit)).length < unit) {
    throw new Error(`${reader.name} is empty: it holds no samples`);
  }
  return convert(reader, layout, warn);
}

export function joinSamples(blocks: Int16Array[]): Int16Array {
  const whole = new Int16Array(blocks.reduce((count, block) => count + block.length, 0));
  let at = 0;
  for (const block of blocks) {
    whole.set(block, at);
    at += block.length;
  }
  return whole;
}
