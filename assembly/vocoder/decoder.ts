import { Bytes, Shorts } from "../dsp/views";
import { FRAME_BYTES, FrameKind } from "./interface";
import { hardenFrame } from "./soft-bits";

/** Size of the 16-byte-aligned memory that holds all of a decoder's state. */
export const DECODER_BYTES: i32 = 16;

const packed = changetype<Bytes>(memory.data(FRAME_BYTES));

// Interface only: the body is a stand-in that holds samples, until the coder's stages exist.
@unmanaged
export class Decoder {
  /** Bit errors that the FEC corrected in the last frame. */
  correctedErrors: i32;

  reset(): void {
    this.correctedErrors = 0;
  }

  /** Turns 96 soft decisions into `window0 + window1` samples. */
  decode(soft: Bytes, window0: i32, window1: i32, flags: i32, samples: Shorts): FrameKind {
    hardenFrame(soft, packed);
    const count = window0 + window1;
    for (let i = 0; i < count; i++) samples[i] = flags ? 0 : packed[(i * FRAME_BYTES) / count] << 8;
    return flags ? FrameKind.Lost : FrameKind.Voice;
  }
}
