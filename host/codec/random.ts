/** Seeded random numbers (the small fast chaotic generator, sfc32). Streams of one seed are independent. */
export class Random {
  readonly #state: Int32Array;

  constructor(seed: number, stream = 0) {
    this.#state = Int32Array.of(0, seed, stream, 1);
    for (let i = 0; i < 16; i++) this.uniform();
  }

  /** From 0 up to, but not including, 1. */
  uniform(): number {
    const state = this.#state;
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  }

  /** Mean 0, variance 1. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
