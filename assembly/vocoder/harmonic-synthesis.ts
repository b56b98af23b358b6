// The voiced part: one pitch period for each instant, played along a gliding phase and cross-faded into the next.

import { copy, fill } from "../dsp/arrays";
import { cosTurns, roundToInt, sinTurns } from "../dsp/fast-math";
import { fft, fftImag, fftReal, fftSpare } from "../dsp/fft";
import { addLines } from "../dsp/line-spectrum";
import { Floats } from "../dsp/views";
import { addWave, splineCompensation, TABLE_FLOATS, TABLE_POINTS, Track } from "../dsp/wavetable";
import { sampleGrid } from "./grid";
import { SAMPLE_HZ } from "./model";

export const MAX_HARMONICS: i32 = 72;
const TOP_HZ: f32 = 3950;
/** Harmonic k is turned by this times k², which spreads each pulse and takes the buzz off low voices. */
const DISPERSION_TURNS: f32 = 0.004;

// The last lines drawn and their amplitudes, which training reads. They borrow the FFT's memory.
export const lines = changetype<Floats>(changetype<usize>(fftSpare));
export const lineAmplitudes = changetype<Floats>(changetype<usize>(fftSpare) + 8 * MAX_HARMONICS);
const lineTurns = changetype<Floats>(changetype<usize>(lineAmplitudes) + 4 * MAX_HARMONICS);

/** The tracks of the last two segments, which training reads: for each, the wave that fades out and then in. */
const tracks = memory.data(4 * <i32>offsetof<Track>(), 4);

export function trackOf(segment: i32, fadesIn: bool): Track {
  return changetype<Track>(tracks + (2 * segment + <i32>fadesIn) * offsetof<Track>());
}

/** Half the amplitude of a sinusoid that stands for a band of unit power density. */
export function lineScale(widthHz: f32): f32 {
  return sqrt<f32>(widthHz * (1 / <f32>SAMPLE_HZ));
}

/** Adds one instant's harmonics to the line spectrum, and returns their count. The two arrays are on the grid. */
export function drawHarmonics(pitchHz: f32, amplitudes: Floats, phaseTurns: Floats, isSecond: bool): i32 {
  const count = roundToInt(TOP_HZ / pitchHz - 0.5);
  sampleGrid(amplitudes, pitchHz, count, lineAmplitudes);
  sampleGrid(phaseTurns, pitchHz, count, lineTurns);
  const scale = lineScale(pitchHz);
  for (let line = 0, k = 1; line < count; line++, k++) {
    const amplitude = scale * splineCompensation(k) * lineAmplitudes[line];
    const turns = lineTurns[line] + DISPERSION_TURNS * <f32>(k * k);
    lines[2 * line] = amplitude * cosTurns(turns);
    lines[2 * line + 1] = -amplitude * sinTurns(turns);
  }
  addLines(lines, count, 1, isSecond);
  return count;
}

@unmanaged
export class HarmonicSynthesis {
  private phase: u32;
  private step: i32;

  /** The last instant's period. */
  @inline private get table(): Floats {
    return changetype<Floats>(changetype<usize>(this) + offsetof<HarmonicSynthesis>());
  }

  /** Writes the segments that lead up to the two instants whose harmonics have been drawn. */
  render(firstHz: f32, secondHz: f32, length0: i32, length1: i32, out: Floats): void {
    fft();
    fill(out, length0 + length1, 0);
    setTable(fftSpare, fftReal);
    this.addSegment(0, this.table, fftSpare, firstHz, length0, out);
    setTable(this.table, fftImag);
    this.addSegment(1, fftSpare, this.table, secondHz, length1, out.from(length0));
  }

  private addSegment(segment: i32, from: Floats, to: Floats, pitchHz: f32, length: i32, out: Floats): void {
    const oldStep = this.step;
    const newStep = roundToInt(pitchHz * (<f32>(1 << 24) / <f32>SAMPLE_HZ)) << 8;
    // Pitches more than 20% apart are two sounds, and are cross-faded without a glide.
    const glides = abs(newStep - oldStep) < min(newStep, oldStep) / 5;
    const bend = (newStep - oldStep) / length;
    const endPhase = this.phase + length * oldStep + ((length * (length - 1)) >> 1) * bend;
    const outgoing = trackOf(segment, false);
    const incoming = trackOf(segment, true);
    outgoing.phase = this.phase;
    outgoing.step = oldStep;
    outgoing.bend = glides ? bend : 0;
    incoming.phase = glides ? this.phase : endPhase - length * newStep;
    incoming.step = glides ? oldStep : newStep;
    incoming.bend = outgoing.bend;

    const share: f32 = 1 / <f32>length;
    addWave(from, outgoing, 1 - 0.5 * share, -share, length, out);
    addWave(to, incoming, 0.5 * share, share, length, out);
    this.phase = endPhase;
    this.step = newStep;
  }
}

export const HARMONIC_SYNTHESIS_BYTES: i32 = <i32>offsetof<HarmonicSynthesis>() + 4 * TABLE_FLOATS;

function setTable(table: Floats, period: Floats): void {
  copy(table, period, TABLE_POINTS);
  copy(table.from(TABLE_POINTS), period, TABLE_FLOATS - TABLE_POINTS);
}
