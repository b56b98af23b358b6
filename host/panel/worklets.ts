// The two ends of the audio thread: a player fed straight from the worker, and a tap on the microphone.

import { Fifo } from "../board/fifo.ts";
import type { SoundBlock } from "./messages.ts";

declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

/** The sound card's clock is not the worker's, so the player waits for the first and skips past the second. */
const LEAST_HELD_SAMPLES = 640;
const MOST_HELD_SAMPLES = 3200;

/** Output 0 is the original and output 1 the decoded sound. */
class Player extends AudioWorkletProcessor {
  readonly #queues = [new Fifo(), new Fifo()];
  #isWaiting = true;

  constructor() {
    super();
    this.port.onmessage = ({ data: source }: MessageEvent<MessagePort>) => {
      source.onmessage = ({ data }: MessageEvent<SoundBlock>) => this.#take([data.original, data.decoded]);
    };
  }

  process(_inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    this.#isWaiting = this.#queues[0].length < (this.#isWaiting ? LEAST_HELD_SAMPLES : 1);
    if (this.#isWaiting) return true;
    for (const [at, [channel]] of outputs.entries()) {
      for (let n = 0; n < channel.length; n++) channel[n] = this.#queues[at].shift() / 32768;
    }
    return true;
  }

  #take(blocks: Int16Array[]): void {
    for (const [at, queue] of this.#queues.entries()) {
      queue.pushAll(blocks[at]);
      if (queue.length > MOST_HELD_SAMPLES) queue.pushAll(queue.takeAll().subarray(-LEAST_HELD_SAMPLES));
    }
  }
}

class Tap extends AudioWorkletProcessor {
  process([[channel]]: Float32Array[][]): boolean {
    if (channel) this.port.postMessage(channel.map((value) => 32768 * value));
    return true;
  }
}

registerProcessor("player", Player);
registerProcessor("tap", Tap);
