// A rolling spectrogram and a level meter, for the input and for the output.

import { heat } from "../../audio/heat.ts";
import { hannWindow, powerSpectrum } from "../../audio/spectrum.ts";
import { onReport } from "./board-link.ts";
import { byId, setText } from "./elements.ts";

const WINDOW_SAMPLES = 256;
const COLUMN_SAMPLES = 80;
/** The spectrogram's colours span this, against a full-scale sine. */
const [LOWEST_DB, HIGHEST_DB] = [-90, -15];
const FULL_SCALE_POWER = (32768 * (WINDOW_SAMPLES / 4)) ** 2;
const ZERO_DBM0_RMS = 16403;
const METER_SAMPLES = 800;
/** Under this the pictures stand still, so that a sound can be studied after it has ended. */
const IDLE_DBM0 = -55;

const spectrumAt = powerSpectrum(hannWindow(WINDOW_SAMPLES), WINDOW_SAMPLES);

class Scope {
  levelDbm0 = Number.NEGATIVE_INFINITY;
  readonly #canvas: HTMLCanvasElement;
  readonly #recent = new Int16Array(WINDOW_SAMPLES + COLUMN_SAMPLES);
  #energy = 0;
  #metered = 0;

  constructor(readonly id: string) {
    this.#canvas = byId(`${id}-spectrogram`);
  }

  hear(samples: Int16Array): void {
    this.#recent.copyWithin(0, samples.length).set(samples, this.#recent.length - samples.length);
    for (const sample of samples) this.#energy += sample * sample;
    this.#metered += samples.length;
    if (this.#metered < METER_SAMPLES) return;
    this.levelDbm0 = 10 * Math.log10(this.#energy / this.#metered / ZERO_DBM0_RMS ** 2);
    [this.#energy, this.#metered] = [0, 0];
    const meter = byId<HTMLMeterElement>(`${this.id}-meter`);
    meter.value = Math.max(this.levelDbm0, meter.min);
    setText(`${this.id}-level`, `${this.levelDbm0 > -90 ? this.levelDbm0.toFixed(1) : "–∞"} dBm0`);
  }

  /** Adds the last block's two columns on the right. */
  roll(): void {
    const { width, height } = this.#canvas;
    const columns = new ImageData(2, height);
    for (let x = 0; x < 2; x++) {
      for (const [bin, power] of spectrumAt(this.#recent, x * COLUMN_SAMPLES).entries()) {
        const level = (10 * Math.log10(power / FULL_SCALE_POWER) - LOWEST_DB) / (HIGHEST_DB - LOWEST_DB);
        columns.data.set([...heat(level), 255], 4 * (2 * (height - 1 - bin) + x));
      }
    }
    const context = this.#canvas.getContext("2d");
    context?.drawImage(this.#canvas, -2, 0);
    context?.putImageData(columns, width - 2, 0);
  }
}

export function setUpScopes(): void {
  const [input, output] = [new Scope("input"), new Scope("output")];
  onReport("block", ({ original, decoded, isSounding }) => {
    input.hear(original);
    output.hear(decoded);
    if (!isSounding && output.levelDbm0 < IDLE_DBM0) return;
    input.roll();
    output.roll();
  });
}
