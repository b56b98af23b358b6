import type { Command } from "commander";

export interface Subcommand {
  name: string;
  summary: string;
  /** Loaded only when called, to keep start-up short. `define` adds the arguments, options, examples and action. */
  load(): Promise<{ define(command: Command): void }>;
}

export const SUBCOMMANDS: Subcommand[] = [
  // { name: "encode", summary: "code speech at 4800 bit/s", load: () => import("./commands/encode.ts") },
];
