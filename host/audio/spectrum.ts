import FFT from "fft.js";

/** A Hann window without its two zero ends. */
export function hannWindow(length: number): Float64Array {
  return Float64Array.from({ length }, (_, i) => Math.sin((Math.PI * (i + 1)) / (length + 1)) ** 2);
}

/** Makes a function that gives the power spectrum of the windowed frame at `start`, valid until its next call. */
export function powerSpectrum(
  window: Float64Array,
  size: number,
): (signal: ArrayLike<number>, start: number) => Float64Array {
  const fft = new FFT(size);
  const frame = new Float64Array(size);
  const bins = new Float64Array(2 * size);
  const power = new Float64Array(size / 2);
  return (signal, start) => {
    for (let i = 0; i < window.length; i++) frame[i] = window[i] * (signal[start + i] ?? 0);
    fft.realTransform(bins, frame);
    for (let bin = 0; bin < power.length; bin++) power[bin] = bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2;
    return power;
  };
}
