// What becomes of a byte that arrives on a command port.

import { LETTER_C, LETTER_L, upperCase } from "../base/characters";
import { ECHO_BYTES, Line } from "../base/line";
import { printCharacter } from "../base/print";
import { isOn, Setting } from "../base/settings";
import { LoadState, loadByte, loadState } from "../flash/loader";
import { isProbingSerial, takeProbeByte } from "./commands/loop-probes";
import { looping, playingPort, stopLooping } from "./commands/macro";
import { loadingPort } from "./commands/prog";
import { resetting } from "./commands/system";
import { Port } from "./port";
import { LineType, lineType, typeOf } from "./vectors";

export function awaitsDownload(port: Port): bool {
  return port.id === loadingPort && (loadState === LoadState.Receiving || loadState === LoadState.Failed);
}

function mayStartData(character: i32): bool {
  return upperCase(character) === LETTER_L || upperCase(character) === LETTER_C;
}

/** A data line is not echoed, so the echo of a first L or C waits for the character that tells. */
function echoesAmidVectors(line: Line, byte: i32): bool {
  const typed = line.length - line.indent();
  if (typed === 0) return !mayStartData(byte);
  if (typed > 1) return lineType(line) === LineType.Other;
  const first = line.characters()[line.length - 1];
  if (typeOf(first, byte) !== LineType.Other) return false;
  if (mayStartData(first)) printCharacter(first);
  return true;
}

/** Returns false if the port cannot take the byte yet. */
export function receiveByte(port: Port, byte: i32): bool {
  const line = port.line();
  if (isProbingSerial(port.id)) takeProbeByte(port.id, byte);
  else if (resetting || line.isFiller(byte)) return true;
  else if (port.id === playingPort && looping) {
    if (!stopLooping()) return false;
  } else if (port.output().room() < ECHO_BYTES || (port.hasLine && !awaitsDownload(port))) return false;
  else {
    port.select();
    if (port.hasLine) loadByte(byte);
    else {
      const echo = isOn(Setting.Echo + port.id) && (!isOn(Setting.BitExact) || echoesAmidVectors(line, byte));
      port.hasLine = line.edit(byte, echo);
    }
  }
  line.took(byte);
  return true;
}
