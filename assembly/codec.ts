// The stand-alone codec: one encoder and one decoder in one page, with no imports.

import { Bytes, Shorts } from "./dsp/views";
import { DECODER_BYTES, Decoder } from "./vocoder/decoder";
import { ENCODER_BYTES, Encoder } from "./vocoder/encoder";
import { BITSTREAM_VERSION, FRAME_BITS, FRAME_BYTES, MAX_FRAME_SAMPLES } from "./vocoder/interface";

const encoder = changetype<Encoder>(memory.data(ENCODER_BYTES, 16));
const decoder = changetype<Decoder>(memory.data(DECODER_BYTES, 16));
const samples = changetype<Shorts>(memory.data(2 * MAX_FRAME_SAMPLES, 16));
const frame = changetype<Bytes>(memory.data(FRAME_BYTES, 16));
const soft = changetype<Bytes>(memory.data(FRAME_BITS, 16));

export function bitstreamVersion(): i32 {
  return BITSTREAM_VERSION;
}

export function samplesAddress(): usize {
  return samples.address();
}

export function frameAddress(): usize {
  return frame.address();
}

export function softAddress(): usize {
  return soft.address();
}

export function resetEncoder(): void {
  encoder.reset();
}

export function resetDecoder(): void {
  decoder.reset();
}

export function encode(window0: i32, window1: i32, flags: i32): i32 {
  return encoder.encode(samples, window0, window1, flags, frame);
}

export function decode(window0: i32, window1: i32, flags: i32): i32 {
  return decoder.decode(soft, window0, window1, flags, samples);
}
