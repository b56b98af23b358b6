import type { Command } from "commander";

export interface Subcommand {
  name: string;
  summary: string;
  /** Loaded only when called, to keep start-up short. `define` adds the arguments, options, examples and action. */
  load(): Promise<{ define(command: Command): void }>;
}

export const SUBCOMMANDS: Subcommand[] = [
  { name: "encode", summary: "code speech at 4800 bit/s", load: () => import("./commands/encode.ts") },
  { name: "decode", summary: "turn coded speech back into audio", load: () => import("./commands/decode.ts") },
  { name: "channel", summary: "add bit errors and lost frames", load: () => import("./commands/channel.ts") },
  { name: "quality", summary: "score intelligibility (STOI)", load: () => import("./commands/quality.ts") },
  { name: "bench", summary: "measure the cost of each frame", load: () => import("./commands/bench.ts") },
];
