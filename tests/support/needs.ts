import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { findTool } from "../../host/node/find-tool.ts";
import { PROJECT_ROOT } from "../../tools/build/compile.ts";

export const SPEECH_FOLDER = process.env.FAA20_SPEECH ?? join(PROJECT_ROOT, "../shared/speech");

export const SPEECH = {
  met: existsSync(join(SPEECH_FOLDER, "dev")),
  what: "recorded speech (set FAA20_SPEECH to a folder with dev/*.wav)",
};

export function tool(name, debianPackage = name) {
  return { met: findTool(name) !== undefined, what: `${name} (apt-get install ${debianPackage})` };
}

export const ARM_EMULATOR = {
  met: ["arm-none-eabi-gcc", "qemu-system-arm", "make"].every(findTool),
  what: "the Arm compiler and QEMU (apt-get install gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm make)",
};

/** Full paths of the held-out speech files, sorted: women first, then men. */
export function devSpeech() {
  const folder = join(SPEECH_FOLDER, "dev");
  return readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
}

/** `needs(test, SPEECH, tool("sox"))("name", body)`: a test that is skipped if something is missing, or fails in CI. */
export function needs(test, ...requirements) {
  const missing = requirements.filter(({ met }) => !met).map(({ what }) => what);
  if (missing.length === 0) return test;
  const reason = `needs ${missing.join(" and ")}`;
  return (name, body) => {
    if (process.env.CI === "true") {
      return test(name, () => {
        throw new Error(reason);
      });
    }
    console.log(`SKIPPED: ${reason}`);
    test.skip(name, body);
  };
}
