import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Board } from "../../../host/board/board.ts";
import { scratchFolder, succeed } from "../../support/cli.ts";
import { ARM_EMULATOR, needs } from "../../support/needs.ts";
import { RADIO_CALL, rawBytes } from "../../support/wav-files.ts";
import { bootChip, decodeVectors, encodeVectors } from "./emulated-chip.ts";

const onChip = needs(test, ARM_EMULATOR);
const project = scratchFolder();
const built = (name) => join(project, "stm32f405", name);
let chip = null;

test.after(() => chip?.stop());

onChip("the exported folder builds an ELF, a BIN and a HEX for the chip's memory, with no warning and no heap", () => {
  succeed(["image", "export-c", project]);
  execFileSync("make", ["EXTRA=-Werror"], { cwd: built("") });
  const [stackTop, resetHandler] = new Uint32Array(new Uint8Array(readFileSync(built("faa20.bin"))).buffer, 0, 2);
  assert.ok(stackTop > 0x20000000 && stackTop <= 0x20020000 && resetHandler >> 20 === 0x080);
  assert.match(readFileSync(built("faa20.hex"), "utf8"), /^:020000040800F2/);
  assert.not.match(String(execFileSync("arm-none-eabi-nm", [built("faa20.elf")])), /malloc|sbrk/);
});

onChip("it boots with the banner of the host's board, and answers as that does", async () => {
  chip = await bootChip(built("faa20.elf"));
  const board = new Board({ switches: [1, 2] });
  assert.is(await chip.com1.until(/COM1: /), board.com1.read());
  assert.is(await chip.com2.until(/COM2: /), board.com2.read());
  for (const line of ["VERSION", "CFG", "?", "FLASH", "nonsense", "TEST LED"]) {
    assert.equal(await chip.com1.command(line), board.command(line));
  }
});

onChip("a tone passes through the vocoder and the nibble loop in real time, with no slip", async () => {
  for (const line of ["TONE 1000", "MIX VOC TON 5A9D", "MIX COM VOC 7FFF", "WAIT 500", "COUNT 0", "WAIT 1000"]) {
    await chip.com1.command(line);
  }
  const [, hertz, level] = /FREQ (\d+) Hz = (\S+)/.exec(await chip.com1.command("TEST TONE"));
  assert.ok(Math.abs(hertz - 1000) <= 10 && Math.abs(level) <= 1.5, `${hertz} Hz at ${level} dBm0`);
  for (const line of await chip.com1.command("COUNT")) assert.match(line, "SADD=0 SDROP=0 PADD=0 PDROP=0");
});

onChip("the test vectors, in by one USART and out by the other, equal Node's bits", async () => {
  const speech = rawBytes(RADIO_CALL.slice(0, 100 * 160));
  const frames = succeed(["encode", "-", "-"], { input: speech }).bytes;
  assert.ok((await encodeVectors(chip, speech)).equals(frames));
  assert.ok((await decodeVectors(chip, frames)).equals(succeed(["decode", "-", "-"], { input: frames }).bytes));
});

onChip("saved settings outlast a full sector and the watchdog's reset", async () => {
  for (let hertz = 1; hertz <= 12; hertz++) {
    await chip.com1.command(`TONE ${hertz}`);
    assert.equal(await chip.com1.command("CFG SAVE"), ["> CFG SAVE OK"]);
  }
  await chip.com1.command("TONE 99");
  await chip.com1.command("RESET");
  assert.not.match(await chip.com1.until(/Booting.*COM1: /s), "ERR");
  assert.equal(await chip.com1.command("TONE"), ["> TONE = 12 Hz"]);
});

onChip("DM stops at the memory that the chip has, and PROG is refused", async () => {
  assert.equal(await chip.com1.command("DM FFFF"), ["> ERR PARAM"]);
  chip.com1.socket.write("PROG\r");
  await chip.com1.until(/> ERR FLASH\r\n/);
});

test.run();
