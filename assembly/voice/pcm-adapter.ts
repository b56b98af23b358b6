// Moves blocks between the PCM port's queues and the mixer's, through the rate adapter when that is active.

import { Indicator, signalBusy } from "../base/indicators";
import { isAdapting } from "../base/settings";
import { Shorts } from "../dsp/views";
import { BLOCK_SAMPLES } from "./mixer";
import { digitalRx, digitalTx, pcmRx, pcmTx } from "./queues";
import { RATE_ADAPTER_BYTES, RateAdapter } from "./rate-adapter";
import { SampleQueue } from "./sample-queue";

const FAST_BLOCK_SAMPLES = 6;

const toSlow = changetype<RateAdapter>(memory.data(RATE_ADAPTER_BYTES, 4));
const toFast = changetype<RateAdapter>(memory.data(RATE_ADAPTER_BYTES, 4));
const input = changetype<Shorts>(memory.data(2 * FAST_BLOCK_SAMPLES, 2));
const output = changetype<Shorts>(memory.data(2 * FAST_BLOCK_SAMPLES, 2));

/** PCM samples to one of the mixer's blocks. */
export function pcmBlockSamples(): i32 {
  return isAdapting() ? FAST_BLOCK_SAMPLES : BLOCK_SAMPLES;
}

export function clearAdapterHistory(): void {
  toSlow.resetToSlow();
  toFast.resetToFast();
}

function pass(source: SampleQueue, count: i32, adapter: RateAdapter, destination: SampleQueue): void {
  source.read(input, count);
  if (isAdapting()) destination.write(output, adapter.convert(input, count, output));
  else destination.write(input, count);
}

export function adaptPcmBlock(): void {
  signalBusy(Indicator.AdapterBusy);
  pass(digitalRx, pcmBlockSamples(), toSlow, pcmRx);
  pass(pcmTx, BLOCK_SAMPLES, toFast, digitalTx);
}
