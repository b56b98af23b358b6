// Turns one pitch and one spectral shape each 10 ms into sound.

import { DENSE_LIMIT, dense } from "../dsp/dense";
import { clamp, exp2, roundToInt } from "../dsp/fast-math";
import { clearLines } from "../dsp/line-spectrum";
import { Floats, Shorts } from "../dsp/views";
import { drawHarmonics, HARMONIC_SYNTHESIS_BYTES, HarmonicSynthesis } from "./harmonic-synthesis";
import { GRID_POINTS, SHAPE_VALUES, VOICING_BANDS } from "./model";
import { ENVELOPE_SPAN, UNIT } from "./network-layout";
import { NOISE_SYNTHESIS_BYTES, NoiseSynthesis } from "./noise-synthesis";
import { MINIMUM_PHASE_LAYER } from "./tables/grid";

/** What to play at one instant. The shape's voicing is log2 of voiced over unvoiced power. */
@unmanaged
export class Instant {
  pitchHz: f32;

  @inline get shape(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 4);
  }
}

export const INSTANT_BYTES: i32 = 4 + 4 * SHAPE_VALUES;

const voicedAmplitudes = changetype<Floats>(memory.data(4 * GRID_POINTS, 16));
const noiseAmplitudes = changetype<Floats>(memory.data(8 * GRID_POINTS, 16));
const phaseTurns = changetype<Floats>(memory.data(4 * GRID_POINTS, 16));
const phaseValues = changetype<Shorts>(memory.data(4 * GRID_POINTS, 16));

/** A grid point lies between the centres of voicing bands `bandBelow` and the next, `bandShare` of the way up. */
export function bandBelow(point: i32): i32 {
  return min(max(point - 2, 0) >> 2, VOICING_BANDS - 2);
}

export function bandShare(point: i32): f32 {
  return <f32>min<i32>(max<i32>(2 * point - 3 - 8 * bandBelow(point), 0), 8) * 0.125;
}

/** Splits a shape into the amplitudes of its two parts. */
export function splitShape(shape: Floats, voiced: Floats, unvoiced: Floats): void {
  for (let point = 0; point < GRID_POINTS; point++) {
    const voicing = shape.from(GRID_POINTS + bandBelow(point));
    const ratio = exp2(0.5 * (voicing[0] + bandShare(point) * (voicing[1] - voicing[0])));
    const noise = exp2(0.5 * shape[point]) / sqrt<f32>(1 + ratio * ratio);
    unvoiced[point] = noise;
    voiced[point] = noise * ratio;
  }
}

/** The phases of the minimum-phase filter that has this envelope. */
export function minimumPhase(envelope: Floats, turns: Floats): void {
  const middle = envelope[GRID_POINTS / 2];
  for (let point = 0; point < GRID_POINTS; point++) {
    phaseValues[point] = roundToInt(clamp(envelope[point] - middle, -60, 60) * (<f32>UNIT / <f32>ENVELOPE_SPAN));
  }
  dense(MINIMUM_PHASE_LAYER, phaseValues, GRID_POINTS, phaseValues.from(GRID_POINTS), GRID_POINTS, -DENSE_LIMIT);
  for (let point = 0; point < GRID_POINTS; point++)
    turns[point] = <f32>phaseValues[GRID_POINTS + point] * (1 / <f32>UNIT);
}

function drawInstant(instant: Instant, isSecond: bool, unvoiced: Floats): void {
  splitShape(instant.shape, voicedAmplitudes, unvoiced);
  minimumPhase(instant.shape, phaseTurns);
  drawHarmonics(instant.pitchHz, voicedAmplitudes, phaseTurns, isSecond);
}

@unmanaged
export class Synthesis {
  @inline private get harmonics(): HarmonicSynthesis {
    return changetype<HarmonicSynthesis>(this);
  }

  @inline private get noise(): NoiseSynthesis {
    return changetype<NoiseSynthesis>(changetype<usize>(this) + HARMONIC_SYNTHESIS_BYTES);
  }

  /** Writes the samples that lead from the last instant through `first` to `second`. */
  render(first: Instant, second: Instant, length0: i32, length1: i32, out: Floats): void {
    const secondNoise = noiseAmplitudes.from(GRID_POINTS);
    clearLines();
    drawInstant(first, false, noiseAmplitudes);
    drawInstant(second, true, secondNoise);
    this.harmonics.render(first.pitchHz, second.pitchHz, length0, length1, out);
    this.noise.add(noiseAmplitudes, secondNoise, length0, length1, out);
  }
}

export const SYNTHESIS_BYTES: i32 = HARMONIC_SYNTHESIS_BYTES + NOISE_SYNTHESIS_BYTES;
