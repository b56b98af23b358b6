import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { DECODER_VECTORS, ENCODER_VECTORS, VECTOR_FOLDER } from "../../tools/conformance/vectors.ts";
import { succeed } from "../support/cli.ts";

for (const [command, input, output, ...options] of [...ENCODER_VECTORS, ...DECODER_VECTORS]) {
  test(`${input} gives ${output}, from both modules`, () => {
    for (const variant of [[], ["--portable"]]) {
      const { bytes } = succeed([command, join(VECTOR_FOLDER, input), "-", ...options, ...variant]);
      assert.ok(bytes.equals(readFileSync(join(VECTOR_FOLDER, output))));
    }
  });
}

test.run();
