// The voiced part: harmonics of one gliding fundamental, cross-faded from each instant to the next.

import { cosTurns, roundToInt, sinTurns, wrapTurns } from "../dsp/fast-math";
import { fftReal, fftSpare } from "../dsp/fft";
import { sumHarmonics, TRACK_FLOATS, TRACK_SAMPLES, traceAngle } from "../dsp/harmonic-sum";
import { Floats } from "../dsp/views";
import { sampleGrid } from "./grid";
import { SAMPLE_HZ } from "./model";

export const MAX_HARMONICS: i32 = 72;
const TOP_HZ: f32 = 3950;
/** Pitches further apart than this ratio are two sounds, and are cross-faded without a glide. */
const MAX_GLIDE: f32 = 1.2;
/** Harmonic k is turned by this times k², which spreads each pulse and takes the buzz off low voices. */
const DISPERSION_TURNS: f32 = 0.004;

// These borrow the FFT's memory. Training reads them after each `render`.
export const outgoingTrack = changetype<Floats>(changetype<usize>(fftSpare));
export const incomingTrack = changetype<Floats>(changetype<usize>(fftSpare) + 4 * TRACK_FLOATS);
export const harmonicAmplitudes = changetype<Floats>(changetype<usize>(fftSpare) + 8 * TRACK_FLOATS);
const harmonicTurns = changetype<Floats>(changetype<usize>(harmonicAmplitudes) + 4 * MAX_HARMONICS);
const outgoing = changetype<Floats>(changetype<usize>(fftReal));
const incoming = changetype<Floats>(changetype<usize>(fftReal) + 4 * TRACK_SAMPLES);

/** The amplitude of a sinusoid that stands for a band of unit power density. */
export function bandAmplitude(widthHz: f32): f32 {
  return sqrt<f32>(widthHz * (4 / <f32>SAMPLE_HZ));
}

@unmanaged
export class HarmonicSynthesis {
  private turns: f32;
  private pitchHz: f32;
  /** Harmonics at the last instant. */
  count: i32;
  /** Whether the last segment glided; if so, both its ends used `outgoingTrack`. */
  glided: bool;

  /** Cosine and sine amplitudes of each harmonic at the last instant. */
  @inline get terms(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 16);
  }

  /** Writes the segment that leads up to a new instant. `amplitudes` and `phaseTurns` are on the grid. */
  render(pitchHz: f32, amplitudes: Floats, phaseTurns: Floats, length: i32, out: Floats): void {
    const oldRate = this.pitchHz / <f32>SAMPLE_HZ;
    const newRate = pitchHz / <f32>SAMPLE_HZ;
    const step: f32 = 1 / <f32>length;
    const glided = newRate < MAX_GLIDE * oldRate && oldRate < MAX_GLIDE * newRate;
    const endTurns = this.turns + 0.5 * (oldRate + newRate) * <f32>length;

    traceAngle(outgoingTrack, this.turns, oldRate, glided ? (newRate - oldRate) * step : 0);
    sumHarmonics(outgoing, outgoingTrack, this.terms, (this.count + 1) & ~1);
    this.setTerms(pitchHz, amplitudes, phaseTurns);
    if (!glided) traceAngle(incomingTrack, endTurns - newRate * <f32>length, newRate, 0);
    sumHarmonics(incoming, glided ? outgoingTrack : incomingTrack, this.terms, (this.count + 1) & ~1);

    let share: f32 = 0.5 * step;
    for (let n = 0; n < length; n++, share += step) out[n] = outgoing[n] + share * (incoming[n] - outgoing[n]);
    this.turns = wrapTurns(endTurns);
    this.pitchHz = pitchHz;
    this.glided = glided;
  }

  private setTerms(pitchHz: f32, amplitudes: Floats, phaseTurns: Floats): void {
    const count = roundToInt(TOP_HZ / pitchHz - 0.5);
    sampleGrid(amplitudes, pitchHz, count, harmonicAmplitudes);
    sampleGrid(phaseTurns, pitchHz, count, harmonicTurns);
    const scale = bandAmplitude(pitchHz);
    const terms = this.terms;
    for (let k = 0; k < count; k++) {
      const amplitude = scale * harmonicAmplitudes[k];
      const turns = harmonicTurns[k] + DISPERSION_TURNS * <f32>((k + 1) * (k + 1));
      terms[2 * k] = amplitude * cosTurns(turns);
      terms[2 * k + 1] = -amplitude * sinTurns(turns);
    }
    terms[2 * count] = 0;
    terms[2 * count + 1] = 0;
    this.count = count;
  }
}

export const HARMONIC_SYNTHESIS_BYTES: i32 = 16 + 8 * MAX_HARMONICS;
