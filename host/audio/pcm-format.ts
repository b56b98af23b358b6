export const SAMPLE_RATE_HZ = 8000;

export interface PcmFormat {
  encoding: "integer" | "float" | "mu-law" | "a-law";
  bytesPerSample: number;
  littleEndian: boolean;
  channels: number;
  rateHz: number;
}

/** What the vocoder works in, and what a raw file holds. */
export const NATIVE_FORMAT: PcmFormat = {
  encoding: "integer",
  bytesPerSample: 2,
  littleEndian: true,
  channels: 1,
  rateHz: SAMPLE_RATE_HZ,
};

/** Reads the sample at a byte offset, on the scale of 16-bit audio. */
export type SampleReader = (view: DataView, at: number) => number;

function expandMuLaw(code: number): number {
  const bits = ~code;
  const magnitude = ((2 * (bits & 15) + 33) << ((bits >> 4) & 7)) - 33;
  return 4 * (bits & 128 ? -magnitude : magnitude);
}

function expandALaw(code: number): number {
  const bits = code ^ 0x55;
  const segment = (bits >> 4) & 7;
  const magnitude = segment === 0 ? 2 * (bits & 15) + 1 : (2 * (bits & 15) + 33) << (segment - 1);
  return 8 * (bits & 128 ? magnitude : -magnitude);
}

/** Clips, and silences NaN, so that one wild value cannot spread through the resampler. */
function scaleFloat(value: number): number {
  return 32768 * Math.max(-4, Math.min(4, value || 0));
}

/** The reader for a format, if it is one that exists. */
export function sampleReader({ encoding, bytesPerSample, littleEndian: little }: PcmFormat): SampleReader | undefined {
  const readers: Record<string, SampleReader> = {
    "integer 1": (view, at) => 256 * (view.getUint8(at) - 128),
    "integer 2": (view, at) => view.getInt16(at, little),
    "integer 3": (view, at) => view.getInt16(little ? at + 1 : at, little) + view.getUint8(little ? at : at + 2) / 256,
    "integer 4": (view, at) => view.getInt32(at, little) / 65536,
    "float 4": (view, at) => scaleFloat(view.getFloat32(at, little)),
    "float 8": (view, at) => scaleFloat(view.getFloat64(at, little)),
    "mu-law 1": (view, at) => expandMuLaw(view.getUint8(at)),
    "a-law 1": (view, at) => expandALaw(view.getUint8(at)),
  };
  return readers[`${encoding} ${bytesPerSample}`];
}

/** Rounds and saturates to 16 bits. */
export function toSample(value: number): number {
  return Math.max(-32768, Math.min(32767, Math.round(value)));
}

export function bytesOf(samples: Int16Array): Uint8Array {
  return new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
}
