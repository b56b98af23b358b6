import { toSample } from "../audio/pcm-format.ts";
import type { Fifo } from "./fifo.ts";

/** Both rates divide the filter's. */
const FILTER_RATE_HZ = 40_000;
const CUTOFF_HZ = 3150;
const TAP_COUNT = 180;

const TAPS = Float64Array.from({ length: TAP_COUNT }, (_, n) => {
  const time = n - (TAP_COUNT - 1) / 2;
  const hamming = 0.54 - 0.46 * Math.cos((2 * Math.PI * n) / (TAP_COUNT - 1));
  const tap = (hamming * Math.sin((2 * Math.PI * CUTOFF_HZ * time) / FILTER_RATE_HZ)) / (Math.PI * time);
  // Rounded, since runtimes differ in the last bit of a sine.
  return Math.round(tap * 2 ** 20) / 2 ** 20;
});

/**
 * Converts between 8000 and 6667 samples a second, a sample at a time, in 2.2 ms. It stands for the filters of the
 * equipment on a port whose rate has dropped, and so must start and stop in mid-stream.
 */
export class RateConverter {
  readonly #history = new Float64Array(TAP_COUNT / 5);
  readonly #up: number;
  readonly #down: number;
  #phase = 0;

  constructor(up: number, down: number) {
    this.#up = up;
    this.#down = down;
  }

  push(sample: number, output: Fifo): void {
    const history = this.#history.copyWithin(1, 0);
    const up = this.#up;
    history[0] = sample;
    for (; this.#phase < up; this.#phase += this.#down) {
      let sum = 0;
      for (let tap = this.#phase, age = 0; tap < TAP_COUNT; tap += up, age++) sum += TAPS[tap] * history[age];
      output.push(toSample(up * sum));
    }
    this.#phase -= up;
  }
}
