// Makes two real waves from their spectral lines with one transform: the first comes out in `fftReal` and the
// second in `fftImag`.

import { fill } from "./arrays";
import { FFT_POINTS, fftImag, fftReal } from "./fft";
import { Floats } from "./views";

export function clearLines(): void {
  fill(fftReal, 2 * FFT_POINTS, 0);
}

/**
 * `lines` has a real and an imaginary part for each multiple of `spacing` bins, from the first up.
 * A line z at bin b adds 2 Re(z exp(-2πi b n / 256)) to its wave.
 */
export function addLines(lines: Floats, count: i32, spacing: i32, isSecond: bool): void {
  const target = isSecond ? fftImag : fftReal;
  const other = isSecond ? fftReal : fftImag;
  for (let line = 0, bin = spacing; line < count; line++, bin += spacing) {
    const real = lines[2 * line];
    const imag = isSecond ? -lines[2 * line + 1] : lines[2 * line + 1];
    target[bin] += real;
    target[FFT_POINTS - bin] += real;
    other[bin] += imag;
    other[FFT_POINTS - bin] -= imag;
  }
}
