// Finds the likeliest pitches of one instant, as peaks of a loudness-weighted autocorrelation.

import { fill } from "../dsp/arrays";
import { clamp, log2 } from "../dsp/fast-math";
import { FFT_POINTS, fftImag, fftReal, fftSpare, realFft } from "../dsp/fft";
import { measureSpectrum, spectrum, windowOverlap } from "../dsp/spectrum";
import { Floats } from "../dsp/views";
import { MAX_PITCH_HZ, MIN_PITCH_HZ, SAMPLE_HZ } from "./model";

export const CANDIDATES: i32 = 6;
/** Samples needed on each side of the instant. */
export const PITCH_REACH: i32 = 140;

const MIN_LAG: i32 = SAMPLE_HZ / MAX_PITCH_HZ;
const MAX_LAG: i32 = SAMPLE_HZ / MIN_PITCH_HZ;
const WEIGHED_BINS: i32 = 224;
const ABSENT: f32 = -10;
const OCTAVE_TOLL: f32 = 0.04;
/** The correlation leaves out rumble below the first of these bins and the ragged harmonics above the second. */
const LOW_CORNER_BIN: f32 = 6;
const HIGH_CORNER_BIN: f32 = 100;

@unmanaged
export class PitchCandidates {
  /** How loud the instant is, on a scale that grows about as amplitude does. */
  weight: f32;

  /** log2 of each pitch in Hz. */
  @inline get octaves(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 4);
  }

  /** About 1 for a steady voice and 0 for noise; the best comes first. */
  @inline get scores(): Floats {
    return this.octaves.from(CANDIDATES);
  }

  find(centre: Floats): void {
    measureSpectrum(centre, PITCH_REACH);
    correlate();
    const correlation = fftReal;
    this.weight = correlation[0];
    fill(this.octaves, CANDIDATES, 7);
    fill(this.scores, CANDIDATES, ABSENT);
    this.scores[0] = -1;
    for (let lag = MIN_LAG; lag <= MAX_LAG; lag++) {
      const here = correlation[lag];
      if (here > 0 && here > correlation[lag - 1] && here >= correlation[lag + 1]) this.weighPeak(correlation, lag);
    }
  }

  private weighPeak(correlation: Floats, lag: i32): void {
    const before = evened(correlation, lag - 1);
    const here = evened(correlation, lag);
    const after = evened(correlation, lag + 1);
    const curve = here + here - before - after;
    const shift: f32 = curve > 0 ? clamp((0.5 * (after - before)) / curve, -1, 1) : 0;
    const height = (here + 0.25 * (after - before) * shift) / correlation[0];
    const octave = log2(<f32>SAMPLE_HZ / (<f32>lag + shift));
    // Each multiple of the period correlates as well as the period does, so low pitches pay a toll.
    this.insert(octave, height * (1 + OCTAVE_TOLL * (octave - 8)));
  }

  private insert(octave: f32, score: f32): void {
    const scores = this.scores;
    let place = CANDIDATES - 1;
    if (score <= scores[place]) return;
    for (; place > 0 && score > scores[place - 1]; place--) {
      scores[place] = scores[place - 1];
      this.octaves[place] = this.octaves[place - 1];
    }
    scores[place] = score;
    this.octaves[place] = octave;
  }
}

export const PITCH_CANDIDATES_BYTES: i32 = 4 + 8 * CANDIDATES;

/** The correlation without the window's own decay. */
function evened(correlation: Floats, lag: i32): f32 {
  return correlation[lag] / windowOverlap(<f32>lag * (0.5 / <f32>PITCH_REACH));
}

/** Turns `spectrum` into a correlation in `fftReal`. Magnitudes, not powers, keep one formant from ruling it. */
function correlate(): void {
  const weighed = fftSpare;
  for (let bin = 0; bin < WEIGHED_BINS; bin++) {
    const high = <f32>bin * (1 / HIGH_CORNER_BIN);
    const square = <f32>(bin * bin);
    const magnitude = sqrt<f32>(spectrum[bin]);
    weighed[bin] =
      (magnitude * square) / ((1 + high * high * high * high) * (square + LOW_CORNER_BIN * LOW_CORNER_BIN));
  }
  fill(fftReal, 2 * FFT_POINTS, 0);
  for (let pair = 0; pair < WEIGHED_BINS / 2; pair++) {
    fftReal[pair] = weighed[2 * pair];
    fftImag[pair] = weighed[2 * pair + 1];
  }
  realFft();
}
