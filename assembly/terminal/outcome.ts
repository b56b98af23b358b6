import { beginReply, endLine, printWord } from "../base/print";

/** How a command line ended. All but the first two are errors, after which nothing has changed. */
export enum Outcome {
  Done,
  /** There is no room for the line's result yet: run it again next turn. */
  Retry,
  Command,
  Param,
  Mode,
  Overflow,
  Flash,
  Data,
}

export function printError(outcome: Outcome): void {
  beginReply("ERR ");
  printWord("COMMAND PARAM MODE OVERFLOW FLASH DATA", outcome - Outcome.Command);
  endLine();
}
