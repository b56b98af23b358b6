import { test } from "uvu";
import { FUZZERS } from "../support/fuzz.ts";

for (const [name, fuzz] of Object.entries(FUZZERS))
  test(`4000 fuzzed ${name} cause no trap and no hang`, () => fuzz(4000, 1));

test.run();
