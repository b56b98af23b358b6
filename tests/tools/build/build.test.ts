import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { buildModule, makeModule, moduleSpec } from "../../../tools/build/build-module.ts";
import { PROJECT_ROOT } from "../../../tools/build/compile.ts";
import { fingerprint } from "../../../tools/build/fingerprint.ts";
import { scratchFolder } from "../../support/cli.ts";

function specOf(source, more = {}) {
  const entry = join(scratchFolder(), "probe.ts");
  writeFileSync(entry, source);
  const budget = { bytes: 50, pages: 1, importsFrom: ["hal"] };
  return { name: "probe", entry: relative(PROJECT_ROOT, entry), variant: "portable", budget, ...more };
}

const refusal = (spec) => makeModule(spec).then(assert.unreachable, (error) => error.message);

test("a module that breaks its budget fails the build, with every reason", async () => {
  const message = await refusal(
    specOf(`
      @external("env", "now") declare function now(): f64;
      @external("hal", "allowed") declare function allowed(): void;
      export function big(): usize { allowed(); return memory.data(70000) + memory.grow(<i32>now()); }`),
  );
  for (const reason of [/bytes, of 50 allowed/, /2 pages/, /grows its memory/, /uses f64/, /imports env\.now/]) {
    assert.match(message, reason);
  }
  assert.not.match(message, /hal\.allowed/);
});

test("a portable module may use nothing past the MVP", async () => {
  const simd = specOf("export function f(): void { v128.store(0, v128.load(16)); }", { options: ["--enable", "simd"] });
  assert.match(await refusal(simd), /not a valid portable module/);
});

test("building again gives the same bytes", async () => {
  const spec = moduleSpec("codec-simd");
  assert.ok(Buffer.from(await makeModule(spec)).equals(await buildModule(spec)));
});

test("the cache key follows imported files and options", () => {
  const spec = specOf('export { a } from "./other";');
  const other = join(PROJECT_ROOT, spec.entry, "../other.ts");
  writeFileSync(other, "export const a = 1;");
  const before = fingerprint(spec);
  assert.is(fingerprint(spec), before);
  assert.is.not(fingerprint({ ...spec, variant: "simd" }), before);
  writeFileSync(other, "export const a = 2;");
  assert.is.not(fingerprint(spec), before);
});

test.run();
