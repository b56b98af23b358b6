import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PROJECT_ROOT } from "../../../tools/build/compile.ts";
import { runFile } from "../../../tools/test/run-file.ts";
import { scratchFolder } from "../../support/cli.ts";

const url = (path) => JSON.stringify(pathToFileURL(join(PROJECT_ROOT, path)));

async function run(body, CI = "") {
  const file = join(scratchFolder(), "probe.mts");
  writeFileSync(
    file,
    `import { test } from ${url("node_modules/uvu/dist/index.mjs")};
     import { needs, tool } from ${url("tests/support/needs.ts")};
     ${body}`,
  );
  const { passed, failed, skipped, output } = await runFile(file, { ...process.env, CI });
  return { counts: [passed, failed, skipped], output };
}

test("passes and failures are counted one by one", async () => {
  const { counts } = await run(`test("a", () => {}); for (const n of "bc") test(n, () => { throw n; }); test.run();`);
  assert.equal(counts, [1, 2, 0]);
});

test("a file that runs no test, or leaves early, fails", async () => {
  assert.equal((await run(`test("a", () => {});`)).counts, [0, 1, 0]);
  assert.equal((await run(`test("a", () => process.exit(0)); test.run();`)).counts, [0, 1, 0]);
});

test("a missing tool skips a test by name, but fails it in CI", async () => {
  const body = `needs(test, tool("no-such-tool"))("a", () => {}); test.run();`;
  const { counts, output } = await run(body);
  assert.equal(counts, [0, 0, 1]);
  assert.match(output, "apt-get install no-such-tool");
  assert.equal((await run(body, "true")).counts, [0, 1, 0]);
});

test.run();
