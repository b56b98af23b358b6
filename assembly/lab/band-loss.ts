// In third-octave bands: whether the decoded sound rises and falls as the wanted one does, which carries
// intelligibility, and whether it has the same level overall, which keeps the talker's colour.

import { sum } from "../dsp/arrays";
import { exp2, log2, roundToInt } from "../dsp/fast-math";
import { PAUSE_LEVEL, Term } from "./dimensions";
import { floats, termLosses, termWeights } from "./excerpt";
import { addBandSlope, BIN_WIDTH_HZ, BINS, bandPower, decodedPowers, Spectrogram, wantedPowers } from "./spectrogram";

const spectrogram = new Spectrogram(204);
const SLICES = spectrogram.slices;

/** The first band takes all under 134 Hz, and counts for colour only. */
const BANDS: i32 = 16;
const FEWEST_SLICES: f32 = 8;
/** A band this far under the excerpt's whole power hardly adds to its colour. */
const FAINT_SHARE: f32 = 3e-5;

const WHOLE_BAND_WEIGHT: f32 = 0.5;

const speaking = floats(SLICES);
const wanted = floats(SLICES);
const decoded = floats(SLICES);

function edgeOf(band: i32): i32 {
  return band === 0 ? 1 : min(roundToInt((150 * exp2((<f32>band - 1.5) / 3)) / BIN_WIDTH_HZ + 0.5), BINS);
}

export function judgeBands(seed: u32): void {
  spectrogram.measure(seed, seed);
  let total: f32 = 1e-3;
  for (let slice = 0; slice < SLICES; slice++) {
    const whole = bandPower(wantedPowers, slice, 1, BINS);
    wanted[slice] = whole;
    decoded[slice] = bandPower(decodedPowers, slice, 1, BINS);
    speaking[slice] = whole > exp2(<f32>PAUSE_LEVEL) ? 1 : 0;
    total += whole;
  }
  judgeColour(1, BINS, FAINT_SHARE * total, WHOLE_BAND_WEIGHT);
  const spoken = sum(speaking, SLICES);
  for (let band = 0; band < BANDS; band++) {
    const low = edgeOf(band);
    const high = edgeOf(band + 1);
    for (let slice = 0; slice < SLICES; slice++) {
      wanted[slice] = bandPower(wantedPowers, slice, low, high);
      decoded[slice] = bandPower(decodedPowers, slice, low, high);
    }
    judgeColour(low, high, FAINT_SHARE * total, 1 / <f32>BANDS);
    if (band > 0 && spoken >= FEWEST_SLICES) judgeModulation(low, high, spoken, 0.1 * FAINT_SHARE * total);
  }
  spectrogram.traceBack();
}

function judgeColour(low: i32, high: i32, faint: f32, weight: f32): void {
  const played = sum(decoded, SLICES) + faint;
  const error = log2(played / (sum(wanted, SLICES) + faint));
  const root = sqrt<f32>(1 + error * error);
  termLosses[Term.Colour] += 2 * weight * (root - 1);
  const slope: f32 = (2 * weight * termWeights[Term.Colour] * error) / (root * played * <f32>Math.LN2);
  for (let slice = 0; slice < SLICES; slice++) addBandSlope(slice, low, high, slope);
}

/** One less the correlation of the two amplitudes over the spoken slices. */
function judgeModulation(low: i32, high: i32, spoken: f32, faint: f32): void {
  let wantedMean: f32 = 0;
  let decodedMean: f32 = 0;
  for (let slice = 0; slice < SLICES; slice++) {
    wanted[slice] = sqrt<f32>(wanted[slice] + 1e-3);
    decoded[slice] = sqrt<f32>(decoded[slice] + 1e-3);
    wantedMean += (speaking[slice] * wanted[slice]) / spoken;
    decodedMean += (speaking[slice] * decoded[slice]) / spoken;
  }
  // A steady band has no rise and fall to follow, so both spreads have a floor.
  const steady = faint + 0.005 * spoken * wantedMean * wantedMean;
  let wantedSpread = steady;
  let decodedSpread = steady;
  let shared = steady;
  for (let slice = 0; slice < SLICES; slice++) {
    const x = speaking[slice] * (wanted[slice] - wantedMean);
    const y = speaking[slice] * (decoded[slice] - decodedMean);
    wantedSpread += x * x;
    decodedSpread += y * y;
    shared += x * y;
  }
  const weight = spoken / <f32>(SLICES * (BANDS - 1));
  const norm: f32 = 1 / (sqrt<f32>(wantedSpread) * sqrt<f32>(decodedSpread));
  termLosses[Term.Modulation] += weight * (1 - shared * norm);
  for (let slice = 0; slice < SLICES; slice++) {
    const miss = ((decoded[slice] - decodedMean) * shared) / decodedSpread - (wanted[slice] - wantedMean);
    const slope = termWeights[Term.Modulation] * weight * speaking[slice] * norm * miss;
    addBandSlope(slice, low, high, (0.5 * slope) / decoded[slice]);
  }
}
