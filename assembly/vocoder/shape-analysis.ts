// Measures the envelope and the voicing of one instant, given its pitch.

import { clamp, clampInt, cosTurns, greater, lesser, log2, roundToInt } from "../dsp/fast-math";
import { fftSpare } from "../dsp/fft";
import { BIN_HZ, measureSpectrum, SPECTRUM_BINS, spectrum, windowOverlap } from "../dsp/spectrum";
import { Floats } from "../dsp/views";
import { GRID_POINTS, SAMPLE_HZ, VOICING_BANDS } from "./model";
import { GRID_HZ, VOICING_EDGE_BINS } from "./tables/grid";

/** Samples needed on each side of the instant. */
export const SHAPE_REACH: i32 = 160;

const MIN_REACH: i32 = 96;
const WINDOW_PERIODS: f32 = 3;

/** Power density that stands for digital silence. */
const SILENT_POWER: f32 = 0.01;

/**
 * Voicing comes out as each band's correlation at the pitch period: about 1 for a voice, 0 for noise.
 * Returns the reach of the window whose `spectrum` is left behind.
 */
export function analyseShape(centre: Floats, pitchHz: f32, shape: Floats): i32 {
  const period = <f32>SAMPLE_HZ / pitchHz;
  const reach = clampInt(2 * roundToInt(0.25 * WINDOW_PERIODS * period), MIN_REACH, SHAPE_REACH);
  measureSpectrum(centre, reach);
  measureVoicing(pitchHz, windowOverlap(period / (2 * <f32>reach)), shape.from(GRID_POINTS));
  measureEnvelope(pitchHz, shape);
  return reach;
}

function measureVoicing(pitchHz: f32, overlap: f32, voicing: Floats): void {
  const step = cosTurns(BIN_HZ / pitchHz);
  let comb: f32 = 1;
  let earlier = step;
  for (let band = 0, bin = 0; band < VOICING_BANDS; band++) {
    let total = SILENT_POWER;
    let periodic: f32 = 0;
    for (const end = VOICING_EDGE_BINS[band]; bin < end; bin++) {
      total += spectrum[bin];
      periodic += spectrum[bin] * comb;
      const later = (step + step) * comb - earlier;
      earlier = comb;
      comb = later;
    }
    voicing[band] = clamp(periodic / (total * overlap), -1, 1.5);
  }
}

/** powerAbove[b] is the sum of bins b and up. Summing from the weak end keeps the valleys exact. */
export const powerAbove = changetype<Floats>(changetype<usize>(fftSpare));

function measureEnvelope(pitchHz: f32, envelope: Floats): void {
  let total: f32 = 0;
  powerAbove[SPECTRUM_BINS] = 0;
  powerAbove[SPECTRUM_BINS + 1] = 0;
  for (let bin = SPECTRUM_BINS - 1; bin >= 0; bin--) {
    total += spectrum[bin];
    powerAbove[bin] = total;
  }
  const floor = SILENT_POWER + total * 2e-9;

  // Where harmonics lie wider apart than the grid, join their levels with straight lines.
  let harmonicHz: f32 = 0;
  let below: f32 = 0;
  let above = bandLevel(0, pitchHz, floor);
  for (let point = 0; point < GRID_POINTS; point++) {
    const hz = GRID_HZ[point];
    const spacingHz = GRID_HZ[point + 1] - hz;
    if (spacingHz >= pitchHz) {
      envelope[point] = bandLevel(hz, spacingHz, floor);
      continue;
    }
    while (harmonicHz <= hz) {
      harmonicHz += pitchHz;
      below = above;
      if (harmonicHz < <f32>(SAMPLE_HZ / 2)) above = bandLevel(harmonicHz, pitchHz, floor);
    }
    envelope[point] = above + ((below - above) * (harmonicHz - hz)) / pitchHz;
  }
}

/** log2 of the mean power density in a band. */
function bandLevel(centreHz: f32, widthHz: f32, floor: f32): f32 {
  const low = greater((centreHz - 0.5 * widthHz) * (1 / BIN_HZ), -0.5);
  const high = lesser((centreHz + 0.5 * widthHz) * (1 / BIN_HZ), <f32>SPECTRUM_BINS - 0.5);
  return log2(floor + greater((powerFrom(low) - powerFrom(high)) / (high - low), 0));
}

/** The power above a fractional bin. */
function powerFrom(position: f32): f32 {
  const bin = roundToInt(position);
  return powerAbove[bin] + (powerAbove[bin + 1] - powerAbove[bin]) * (position - <f32>bin + 0.5);
}
