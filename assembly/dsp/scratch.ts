import { Floats } from "./views";

export const SCRATCH_FLOATS: i32 = 228;

/** Memory that a transform leaves alone, for use within one call of the encoder or of the decoder. */
export const scratch = changetype<Floats>(memory.data(4 * SCRATCH_FLOATS, 16));
