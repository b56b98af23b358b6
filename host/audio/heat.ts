// The colours of spectrograms.

const HEAT: number[][] = [
  [0, 0, 8],
  [60, 16, 110],
  [180, 50, 90],
  [248, 140, 20],
  [252, 252, 190],
];

/** The colour of a level from 0 to 1. */
export function heat(level: number): number[] {
  const place = Math.max(0, Math.min(0.9999, level)) * (HEAT.length - 1);
  const [low, high] = HEAT.slice(Math.floor(place));
  return low.map((value, i) => value + (high[i] - value) * (place % 1));
}
