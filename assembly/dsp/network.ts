// Runs a small neural network whose layers each read a stretch of all the values so far and append their own.

import { dense } from "./dense";
import { fftSpare } from "./fft";
import { Shorts } from "./views";

/** The caller puts the inputs here. It borrows the FFT's memory, which holds 1024 values. */
export const networkValues = changetype<Shorts>(changetype<usize>(fftSpare));

const HEADER_BYTES: usize = 8;

/**
 * Each layer is four 16-bit words (the first value that it reads, the first that it writes, how many it writes, the
 * floor under them) and then what `dense` takes. It reads up to where it writes. Four zero words end the network.
 * Returns the last layer's values.
 */
export function runNetwork(network: usize): Shorts {
  let to = 0;
  for (let header = changetype<Shorts>(network); header[2] !== 0; ) {
    const from = header[0];
    to = header[1];
    const weights = header.address() + HEADER_BYTES;
    const next = dense(weights, networkValues.from(from), to - from, networkValues.from(to), header[2], header[3]);
    header = changetype<Shorts>(next);
  }
  return networkValues.from(to);
}
