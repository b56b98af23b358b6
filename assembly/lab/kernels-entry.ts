// The kernels that have SIMD twins, for tests, which build this both ways.

import { fftReal } from "../dsp/fft";
import { firstCorrelation, secondCorrelation } from "../vocoder/correlation";

export { copyBytes, fill } from "../dsp/arrays";
export { dense } from "../dsp/dense";
export { cosTurns, exp2, log2 } from "../dsp/fast-math";
export { fft } from "../dsp/fft";
export { measureSpectrum } from "../dsp/spectrum";
export { correlate } from "../vocoder/correlation";

export const WORK: usize = memory.data(40000, 16);
export const FFT: usize = changetype<usize>(fftReal);
export const FIRST_CORRELATION: usize = changetype<usize>(firstCorrelation);
export const SECOND_CORRELATION: usize = changetype<usize>(secondCorrelation);
