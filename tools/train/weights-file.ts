import { table, writeTableFile } from "../tables/table-file.ts";
import type { Autoencoder } from "./autoencoder.ts";

export function writeWeights(path: string, command: string, model: Autoencoder): void {
  writeTableFile(path, command, [
    table("Turns a frame's features into its latents.", "ENCODER_NETWORK", "i8", model.encoder.packed()),
    table("Guesses a lost frame's latents from the last code.", "CONCEALER_NETWORK", "i8", model.concealer.packed()),
    table("Turns two frames' codes into the two shapes between them.", "DECODER_NETWORK", "i8", model.decoder.packed()),
  ]);
}
