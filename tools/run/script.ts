import type { ByteReader } from "../../host/audio/byte-reader.ts";
import type { SerialPort } from "../../host/board/serial-port.ts";
import { type NumberedLine, readLines } from "../../host/node/line-input.ts";
import { warn } from "../cli/frame.ts";
import type { Attachment } from "./session.ts";

const ESC = "\x1b";
const MAX_WARNINGS = 10;
const ERROR_REPLY = /(?:^|: )> (ERR [A-Z]+)\r/m;

/** Types lines on a port, each once the board has dealt with the last, and says which of them drew an error. */
export class Script implements Attachment {
  readonly #port: SerialPort;
  readonly #name: string;
  readonly #batches: AsyncGenerator<NumberedLine[]>;
  readonly #waitsForLines: boolean;
  /** The lines in hand, last first. */
  #lines: NumberedLine[] = [];
  #fetching?: Promise<void>;
  #failure?: Error;
  #ended = false;
  #typed?: NumberedLine;
  #heard = "";
  #warnings = 0;

  /** With `waitsForLines`, simulated time stands still until the next line has arrived. */
  constructor(port: SerialPort, reader: ByteReader, waitsForLines: boolean) {
    this.#port = port;
    this.#name = reader.name;
    this.#batches = readLines(reader);
    this.#waitsForLines = waitsForLines;
    port.onByte = (byte) => this.#hear(byte);
  }

  /** Whether it has ended without a single line. */
  get wasEmpty(): boolean {
    return this.#ended && !this.#typed;
  }

  async prepare(): Promise<void> {
    if (this.#needsLines()) this.#fetching ??= this.#fetch();
    if (this.#waitsForLines && this.#port.idle) await this.#fetching;
    if (this.#failure) throw this.#failure;
  }

  step(): boolean {
    const port = this.#port;
    if (!port.idle) return true;
    if (this.#lines.length === 0) return this.#ended || !this.#waitsForLines;
    if (port.looping) port.write(ESC);
    else {
      this.#typed = this.#lines.pop();
      port.write(`${this.#typed?.text}\r`);
    }
    return true;
  }

  hasInput(): boolean {
    return !this.#ended || !this.#port.idle;
  }

  #needsLines(): boolean {
    return this.#lines.length === 0 && !this.#ended;
  }

  async #fetch(): Promise<void> {
    try {
      const batch = await this.#batches.next();
      if (batch.done) this.#ended = true;
      else this.#lines = batch.value.reverse();
    } catch (error) {
      this.#failure = error as Error;
    }
    this.#fetching = undefined;
  }

  #hear(byte: number): void {
    if (byte !== 10) {
      this.#heard += String.fromCharCode(byte);
      return;
    }
    const error = ERROR_REPLY.exec(this.#heard)?.[1];
    this.#heard = "";
    if (!error || !this.#typed || ++this.#warnings > MAX_WARNINGS) return;
    const more = this.#warnings === MAX_WARNINGS ? "; later errors are not reported" : "";
    warn(`${this.#name}: line ${this.#typed.number} drew ${error}${more}`);
  }
}
