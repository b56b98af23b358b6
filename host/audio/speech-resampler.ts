import { SAMPLE_RATE_HZ } from "./pcm-format.ts";
import { Resampler } from "./resampler.ts";

const PASSBAND_HZ = 3750;
const REJECTION_DB = 80;
/** The first stage stops at no less than this rate, where the two stages cost about the same. */
const LOWEST_MIDDLE_HZ = 11000;

/**
 * Converts any rate to 8 kHz, flat to 3750 Hz and with nothing aliased. A sharp filter is costly at a high rate, so a
 * gentle one first divides the rate by a whole number.
 */
export class SpeechResampler {
  readonly #rateHz: number;
  readonly #factor: number;
  readonly #gentle?: Resampler;
  readonly #sharp: Resampler;
  #samplesIn = 0;
  #samplesOut = 0;

  constructor(rateHz: number) {
    const factor = Math.max(1, Math.floor(rateHz / LOWEST_MIDDLE_HZ));
    const middleHz = rateHz / factor;
    this.#rateHz = rateHz;
    this.#factor = factor;
    if (factor > 1) {
      const [passband, stopband] = [PASSBAND_HZ / middleHz, 1 - SAMPLE_RATE_HZ / 2 / middleHz];
      this.#gentle = new Resampler(factor, 1, { passband, stopband, rejectionDb: REJECTION_DB });
    }
    const sharp = { passband: PASSBAND_HZ / SAMPLE_RATE_HZ, stopband: 0.5, rejectionDb: REJECTION_DB };
    this.#sharp = new Resampler(rateHz, factor * SAMPLE_RATE_HZ, sharp);
  }

  /** The output that is now complete, valid until the next call. */
  push(samples: Float32Array): Float32Array {
    const output = this.#sharp.push(this.#gentle?.push(samples) ?? samples);
    this.#samplesIn += samples.length;
    this.#samplesOut += output.length;
    return output;
  }

  /** The rest of the output, up to the input's duration. */
  finish(): Float32Array {
    // Each stage rounds its length, so a little silence makes sure that there is enough.
    const silence = new Float32Array(2 * this.#factor);
    const output = this.#sharp.push(this.#gentle?.push(silence, true) ?? silence, true);
    return output.subarray(0, Math.round((this.#samplesIn * SAMPLE_RATE_HZ) / this.#rateHz) - this.#samplesOut);
  }
}
