// The conformance vectors. Each is a command of `faa20`, with its input and the output that it must give.

import { join } from "node:path";
import { PROJECT_ROOT } from "../build/compile.ts";

export const VECTOR_FOLDER = join(PROJECT_ROOT, "conformance");

export type Vector = [command: "encode" | "decode" | "channel", input: string, output: string, ...options: string[]];

/** These only make inputs for the decoder's vectors. */
export const DAMAGE: Vector[] = [
  ["channel", "speech.bit", "soft.faa", "--snr", "1.3", "--loss", "0.1"],
  ["channel", "signals.bit", "errors.bit", "--ber", "0.07"],
];

export const ENCODER_VECTORS: Vector[] = [
  ["encode", "speech.wav", "speech.bit"],
  ["encode", "speech.wav", "truncated.bit", "--truncated"],
  ["encode", "signals.wav", "signals.bit", "--dtx"],
];

export const DECODER_VECTORS: Vector[] = [
  ["decode", "speech.bit", "speech.raw"],
  ["decode", "truncated.bit", "truncated.raw", "--truncated"],
  ["decode", "signals.bit", "signals.raw"],
  ["decode", "soft.faa", "soft.raw"],
  ["decode", "errors.bit", "errors.raw"],
  ["decode", "garbage.bit", "garbage.raw"],
];
