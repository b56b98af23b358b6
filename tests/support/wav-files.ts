// Makes WAV files without the product's own code.

import { readFileSync } from "node:fs";
import { RADIO_CALL_PATH } from "../../host/node/radio-call.ts";

export function samplesOf(bytes) {
  return new Int16Array(new Uint8Array(bytes).buffer);
}

/** The samples of a file with the plain 44-byte header. */
export function plainWavSamples(path) {
  return samplesOf(readFileSync(path).subarray(44));
}

export const RADIO_CALL = plainWavSamples(RADIO_CALL_PATH);

export function rawBytes(samples) {
  return Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
}

/** Packs `[value, bytes]` pairs. */
export function fields(pairs, bigEndian = false) {
  const parts = pairs.map(([value, size]) => {
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64LE(BigInt(value));
    return bigEndian ? bytes.subarray(0, size).reverse() : bytes.subarray(0, size);
  });
  return Buffer.concat(parts);
}

export function chunk(id, body, { size = body.length, pad = true, bigEndian = false } = {}) {
  const padding = Buffer.alloc(pad ? body.length % 2 : 0);
  return Buffer.concat([Buffer.from(id), fields([[size, 4]], bigEndian), Buffer.from(body), padding]);
}

export function formatChunk({ tag = 1, channels = 1, rate = 8000, bits = 16, bigEndian = false } = {}) {
  const block = (channels * bits) / 8;
  const values = [tag, channels, rate, rate * block, block, bits];
  const pairs = values.map((value, i) => [value, i === 2 || i === 3 ? 4 : 2]);
  return chunk("fmt ", fields(pairs, bigEndian), { bigEndian });
}

export function riff(chunks, { id = "RIFF", size } = {}) {
  return chunk(id, Buffer.concat([Buffer.from("WAVE"), ...chunks]), { size, pad: false, bigEndian: id === "RIFX" });
}

export function wavOf(samples, format = {}) {
  return riff([formatChunk(format), chunk("data", rawBytes(samples))]);
}

export function sine(hertz, rate, count, peak = 10000) {
  return Int16Array.from({ length: count }, (_, i) => Math.round(peak * Math.sin((2 * Math.PI * hertz * i) / rate)));
}

/** The level of `signal` against `reference`, in dB. */
export function levelDb(signal, reference) {
  const power = (values) => values.reduce((sum, value) => sum + value * value, 0) / values.length;
  return 10 * Math.log10(power(signal) / power(reference));
}

/** How far the difference of two signals lies under the first, in dB. */
export function matchDb(expected, actual) {
  return levelDb(
    expected,
    Float64Array.from(expected, (value, i) => value - actual[i]),
  );
}

/** The peak amplitude at one frequency, under a Hann window. */
export function amplitudeAt(samples, hz, rateHz = 8000) {
  let [real, imag] = [0, 0];
  for (const [n, value] of samples.entries()) {
    const weighted = value * (1 - Math.cos((2 * Math.PI * n) / samples.length));
    real += weighted * Math.cos((2 * Math.PI * hz * n) / rateHz);
    imag += weighted * Math.sin((2 * Math.PI * hz * n) / rateHz);
  }
  return (2 * Math.hypot(real, imag)) / samples.length;
}
