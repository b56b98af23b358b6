// The library. All that is exported here is a promise to users; docs/library.md describes it.

export { FRAME_BITS, FRAME_BYTES, FRAME_SAMPLES } from "../assembly/vocoder/interface.ts";
export { SAMPLE_RATE_HZ } from "./audio/pcm-format.ts";
export { Decoder } from "./codec/decoder.ts";
export { Encoder, type EncoderOptions } from "./codec/encoder.ts";
export type { CodecOptions, FrameKind } from "./codec/frame.ts";
export { DecoderStream, EncoderStream } from "./codec/web-streams.ts";
