// `npm run build [-- MODULE...]`: builds every module, or those named, and the bundles.

import { build } from "./build.ts";
import { moduleSpec } from "./build-module.ts";
import { MODULES } from "./modules.ts";

try {
  const names = process.argv.slice(2);
  await build(names.length > 0 ? names.map(moduleSpec) : MODULES);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
