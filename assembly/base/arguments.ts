// Reads the words of the command line being run. A reader that fails returns INVALID and consumes nothing.

import { COMMA, characterAt, DIGIT_0, hexValue, isBlank, LETTER_X, SPACE, upperCase } from "./characters";
import { Line } from "./line";

export const INVALID = -1;

let line = changetype<Line>(0);
let position = 0;

export function parseLine(source: Line): void {
  line = source;
  position = 0;
}

function upperAt(index: i32): i32 {
  return index < line.length ? upperCase(line.characters()[index]) : SPACE;
}

function endsWord(index: i32): bool {
  const character = upperAt(index);
  return isBlank(character) || character === COMMA;
}

/** Skips separators, and tells whether the line is used up. */
export function atEnd(): bool {
  while (position < line.length && endsWord(position)) position++;
  return position === line.length;
}

/** Where the rest of the line starts, after the separator that ends the last word and any blanks. */
export function restOfLine(): i32 {
  if (position < line.length) position++;
  while (position < line.length && isBlank(upperAt(position))) position++;
  return position;
}

/** The length of the word at `start` in `words` if the line has it next, and otherwise 0. */
function matchLength(words: string, start: i32): i32 {
  let length = 0;
  for (; start + length < words.length && characterAt(words, start + length) !== SPACE; length++) {
    if (upperAt(position + length) !== characterAt(words, start + length)) return 0;
  }
  return length;
}

function takeWordAt(words: string, start: i32): bool {
  const length = matchLength(words, start);
  if (length === 0 || !endsWord(position + length)) return false;
  position += length;
  return true;
}

/** Takes the first word of `words`, if the line has it next. */
export function takeWord(words: string): bool {
  return !atEnd() && takeWordAt(words, 0);
}

/** Takes one of a list of words that single spaces separate, and returns its index. */
export function takeChoice(words: string): i32 {
  if (atEnd()) return INVALID;
  for (let start = 0, index = 0; start < words.length; start++) {
    if (start > 0 && characterAt(words, start - 1) !== SPACE) continue;
    if (takeWordAt(words, start)) return index;
    index++;
  }
  return INVALID;
}

/** Takes punctuation, which needs no separator after it. */
export function takeSymbol(symbol: string): bool {
  const length = atEnd() ? 0 : matchLength(symbol, 0);
  position += length;
  return length > 0;
}

/** Takes a number from 0 to `limit`. With `beforeSymbol`, anything may follow its digits. */
export function takeNumber(radix: i32, limit: i32, beforeSymbol: bool = false): i32 {
  if (atEnd()) return INVALID;
  const hasPrefix = radix === 16 && upperAt(position) === DIGIT_0 && upperAt(position + 1) === LETTER_X;
  const start = hasPrefix ? position + 2 : position;
  let end = start;
  let value = 0;
  for (let digit = hexValue(upperAt(end)); digit >= 0 && digit < radix; digit = hexValue(upperAt(++end))) {
    if (digit > limit || value > (limit - digit) / radix) return INVALID;
    value = value * radix + digit;
  }
  if (end === start || !(beforeSymbol || endsWord(end))) return INVALID;
  position = end;
  return value;
}
