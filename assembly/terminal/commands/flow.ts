// MIX and ROUTE, and the ranges of GAM and TONE.

import { atEnd, INVALID, takeChoice, takeWord } from "../../base/arguments";
import { beginReply, endLine, print, printHex, printWord } from "../../base/print";
import {
  clearMixer,
  LINEAR_PORTS,
  mixSlot,
  PACKET_PORTS,
  PacketPort,
  Setting,
  settings,
  UNITY_WEIGHT,
} from "../../base/settings";
import { hasInputs, isConnected } from "../../voice/mixer";
import { Command } from "../command";
import { Outcome } from "../outcome";
import { Port } from "../port";

export const LINEAR_PORT_NAMES = "AUD PCM VOC COM TON";

/** -36 dB and +21 dB. */
const MIN_GAIN_Q12 = 0x0041;
const MAX_GAIN_Q12 = 0xb386;
const MAX_TONE_HZ = 4000;

export function isGain(gainQ12: i32, _index: i32): bool {
  return gainQ12 === 0 || (gainQ12 >= MIN_GAIN_Q12 && gainQ12 <= MAX_GAIN_Q12);
}

export function isToneFrequency(hz: i32, _index: i32): bool {
  return hz <= MAX_TONE_HZ;
}

export function isWeight(weightQ15: i32, _index: i32): bool {
  return weightQ15 <= UNITY_WEIGHT;
}

function beginMixLine(output: i32): void {
  beginReply("MIX ");
  printWord(LINEAR_PORT_NAMES, output);
}

function printPath(output: i32, input: i32): void {
  beginMixLine(output);
  print(" <- ");
  printWord(LINEAR_PORT_NAMES, input);
  print(" (0x");
  printHex(settings[mixSlot(output, input)], 4);
  print(")");
  endLine();
}

/** A path's part of the listing: its line if it is connected, or for an output's first path, the OFF line. */
export function printMixLines(path: i32, _command: Command): void {
  const output = path / LINEAR_PORTS;
  const input = path % LINEAR_PORTS;
  if (isConnected(output, input)) printPath(output, input);
  else if (input === 0 && !hasInputs(output)) {
    beginMixLine(output);
    print(" -- OFF");
    endLine();
  }
}

function runMixPath(command: Command, output: i32, input: i32): Outcome {
  if (!atEnd()) {
    const weight = command.takeValue(0);
    if (weight === INVALID) return Outcome.Param;
    settings[mixSlot(output, input)] = weight;
  }
  printPath(output, input);
  return Outcome.Done;
}

export function runMix(_port: Port, command: Command): Outcome {
  const output = takeChoice(LINEAR_PORT_NAMES);
  const input = takeChoice(LINEAR_PORT_NAMES);
  if (input !== INVALID) return runMixPath(command, output, input);
  const clear = takeWord("OFF");
  if (!atEnd()) return Outcome.Param;
  if (output === INVALID) {
    if (clear) clearMixer();
    command.printAll();
    return Outcome.Done;
  }
  for (let source = 0; clear && source < LINEAR_PORTS; source++) settings[mixSlot(output, source)] = 0;
  for (let source = 0; source < LINEAR_PORTS; source++) command.printSlot(LINEAR_PORTS * output + source);
  return Outcome.Done;
}

export function printRoute(output: i32, command: Command): void {
  const source = settings[Setting.Route + output];
  command.printLabel(output);
  print(source === PacketPort.Off ? " -- " : " <- ");
  printWord("VOC NIB COM OFF", source);
  endLine();
}

export function runRoute(_port: Port, command: Command): Outcome {
  if (takeWord("OFF")) {
    if (!atEnd()) return Outcome.Param;
    for (let output = 0; output < PACKET_PORTS; output++) settings[Setting.Route + output] = PacketPort.Off;
  }
  return command.queryOrSet();
}
