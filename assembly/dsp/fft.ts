// A 256-point complex FFT in four radix-4 Stockham passes.

import { fftSimd } from "./fft-simd";
import { FFT_TWIDDLES } from "./fft-tables";
import { Floats } from "./views";

export const FFT_POINTS: i32 = 256;

/** The transform's input and output: 256 real parts, then 256 imaginary parts. */
export const fftReal = changetype<Floats>(memory.data(8 * FFT_POINTS, 16));
export const fftImag = changetype<Floats>(changetype<usize>(fftReal) + 4 * FFT_POINTS);

/** 512 floats that a transform overwrites. Between transforms any stage may borrow them. */
export const fftSpare = changetype<Floats>(memory.data(8 * FFT_POINTS, 16));

const IMAG: usize = 4 * FFT_POINTS;
const QUARTER: usize = FFT_POINTS;

/** Forward transform of `fftReal` and `fftImag`, in place. */
export function fft(): void {
  if (ASC_FEATURE_SIMD) fftSimd(fftReal.address(), fftSpare.address());
  else fftPortable(fftReal.address(), fftSpare.address());
}

function fftPortable(data: usize, spare: usize): void {
  pass(data, spare, 4);
  pass(spare, data, 16);
  pass(data, spare, 64);
  lastPass(spare, data);
}

/** `run` is the length in bytes of a run of butterflies that share their twiddles. */
function pass(source: usize, target: usize, run: usize): void {
  for (let start: usize = 0; start < QUARTER; start += run) {
    const twiddle = FFT_TWIDDLES + start;
    const w1r = load<f32>(twiddle);
    const w1i = load<f32>(twiddle, QUARTER);
    const w2r = load<f32>(twiddle, 2 * QUARTER);
    const w2i = load<f32>(twiddle, 3 * QUARTER);
    const w3r = load<f32>(twiddle, 4 * QUARTER);
    const w3i = load<f32>(twiddle, 5 * QUARTER);
    let to = target + 4 * start;
    const end = source + start + run;
    for (let from = source + start; from !== end; from += 4, to += 4) {
      const ar = load<f32>(from);
      const ai = load<f32>(from, IMAG);
      const br = load<f32>(from, QUARTER);
      const bi = load<f32>(from, IMAG + QUARTER);
      const cr = load<f32>(from, 2 * QUARTER);
      const ci = load<f32>(from, IMAG + 2 * QUARTER);
      const dr = load<f32>(from, 3 * QUARTER);
      const di = load<f32>(from, IMAG + 3 * QUARTER);
      store<f32>(to, ar + cr + (br + dr));
      store<f32>(to, ai + ci + (bi + di), IMAG);
      storeTurned(to + run, ar - cr + (bi - di), ai - ci - (br - dr), w1r, w1i);
      storeTurned(to + 2 * run, ar + cr - (br + dr), ai + ci - (bi + di), w2r, w2i);
      storeTurned(to + 3 * run, ar - cr - (bi - di), ai - ci + (br - dr), w3r, w3i);
    }
  }
}

function storeTurned(to: usize, real: f32, imag: f32, twiddleReal: f32, twiddleImag: f32): void {
  store<f32>(to, real * twiddleReal - imag * twiddleImag);
  store<f32>(to, real * twiddleImag + imag * twiddleReal, IMAG);
}

/** Every twiddle is 1 here. */
function lastPass(source: usize, target: usize): void {
  for (let from = source, to = target; from !== source + QUARTER; from += 4, to += 4) {
    const evenReal = load<f32>(from) + load<f32>(from, 2 * QUARTER);
    const evenImag = load<f32>(from, IMAG) + load<f32>(from, IMAG + 2 * QUARTER);
    const oddReal = load<f32>(from, QUARTER) + load<f32>(from, 3 * QUARTER);
    const oddImag = load<f32>(from, IMAG + QUARTER) + load<f32>(from, IMAG + 3 * QUARTER);
    const evenGapReal = load<f32>(from) - load<f32>(from, 2 * QUARTER);
    const evenGapImag = load<f32>(from, IMAG) - load<f32>(from, IMAG + 2 * QUARTER);
    const oddGapReal = load<f32>(from, QUARTER) - load<f32>(from, 3 * QUARTER);
    const oddGapImag = load<f32>(from, IMAG + QUARTER) - load<f32>(from, IMAG + 3 * QUARTER);
    store<f32>(to, evenReal + oddReal);
    store<f32>(to, evenImag + oddImag, IMAG);
    store<f32>(to, evenGapReal + oddGapImag, QUARTER);
    store<f32>(to, evenGapImag - oddGapReal, IMAG + QUARTER);
    store<f32>(to, evenReal - oddReal, 2 * QUARTER);
    store<f32>(to, evenImag - oddImag, IMAG + 2 * QUARTER);
    store<f32>(to, evenGapReal - oddGapImag, 3 * QUARTER);
    store<f32>(to, evenGapImag + oddGapReal, IMAG + 3 * QUARTER);
  }
}
