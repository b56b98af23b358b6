// The benchmark's results as text.

import { formatTable } from "../cli/table.ts";
import type { BoardCosts, CodecCosts, Summary } from "./costs.ts";
import type { Footprint } from "./emulator.ts";
import type { CortexM4Results, HostResults } from "./results.ts";

type Row = [label: string, summary: Summary | undefined];

/** "encodePitch" becomes "encode: pitch". */
function stageLabel(name: string): string {
  const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return `  ${words.replace(/^(en|de)code /, "$1code: ").replace(/\b(fec|gam)\b/, (word) => word.toUpperCase())}`;
}

function stageRows({ stages }: BoardCosts, names: string[]): Row[] {
  return names.map((name) => [stageLabel(name), stages[name]]);
}

function codecRows(costs: CodecCosts, stages: string[]): Row[] {
  return [
    ["Encode", costs.encode],
    ["Decode", costs.decode],
    ["Encode + decode", costs.total],
    ...stageRows(costs, stages),
  ];
}

function cells(summary: Summary | undefined, format: (cost: number) => string): string[] {
  return [summary?.mean, summary?.p99, summary?.worst].map((cost) => format(cost ?? 0));
}

function hostTable<Costs extends BoardCosts>(
  title: string,
  { simd, portable }: Record<"simd" | "portable", Costs>,
  rows: (costs: Costs, stages: string[]) => Row[],
): string {
  const [left, right] = [simd, portable].map((costs) => rows(costs, Object.keys(simd.stages)));
  const format = (cost: number): string => cost.toFixed(1);
  return formatTable([
    [title, "SIMD mean", "99%", "worst", "  portable mean", "99%", "worst"],
    ...left.map(([label, summary], i) => [label, ...cells(summary, format), ...cells(right[i][1], format)]),
  ]);
}

export function describeHost({ machine, frames, codec, codec2, ratioToCodec2 }: HostResults): string {
  const parts = [
    `Microseconds per 20 ms frame, over ${frames} frames of speech, on ${machine}`,
    hostTable("Codec alone", codec, codecRows),
  ];
  if (codec2 && ratioToCodec2) {
    const [encode, decode, total] = [codec2.encode, codec2.decode, codec2.total].map(({ mean }) => mean.toFixed(1));
    parts.push(
      `Codec 2 3200, native, mean: encode ${encode} + decode ${decode} = ${total}\n` +
        `Ratio to Codec 2: SIMD ${ratioToCodec2.simd.toFixed(2)}, portable ${ratioToCodec2.portable.toFixed(2)}`,
    );
  }
  return parts.join("\n\n");
}

function grouped(count: number): string {
  return Math.round(count).toLocaleString("en-US");
}

function cortexM4Table<Costs extends BoardCosts & Footprint & { shareOfClock: Summary }>(
  title: string,
  costs: Costs,
  rows: (costs: Costs, stages: string[]) => Row[],
): string {
  const table = formatTable([
    [title, "mean", "99%", "worst"],
    ...rows(costs, Object.keys(costs.stages)).map(([label, summary]) => [label, ...cells(summary, grouped)]),
    ["Share of 122.88 MHz", ...cells(costs.shareOfClock, (share) => `${(100 * share).toFixed(1)}%`)],
  ]);
  const [flash, ram, stack] = [costs.flashBytes, costs.ramBytes, costs.peakStackBytes].map(grouped);
  return `${table}\nBytes: flash ${flash}, static RAM ${ram}, peak stack ${stack}`;
}

export function describeCortexM4({ compiler, frames, codec }: CortexM4Results): string {
  return [
    `Instructions per 20 ms frame, over ${frames} frames of speech, on a Cortex-M4F in QEMU (${compiler})`,
    cortexM4Table("Codec alone", codec, codecRows),
    "These are instructions, not cycles; the shares take one instruction a cycle.",
  ].join("\n\n");
}
