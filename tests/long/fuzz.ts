// `npm run fuzz [-- COUNT [SEED [PARSER]]]`: the fuzzers of the test suite, at a million inputs each.

import { FUZZERS } from "../support/fuzz.ts";

const [count = 1_000_000, seed = 2, only = ""] = process.argv.slice(2);
for (const [name, fuzz] of Object.entries(FUZZERS).filter(([name]) => name.includes(only))) {
  const before = process.cpuUsage();
  fuzz(Number(count), Number(seed));
  console.log(`${count} ${name}: no trap and no hang (${(process.cpuUsage(before).user / 1e6).toFixed(1)} s)`);
}
