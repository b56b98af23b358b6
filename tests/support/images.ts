import wabt from "wabt";
import { packImage } from "../../flash-image/image.ts";
import { sRecordLines } from "../../flash-image/s-records.ts";

const { parseWat } = await wabt();

/** A main image that does next to nothing. `bodies` gives functions other instructions, and `extra` adds fields. */
export function tinyImage({ bodies = {}, extra = "", label = {} } = {}) {
  const signatures = {
    start: [1, "i32.const 0"],
    tick: [1],
    serialReceive: [2, "i32.const 1"],
    serialTransmit: [1, "i32.const -1"],
    serialState: [1, "i32.const 0"],
    audSample: [2, "i32.const 7"],
    pcmSample: [2, "i32.const 0"],
    nibbleTransmit: [2, "i32.const 0"],
    nibbleReceive: [2],
  };
  const functions = Object.entries(signatures).map(([name, [count, result = ""]]) => {
    const body = bodies[name] ?? (name === "tick" ? "(call $write (i32.const 4) (i32.const 0))" : result);
    return `(func (export "${name}") (param ${"i32 ".repeat(count)}) ${result && "(result i32)"} ${body})`;
  });
  const text = `(module (import "hal" "writeRegister" (func $write (param i32 i32))) ${extra} ${functions.join("\n")})`;
  return packImage("main", parseWat("tiny.wat", text).toBinary({}).buffer, label);
}

/** Gives PROG, pastes `text`, and returns all that the port prints. */
export function program(board, text, { command = "PROG", port = board.com1 } = {}) {
  port.read();
  for (const part of [`${command}\r`, text]) {
    port.write(part);
    do board.run(1);
    while (!port.idle);
  }
  return port.read();
}

export function recordsText(image) {
  return `${sRecordLines(image).join("\r\n")}\r\n`;
}

class PowerCut extends Error {}

/**
 * Runs `work` with the power failing during flash operation number `cutAt`, and returns whether it came to that.
 * That operation changes each bit with the chance `progress`: 0 is not at all, and 1 is wholly.
 */
export function withPowerCut(board, cutAt, progress, random, work) {
  const { flash } = board;
  let count = 0;
  for (const name of ["program", "erase"]) {
    const operate = flash[name].bind(flash);
    flash[name] = (address, word) => {
      if (count++ !== cutAt) return operate(address, word);
      const [start, length] = name === "program" ? [address, 2] : [address & ~0x7fff, 0x8000];
      const before = flash.bytes.slice(start, start + length);
      operate(address, word);
      before.forEach((byte, i) => {
        const changed = byte ^ flash.bytes[start + i];
        for (let bit = 1; bit <= changed; bit *= 2)
          if (changed & bit && random.uniform() >= progress) flash.bytes[start + i] ^= bit;
      });
      throw new PowerCut();
    };
  }
  try {
    work();
    return false;
  } catch (error) {
    if (error instanceof PowerCut) return true;
    throw error;
  }
}
