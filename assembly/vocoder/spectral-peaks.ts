// The two strongest sinusoids of a spectrum, and how much is left beside them.

import { roundToInt } from "../dsp/fast-math";
import { BIN_HZ, SPECTRUM_BINS, spectrum } from "../dsp/spectrum";
import { powerAbove } from "./shape-analysis";

/** Half the width of a Hann window's main lobe in bins, times the window's reach. */
const LOBE_BINS_BY_REACH: f32 = 512;
const WIDE_BINS: i32 = 14;

@unmanaged
export class SpectralPeaks {
  /** Powers are mean squares. */
  totalPower: f32;
  mainHz: f32;
  mainPower: f32;
  /** The power within WIDE_BINS of the main peak, which takes in a tone that a fast sweep has smeared. */
  widePower: f32;
  /** Left at zero when the main peak is too weak to be one of a pair of tones. */
  otherHz: f32;
  otherPower: f32;

  /** Reads what `analyseShape` left behind, and spoils the spectrum. */
  find(reach: i32): void {
    const lobe = roundToInt(LOBE_BINS_BY_REACH / <f32>reach + 0.5);
    this.totalPower = powerAbove[0] * (1 / <f32>SPECTRUM_BINS);
    this.mainPower = takePeak(lobe);
    this.mainHz = takenHz;
    const centre = roundToInt(takenHz * (1 / BIN_HZ));
    const around = powerAbove[max(centre - WIDE_BINS, 0)] - powerAbove[min(centre + WIDE_BINS, SPECTRUM_BINS)];
    this.widePower = around * (1 / <f32>SPECTRUM_BINS);
    const mayBePaired = this.mainPower > 0.4 * this.totalPower;
    this.otherPower = mayBePaired ? takePeak(lobe) : 0;
    this.otherHz = mayBePaired ? takenHz : 0;
  }
}

/** The peaks of each half of the last frame analysed. */
export const firstPeaks = changetype<SpectralPeaks>(memory.data(<i32>offsetof<SpectralPeaks>(), 4));
export const secondPeaks = changetype<SpectralPeaks>(memory.data(<i32>offsetof<SpectralPeaks>(), 4));

/** The centre of gravity of the last peak taken. */
let takenHz: f32 = 0;

/** Clears the highest peak from the spectrum and returns its power. */
function takePeak(lobe: i32): f32 {
  let top = 0;
  let height: f32 = 0;
  for (let bin = 0; bin < SPECTRUM_BINS; bin++) {
    if (spectrum[bin] <= height) continue;
    height = spectrum[bin];
    top = bin;
  }
  let power: f32 = 1e-9;
  let moment: f32 = 0;
  for (let bin = max(top - lobe, 0), end = min(top + lobe + 1, SPECTRUM_BINS); bin < end; bin++) {
    power += spectrum[bin];
    moment += spectrum[bin] * <f32>(bin - top);
    spectrum[bin] = 0;
  }
  takenHz = BIN_HZ * (<f32>top + moment / power);
  return power * (1 / <f32>SPECTRUM_BINS);
}
