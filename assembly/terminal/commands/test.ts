// TEST: hands each form to its tool.

import { atEnd, INVALID, takeChoice, takeWord } from "../../base/arguments";
import { inMode, isOn, Mode, Setting, settings } from "../../base/settings";
import { restartPcmPattern } from "../../ports/linear-ports";
import { Command } from "../command";
import { Outcome } from "../outcome";
import { Port } from "../port";
import { monitorOn } from "../remote";
import { enterBitExact, hasVectorOutput, leaveBitExact } from "../vectors";
import { beginHardwareTests, HARDWARE_TEST_NAMES } from "./hardware-tests";
import { beginSweep, beginToneSearch } from "./spectrum";

function switchBitExact(port: Port, on: bool): Outcome {
  if (!on) leaveBitExact();
  else if (!inMode(Mode.Test)) return Outcome.Mode;
  else if (hasVectorOutput()) return Outcome.Retry;
  else enterBitExact(port);
  return Outcome.Done;
}

function runSwitch(port: Port, command: Command, index: i32): Outcome {
  const slot = Setting.BitExact + index;
  if (!atEnd()) {
    const value = command.takeValue(index);
    if (value === INVALID) return Outcome.Param;
    const outcome = slot === Setting.BitExact ? switchBitExact(port, value !== 0) : Outcome.Done;
    if (outcome !== Outcome.Done) return outcome;
    if (slot === Setting.MonitorCom3 && value !== 0 && !monitorOn(port)) return Outcome.Mode;
    if (slot === Setting.PcmPattern && !isOn(slot)) restartPcmPattern();
    settings[slot] = value;
  }
  command.printSlot(index);
  return Outcome.Done;
}

export function runTest(port: Port, command: Command): Outcome {
  const index = takeChoice("BITEXACT COM3 NTX PTX");
  if (index !== INVALID) return runSwitch(port, command, index);
  const hardwareTest = takeChoice(HARDWARE_TEST_NAMES);
  if (hardwareTest !== INVALID) return beginHardwareTests(port, hardwareTest);
  const analysis = takeChoice("SWEEP TONE");
  if (analysis === INVALID) return command.queryOrSet();
  if (analysis === 0) takeWord("B");
  if (!atEnd()) return Outcome.Param;
  if (analysis === 0) beginSweep(port);
  else beginToneSearch(port);
  return Outcome.Done;
}
