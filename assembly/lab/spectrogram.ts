// The short-time power spectra of an excerpt's wanted and decoded sound, and the way back from them to samples.

import { fill } from "../dsp/arrays";
import { cosTurns } from "../dsp/fast-math";
import { FFT_POINTS, fft, fftImag, fftReal } from "../dsp/fft";
import { Floats } from "../dsp/views";
import { EXCERPT_SAMPLES } from "./dimensions";
import { floats, wantedSound } from "./excerpt";
import { decodedSound, soundSlopes } from "./traced-synthesis";

export const BINS: i32 = FFT_POINTS / 2;
export const BIN_WIDTH_HZ: f32 = 31.25;
const STRIDE: i32 = FFT_POINTS / 2;
/** The first segment only fades in. */
const FIRST_SAMPLE: i32 = 80;
export const SLICES: i32 = (EXCERPT_SAMPLES - FIRST_SAMPLE - STRIDE) / STRIDE;
const SPARE_SAMPLES: u32 = EXCERPT_SAMPLES - FIRST_SAMPLE - (SLICES + 1) * STRIDE;

/** A slice's bins add up to its mean square. */
export const wantedPowers = floats(SLICES * BINS);
export const decodedPowers = floats(SLICES * BINS);
export const powerSlopes = floats(SLICES * BINS);

const decodedBins = floats(SLICES * 2 * BINS);
const hann = floats(FFT_POINTS);
for (let n = 0; n < FFT_POINTS; n++) {
  hann[n] = (1 - cosTurns(<f32>n / <f32>FFT_POINTS)) / (sqrt<f32>(3) * <f32>FFT_POINTS);
}

/** Slices start anywhere, so that training cannot learn where they fall. */
function startOf(slice: i32, seed: u32): i32 {
  return FIRST_SAMPLE + <i32>((seed >> 8) % (SPARE_SAMPLES + 1)) + slice * STRIDE;
}

export function measureSpectrograms(seed: u32): void {
  for (let slice = 0; slice < SLICES; slice++) {
    const start = startOf(slice, seed);
    for (let n = 0; n < FFT_POINTS; n++) {
      fftReal[n] = hann[n] * wantedSound[start + n];
      fftImag[n] = hann[n] * decodedSound[start + n];
    }
    fft();
    for (let bin = 1, at = slice * BINS + 1; bin < BINS; bin++, at++) {
      const twin = FFT_POINTS - bin;
      const wantedReal = fftReal[bin] + fftReal[twin];
      const wantedImag = fftImag[bin] - fftImag[twin];
      const real = fftImag[bin] + fftImag[twin];
      const imag = fftReal[twin] - fftReal[bin];
      wantedPowers[at] = wantedReal * wantedReal + wantedImag * wantedImag;
      decodedPowers[at] = real * real + imag * imag;
      decodedBins[2 * at] = real;
      decodedBins[2 * at + 1] = imag;
    }
  }
  fill(powerSlopes, SLICES * BINS, 0);
}

/** Sets `soundSlopes` from `powerSlopes`. */
export function traceBackSpectrogram(seed: u32): void {
  fill(soundSlopes, EXCERPT_SAMPLES, 0);
  for (let slice = 0; slice < SLICES; slice++) {
    fill(fftReal, 2 * FFT_POINTS, 0);
    for (let bin = 1, at = slice * BINS + 1; bin < BINS; bin++, at++) {
      fftReal[bin] = 4 * powerSlopes[at] * decodedBins[2 * at];
      fftImag[bin] = -4 * powerSlopes[at] * decodedBins[2 * at + 1];
    }
    fft();
    const slopes = soundSlopes.from(startOf(slice, seed));
    for (let n = 0; n < FFT_POINTS; n++) slopes[n] += hann[n] * fftReal[n];
  }
}

/** The power of a slice from bin `low` up to, but not including, `high`. */
export function bandPower(powers: Floats, slice: i32, low: i32, high: i32): f32 {
  let total: f32 = 0;
  for (let at = slice * BINS + low; at < slice * BINS + high; at++) total += powers[at];
  return total;
}

export function addBandSlope(slice: i32, low: i32, high: i32, slope: f32): void {
  for (let at = slice * BINS + low; at < slice * BINS + high; at++) powerSlopes[at] += slope;
}
