// What `faa20 bench` measures for each target. `--json` prints these objects.

import { cpus } from "node:os";
import type { Variant } from "../build/compile.ts";
import { hasCodec2 } from "../quality/coders.ts";
import { type Codec2Costs, Codec2Timer } from "./codec2.ts";
import { countCodec } from "./cortex-m4.ts";
import type { CodecCosts, Summary } from "./costs.ts";
import { compilerVersion, type Footprint, requireEmulator } from "./emulator.ts";
import { codecTrial, runTrials } from "./host.ts";
import { StageClock } from "./stage-clock.ts";

/** Told what share of the work is done. */
export type OnProgress = (share: number) => void;

export interface HostResults {
  target: "host";
  unit: "microseconds";
  machine: string;
  frames: number;
  codec: Record<Variant, CodecCosts>;
  /** Both are null where c2enc is not installed. */
  codec2: Codec2Costs | null;
  ratioToCodec2: Record<Variant, number> | null;
}

type OnChip<Costs> = Costs & Footprint & { shareOfClock: Summary };

export interface CortexM4Results {
  target: "cortex-m4";
  unit: "instructions";
  compiler: string;
  frames: number;
  codec: OnChip<CodecCosts>;
}

/** Of the original board's 122.88 MHz DSP, in 20 ms. */
const CYCLES_PER_FRAME = 2_457_600;

function ratio(part: number, whole: number): number {
  return Number((part / whole).toFixed(4));
}

export async function benchHost(frames: Int16Array[], onProgress: OnProgress): Promise<HostResults> {
  const clock = new StageClock();
  const rival = hasCodec2() ? new Codec2Timer(frames) : undefined;
  const [simd, portable] = await runTrials(
    [codecTrial("simd", frames, clock), codecTrial("portable", frames, clock)],
    (share) => {
      rival?.round();
      onProgress(share);
    },
  );
  const codec2 = rival?.costs() ?? null;
  return {
    target: "host",
    unit: "microseconds",
    machine: `${cpus()[0]?.model.trim() ?? process.arch}, Node ${process.versions.node}`,
    frames: frames.length,
    codec: { simd, portable },
    codec2,
    ratioToCodec2: codec2 && {
      simd: ratio(simd.total.mean, codec2.total.mean),
      portable: ratio(portable.total.mean, codec2.total.mean),
    },
  };
}

function withShare<Costs extends Footprint & { total: Summary }>(costs: Costs): OnChip<Costs> {
  const [mean, p99, worst] = Object.values(costs.total).map((count) => ratio(count, CYCLES_PER_FRAME));
  return { ...costs, shareOfClock: { mean, p99, worst } };
}

export async function benchCortexM4(frames: Int16Array[]): Promise<CortexM4Results> {
  requireEmulator();
  return {
    target: "cortex-m4",
    unit: "instructions",
    compiler: await compilerVersion(),
    frames: frames.length,
    codec: withShare(await countCodec(frames)),
  };
}
