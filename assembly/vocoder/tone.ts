// One or two steady tones, and the frame that carries them.

import { clampInt, exp2, log2, roundToInt } from "../dsp/fast-math";
import { Bytes } from "../dsp/views";
import { HEAD_LANE, HEAD_REST_BITS, putWord, TONE_MARK } from "./frame-layout";

/** Of the 128 head words with the tone mark only this one is used. The rest are kept for later kinds of frame. */
export const TONE_HEAD: i32 = (TONE_MARK << HEAD_REST_BITS) | 0x55;

const STEPS_PER_LEVEL: f32 = 4;
const TWIST_BITS: i32 = 5;
const MAX_TWIST: i32 = (1 << TWIST_BITS) - 1;
/** A full-scale sine. */
const MAX_LEVEL_STEP: i32 = 116;
const MAX_HZ: i32 = 4000;

/** The lower tone comes first; a single tone has no second. Powers are mean squares. */
@unmanaged
export class Tones {
  firstHz: i32;
  secondHz: i32;
  firstPower: f32;
  secondPower: f32;

  /** The level word has the first tone's level, and then how far the second's is above or below it. */
  write(frame: Bytes): void {
    const level = levelStep(this.firstPower);
    const twist =
      this.secondHz === 0 ? 0 : clampInt(levelStep(this.secondPower) - level + (MAX_TWIST + 1) / 2, 0, MAX_TWIST);
    putWord(frame, HEAD_LANE, TONE_HEAD);
    putWord(frame, 1, this.firstHz);
    putWord(frame, 2, this.secondHz);
    putWord(frame, 3, (level << TWIST_BITS) | twist);
  }

  /** Takes the data of lanes 1 to 3. */
  read(firstHz: i32, secondHz: i32, levels: i32): void {
    const level = levels >> TWIST_BITS;
    this.firstHz = min(firstHz, MAX_HZ);
    this.secondHz = min(secondHz, MAX_HZ);
    this.firstPower = firstHz === 0 ? 0 : powerOf(level);
    this.secondPower = secondHz === 0 ? 0 : powerOf(level + (levels & MAX_TWIST) - (MAX_TWIST + 1) / 2);
  }

  silence(): void {
    this.firstPower = 0;
    this.secondPower = 0;
  }
}

function levelStep(power: f32): i32 {
  return clampInt(roundToInt(STEPS_PER_LEVEL * log2(power)), 0, MAX_LEVEL_STEP);
}

function powerOf(step: i32): f32 {
  return exp2(<f32>min<i32>(step, MAX_LEVEL_STEP) / STEPS_PER_LEVEL);
}
