import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { scratchFolder } from "../../support/cli.ts";

const PATIENCE_MS = 120_000;

class Terminal {
  #received = "";

  constructor(socket) {
    this.socket = socket;
    socket.setEncoding("latin1").on("data", (text) => {
      this.#received += text;
    });
  }

  /** Takes all that has come, up to the end of the first match. */
  async until(pattern) {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    while (!pattern.test(this.#received)) {
      await once(this.socket, "data", { signal }).catch(() => {
        throw new Error(`no ${pattern} in: ${this.#received.slice(-300)}`);
      });
    }
    const match = pattern.exec(this.#received);
    const text = this.#received.slice(0, match.index + match[0].length);
    this.#received = this.#received.slice(text.length);
    return text;
  }

  async command(line) {
    this.socket.write(`${line}\r`);
    return (await this.until(/(COM\d|BOOT): /)).match(/^> .*/gm) ?? [];
  }
}

/** Boots a program in QEMU at 125 million instructions a simulated second, with a terminal on its first two UARTs. */
export async function bootChip(file, machine = "netduinoplus2") {
  const paths = ["com1", "com2"].map((name) => join(scratchFolder(), name));
  const servers = paths.map((path) => createServer().listen(path).unref());
  const options = ["-machine", machine, "-display", "none", "-icount", "shift=3,sleep=off", "-kernel", file];
  const qemu = spawn("qemu-system-arm", [...options, ...paths.flatMap((path) => ["-serial", `unix:${path}`])]);
  const stop = () => qemu.kill();
  process.once("exit", stop);
  const [com1, com2] = await Promise.all(
    servers.map(async (server) => new Terminal((await once(server, "connection"))[0])),
  );
  return { com1, com2, stop };
}

function vectorLines(kind, fields) {
  const hex = (value) => value.toString(16).toUpperCase().padStart(4, "0");
  return fields.map((data, sequence) => {
    const body = `${kind}0${hex(sequence)}${data.toUpperCase()}`;
    return `${body}${hex(Buffer.from(body).reduce((sum, code) => sum + code, 0))}\r\n`;
  });
}

/** The test-vector procedure: `lines` go in by COM1, and the data of the `count` lines that COM2 sends comes back. */
async function runVectors({ com1, com2 }, flow, lines, count) {
  for (const line of ["OPMODE TEST", "MIX OFF", "ROUTE OFF", ...flow, "TEST BITEXACT ON"]) await com1.command(line);
  com1.socket.write(lines.join(""));
  const fields = [];
  while (fields.length < count) fields.push(/[LC]00.{4}(\w+).{4}\r\n$/.exec(await com2.until(/[LC]00\w+\r\n/))[1]);
  await com1.command("TEST BITEXACT OFF");
  return Buffer.from(fields.join(""), "hex");
}

export function encodeVectors(chip, rawSpeech) {
  const lines = vectorLines("L0", Buffer.from(rawSpeech).swap16().toString("hex").match(/.{80}/g));
  return runVectors(chip, ["MIX VOC COM 7FFF", "ROUTE COM VOC"], lines, lines.length / 8);
}

export async function decodeVectors(chip, frames) {
  const lines = vectorLines("C0", frames.toString("hex").match(/.{24}/g));
  return (await runVectors(chip, ["ROUTE VOC COM", "MIX COM VOC 7FFF"], lines, 8 * lines.length)).swap16();
}
