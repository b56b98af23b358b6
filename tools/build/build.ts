import { buildModule } from "./build-module.ts";
import { bundleCli } from "./bundle.ts";
import { inParallel } from "./in-parallel.ts";
import { bundleLibrary } from "./library.ts";
import type { ModuleSpec } from "./modules.ts";
import { bundlePanel } from "./panel.ts";

/** Brings the given modules and the JavaScript bundles up to date. */
export async function build(modules: ModuleSpec[]): Promise<void> {
  await inParallel(modules, 2, buildModule);
  await Promise.all([bundleCli(), bundleLibrary(), bundlePanel()]);
}
