import { Bytes } from "../dsp/views";
import { FRAME_BITS, FRAME_BYTES, SURE_ONE } from "./interface";

/** Turns a packed frame, first bit on top, into one sure soft decision a byte. */
export function softenFrame(frame: Bytes, soft: Bytes): void {
  for (let bit = 0; bit < FRAME_BITS; bit++) soft[bit] = ((frame[bit >> 3] >> (7 - (bit & 7))) & 1) * SURE_ONE;
}

/** Slices soft decisions into a packed frame. */
export function hardenFrame(soft: Bytes, frame: Bytes): void {
  for (let byte = 0; byte < FRAME_BYTES; byte++) {
    let packed = 0;
    for (let bit = 0; bit < 8; bit++) packed = (packed << 1) | ((soft[8 * byte + bit] >> 3) & 1);
    frame[byte] = packed;
  }
}
