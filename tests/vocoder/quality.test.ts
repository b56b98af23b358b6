// The floors under the STOI column of docs/quality.md.

import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { succeed } from "../support/cli.ts";
import { needs, SPEECH, SPEECH_FOLDER, tool } from "../support/needs.ts";

const FLOORS = {
  clean: 0.935,
  "ber-2": 0.915,
  "ber-5": 0.87,
  "loss-5": 0.915,
  truncated: 0.915,
  "band-limited": 0.865,
  quiet: 0.93,
  tandem: 0.91,
};

needs(
  test,
  SPEECH,
  tool("c2enc", "codec2"),
)("held-out speech is as clear as promised in every condition", () => {
  const { conditions } = JSON.parse(succeed(["quality", join(SPEECH_FOLDER, "dev"), "--json"]).stdout);
  const scores = Object.fromEntries(conditions.map((condition) => [condition.id, condition]));
  for (const [id, floor] of Object.entries(FLOORS)) assert.ok(scores[id].stoi >= floor, `${id}: ${scores[id].stoi}`);
  assert.ok(scores["soft-5"].stoi > scores["ber-5"].stoi + 0.005);
  assert.ok(scores["engine-noise"].stoi >= scores["engine-noise"].codec2);
});

test.run();
