import { checkSamples } from "../codec/frame.ts";
import { Fifo } from "./fifo.ts";
import { ExternalClock, Oscillator } from "./oscillator.ts";
import { RateConverter } from "./rate-converter.ts";

/** The equipment on a linear port. It plays and records sound at 8000 samples a second. */
export class SamplePort {
  /** A plug that feeds the port's output back to its input, in place of what was written. */
  looped = false;
  /** Keep the output until it is read. Turn this off on a port that is never read in a long run. */
  recording = true;
  /** Convert the sound while truncated timing slows the port. Off, samples pass one for one. */
  converting = true;
  /** @internal */
  readonly oscillator = new Oscillator();

  readonly #input = new Fifo();
  readonly #output = new Fifo();
  readonly #slowInput = new Fifo();
  #toSlow?: RateConverter;
  #toFast?: RateConverter;
  #lastSent = 0;

  /** Samples written and not yet played. When there are none, the port hears silence. */
  get pending(): number {
    return this.#input.length;
  }

  write(samples: Int16Array): void {
    checkSamples(samples);
    this.#input.pushAll(samples);
  }

  /** Takes all that the port has sent since the last call. */
  read(): Int16Array {
    return this.#output.takeAll();
  }

  /** @internal */
  setSlow(slow: boolean): void {
    const wanted = slow && this.converting;
    if (wanted === (this.#toSlow !== undefined)) return;
    this.#toSlow = wanted ? new RateConverter(5, 6) : undefined;
    this.#toFast = wanted ? new RateConverter(6, 5) : undefined;
  }

  /** @internal */
  toBoard(): number {
    const sample = this.#toSlow ? this.#nextSlowSample(this.#toSlow) : this.#input.shift();
    return this.looped ? this.#lastSent : sample;
  }

  /** @internal */
  fromBoard(sample: number): void {
    this.#lastSent = sample;
    if (!this.recording) return;
    if (this.#toFast) this.#toFast.push(sample, this.#output);
    else this.#output.push(sample);
  }

  #nextSlowSample(converter: RateConverter): number {
    while (this.#slowInput.length === 0) converter.push(this.#input.shift(), this.#slowInput);
    return this.#slowInput.shift();
  }
}

export class PcmPort extends SamplePort {
  /** The word clock under external timing. */
  readonly clock = new ExternalClock();
}
