import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import { PROJECT_ROOT } from "./compile.ts";
import type { ModuleSpec } from "./modules.ts";

const RECIPE = [
  "asconfig.json",
  "tools/build/compile.ts",
  "tools/build/optimise.ts",
  "tools/build/budget.ts",
  "tools/build/build-module.ts",
  "node_modules/assemblyscript/package.json",
  "node_modules/binaryen/package.json",
];

function read(file: string): string {
  return readFileSync(resolve(PROJECT_ROOT, file), "utf8");
}

function addWithImports(file: string, files: Set<string>): void {
  if (files.has(file)) return;
  files.add(file);
  for (const [, target] of read(file).matchAll(/\b(?:from|import) "(\.[^"]*)"/g)) {
    const stem = posix.join(posix.dirname(file), target.replace(/\.ts$/, ""));
    const found = [`${stem}.ts`, `${stem}/index.ts`].find((name) => existsSync(resolve(PROJECT_ROOT, name)));
    if (found) addWithImports(found, files);
  }
}

/** A hash of everything that decides a module's bytes: its sources, its options and the tools. */
export function fingerprint(spec: ModuleSpec): string {
  const files = new Set(RECIPE);
  for (const entry of [spec.entry, ...(spec.options ?? [])]) if (entry.endsWith(".ts")) addWithImports(entry, files);
  const hash = createHash("sha256").update(JSON.stringify(spec));
  for (const file of files) hash.update(`\0${file}\0`).update(read(file));
  return hash.digest("hex");
}
