// The AUD and PCM interrupts: one sample each way.

import { isOn, LinearPort, Setting, settings } from "../base/settings";
import { sampleExchanged } from "../voice/linear-thread";
import { audRx, audTx, digitalRx, digitalTx } from "../voice/queues";
import { Clock, meter } from "./clock-meter";

/** The PCM hardware test counts in these steps, which keep all 16 bits changing. TEST PTX counts in ones. */
export const PROBE_STEP = 0x9e37;

/** How many received PCM words in a row have each been one PROBE_STEP on from the last. */
export let probeWordsReceived = 0;

let patternWord = 0;
let lastReceived = 0;

export function exchangeAud(received: i32): i32 {
  meter(Clock.Aud).edge();
  audRx.writeSample(received);
  const sent = audTx.readSample();
  sampleExchanged(LinearPort.Aud);
  return isOn(Setting.LoopAud) ? received : sent;
}

export function restartPcmPattern(): void {
  patternWord = 0;
  probeWordsReceived = 0;
}

export function exchangePcm(received: i32): i32 {
  meter(Clock.Pcm).edge();
  probeWordsReceived = ((received - lastReceived) & 0xffff) === PROBE_STEP ? probeWordsReceived + 1 : 0;
  lastReceived = received;
  digitalRx.writeSample(received);
  let sent = digitalTx.readSample();
  sampleExchanged(LinearPort.Pcm);
  if (isOn(Setting.PcmPattern)) {
    sent = <i32>(<i16>patternWord);
    patternWord += settings[Setting.PcmPattern];
  }
  return isOn(Setting.LoopPcm) ? received : sent;
}
