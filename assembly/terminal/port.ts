import { BYTE_QUEUE_HEADER_BYTES, ByteQueue } from "../base/byte-queue";
import { LF } from "../base/characters";
import { LINE_BYTES, Line } from "../base/line";
import { endLine, print, printDecimal, printTo } from "../base/print";
import { isOn, Setting } from "../base/settings";

export const PORT_COUNT = 3;
export const COM1 = 0;
export const COM2 = 1;
export const COM3 = 2;
export const NO_PORT = -1;

const OUTPUT_BYTES = 4096;
/** A command starts only when its port has room for the longest reply that is printed in one go. */
export const REPLY_BYTES = 2560;
/** And a job takes a step only with this much room. */
export const STEP_BYTES = 512;

const FIELD_BYTES = 48;
const PORT_BYTES = FIELD_BYTES + LINE_BYTES + BYTE_QUEUE_HEADER_BYTES + OUTPUT_BYTES;

/** The rest of a long command. It is called once a millisecond, and returns whether it has finished. */
export type Job = (port: Port) => bool;

/** One command port. Its line and its output queue follow its fields. */
@unmanaged
export class Port {
  id: i32;
  job: Job | null;
  /** A job's own variables. */
  cursor: i32;
  remaining: i32;
  /** Turns for which the line has been put off. */
  retries: i32;
  /** The line is complete, and waiting to run or running. */
  hasLine: bool;
  /** The running command keeps the other ports' commands waiting. */
  exclusive: bool;
  /** The running command keeps the watchdog waiting too. */
  starving: bool;

  line(): Line {
    return changetype<Line>(changetype<usize>(this) + FIELD_BYTES);
  }

  output(): ByteQueue {
    return changetype<ByteQueue>(changetype<usize>(this) + FIELD_BYTES + LINE_BYTES);
  }

  /** Sends what is printed from now on to this port. */
  select(): void {
    printTo(this.output());
  }

  /** As `select`, for a line that nobody just asked for and that must not land after a prompt. */
  selectFreshLine(): void {
    this.select();
    if (this.output().newest !== LF) endLine();
  }

  prompt(): void {
    if (!isOn(Setting.Prompt + this.id)) return;
    print("COM");
    printDecimal(this.id + 1);
    print(": ");
  }
}

const ports = memory.data(PORT_COUNT * PORT_BYTES, 4);

export function portAt(id: i32): Port {
  return changetype<Port>(ports + PORT_BYTES * id);
}

for (let id = 0; id < PORT_COUNT; id++) {
  portAt(id).id = id;
  ByteQueue.at(changetype<usize>(portAt(id).output()), OUTPUT_BYTES).newest = LF;
}
