import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { RADIO_CALL_PATH } from "../../host/node/radio-call.ts";
import { PROJECT_ROOT } from "../../tools/build/compile.ts";
import { CLI, scratchFolder, succeed } from "../support/cli.ts";
import { examples, PAGES, promisedOutput, readPage } from "../support/examples.ts";

/** The other pages' shell examples need a serial port, a sound card or a cross-compiler, and have tests of their own. */
const PAGES_WITH_PLAIN_COMMANDS = ["README.md", "docs/files.md", "docs/vectors.md"];

const cwd = scratchFolder();
mkdirSync(join(cwd, "node_modules"));
symlinkSync(PROJECT_ROOT, join(cwd, "node_modules/faa20"), "junction");
copyFileSync(RADIO_CALL_PATH, join(cwd, "call.wav"));

for (const page of PAGES) {
  for (const [i, code] of examples(page, "js").entries()) {
    test(`example ${i + 1} of ${page} prints what it says`, () => {
      writeFileSync(join(cwd, "example.mjs"), code);
      const output = execFileSync(process.execPath, ["example.mjs"], { cwd, encoding: "utf8" });
      if (promisedOutput(code)) assert.is(output, promisedOutput(code));
    });
  }

  test(`the links of ${page} lead somewhere`, () => {
    const targets = [...readPage(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map((match) => match[1]);
    assert.equal(
      targets.filter((target) => !existsSync(join(PROJECT_ROOT, dirname(page), target))),
      [],
    );
  });
}

for (const page of PAGES_WITH_PLAIN_COMMANDS) {
  test(`the commands of ${page} work`, () => {
    const lines = examples(page, "sh").flatMap((block) => block.split("\n"));
    const commands = lines.filter((line) => /\bfaa20 (?!panel|bench)/.test(line));
    assert.ok(commands.length > 0);
    const script = [`faa20() { "${process.execPath}" "${CLI}" "$@"; }`, ...commands].join("\n");
    execFileSync("sh", ["-ec", script], { cwd, stdio: "pipe" });
  });
}

test("the README lists every page", () => {
  assert.equal(
    PAGES.slice(1).filter((page) => !readPage("README.md").includes(`(${page})`)),
    [],
  );
});

test("every subcommand's help has an example", () => {
  const subcommands = (help) => [...(help.split("\nCommands:\n")[1] ?? "").matchAll(/^ {2}(?!help|faa20)(\w[\w-]*)/gm)];
  const check = (path) => {
    const help = succeed([...path, "--help"]).stdout;
    if (path.length > 0) assert.match(help, new RegExp(`Examples?:\n.*faa20 ${path.join(" ")}`, "s"), path.join(" "));
    return 1 + subcommands(help).reduce((count, [, name]) => count + check([...path, name]), 0);
  };
  assert.ok(check([]) > 10);
});

test.run();
