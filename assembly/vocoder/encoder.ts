import { Bytes, Shorts } from "../dsp/views";
import { ENCODE_SILENCE, FRAME_BYTES, FrameKind } from "./interface";

/** Size of the 16-byte-aligned memory that holds all of an encoder's state. */
export const ENCODER_BYTES: i32 = 16;

// Interface only: the body is a stand-in that decimates, until the coder's stages exist.
@unmanaged
export class Encoder {
  /** Whether the last frame was judged to be voice. */
  heardVoice: bool;

  reset(): void {
    this.heardVoice = false;
  }

  /** Codes `window0 + window1` samples into one packed frame. */
  encode(samples: Shorts, window0: i32, window1: i32, flags: i32, frame: Bytes): FrameKind {
    const step = (window0 + window1) / FRAME_BYTES;
    for (let i = 0; i < FRAME_BYTES; i++) frame[i] = flags & ENCODE_SILENCE ? 0 : samples[i * step] >> 8;
    this.heardVoice = frame[0] !== 0;
    return FrameKind.Voice;
  }
}
