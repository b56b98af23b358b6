// Runs the firmware's synthesis on an excerpt, and carries slopes back from its samples to the shapes.
// Phases count as fixed, which leaves the samples linear in the amplitudes.

import { clearBytes, copy, fill } from "../dsp/arrays";
import { cosTurns, sinTurns } from "../dsp/fast-math";
import { FFT_POINTS, fft, fftImag, fftReal } from "../dsp/fft";
import { TRACK_FLOATS, TRACK_SAMPLES } from "../dsp/harmonic-sum";
import { add, mul, splat, sub } from "../dsp/lanes";
import { Floats } from "../dsp/views";
import {
  bandAmplitude,
  HARMONIC_SYNTHESIS_BYTES,
  HarmonicSynthesis,
  harmonicAmplitudes,
  incomingTrack,
  MAX_HARMONICS,
  outgoingTrack,
} from "../vocoder/harmonic-synthesis";
import { WINDOW_SAMPLES } from "../vocoder/interface";
import { GRID_POINTS, SHAPE_VALUES } from "../vocoder/model";
import {
  drawnImag,
  drawnReal,
  NOISE_LINES,
  NOISE_SPACING_HZ,
  NOISE_SYNTHESIS_BYTES,
  NoiseSynthesis,
  nextSeed,
} from "../vocoder/noise-synthesis";
import { bandBelow, bandShare, minimumPhase, splitShape } from "../vocoder/synthesis";
import { GRID_HZ } from "../vocoder/tables/grid";
import { EXCERPT_INSTANTS, EXCERPT_SAMPLES } from "./dimensions";
import { decodedShapes, floats, pitches, shapeSlopes } from "./excerpt";

const HOP: i32 = WINDOW_SAMPLES;

export const decodedSound = floats(EXCERPT_SAMPLES);
/** Ends with one segment of zeros, for the last instant's fade. */
export const soundSlopes = floats(EXCERPT_SAMPLES + HOP);

const harmonics = changetype<HarmonicSynthesis>(memory.data(HARMONIC_SYNTHESIS_BYTES, 16));
const noise = changetype<NoiseSynthesis>(memory.data(NOISE_SYNTHESIS_BYTES, 16));
const phaseTurns = floats(GRID_POINTS);

// What each instant was made of.
const voiced = floats(EXCERPT_INSTANTS * GRID_POINTS);
const unvoiced = floats(EXCERPT_INSTANTS * GRID_POINTS);
const risingTracks = floats(EXCERPT_INSTANTS * TRACK_FLOATS);
const fallingTracks = floats(EXCERPT_INSTANTS * TRACK_FLOATS);
const unitTerms = floats(EXCERPT_INSTANTS * 2 * MAX_HARMONICS);
const harmonicCounts = floats(EXCERPT_INSTANTS);

const fadeIn = floats(HOP);
const noiseWindow = floats(2 * HOP);
for (let n = 0; n < HOP; n++) {
  fadeIn[n] = (<f32>n + 0.5) / <f32>HOP;
  noiseWindow[n] = 0.5 * bandAmplitude(NOISE_SPACING_HZ) * sinTurns(0.25 * fadeIn[n]);
  noiseWindow[HOP + n] = 0.5 * bandAmplitude(NOISE_SPACING_HZ) * cosTurns(0.25 * fadeIn[n]);
}

export function synthesise(seed: u32): void {
  clearBytes(changetype<usize>(harmonics), HARMONIC_SYNTHESIS_BYTES);
  clearBytes(changetype<usize>(noise), NOISE_SYNTHESIS_BYTES);
  noise.seed = seed;
  for (let instant = 0; instant < EXCERPT_INSTANTS; instant += 2) {
    traceHarmonics(instant);
    traceHarmonics(instant + 1);
    const amplitudes = unvoiced.from(instant * GRID_POINTS);
    noise.add(amplitudes, amplitudes.from(GRID_POINTS), HOP, HOP, decodedSound.from(instant * HOP));
  }
}

function traceHarmonics(instant: i32): void {
  const shape = decodedShapes.from(instant * SHAPE_VALUES);
  const amplitudes = voiced.from(instant * GRID_POINTS);
  splitShape(shape, amplitudes, unvoiced.from(instant * GRID_POINTS));
  minimumPhase(shape, phaseTurns);
  harmonics.render(pitches[instant], amplitudes, phaseTurns, HOP, decodedSound.from(instant * HOP));
  if (instant > 0) copy(fallingTracks.from((instant - 1) * TRACK_FLOATS), outgoingTrack, TRACK_FLOATS);
  copy(risingTracks.from(instant * TRACK_FLOATS), harmonics.glided ? outgoingTrack : incomingTrack, TRACK_FLOATS);
  harmonicCounts[instant] = <f32>harmonics.count;
  const terms = unitTerms.from(instant * 2 * MAX_HARMONICS);
  for (let at = 0; at < 2 * harmonics.count; at++)
    terms[at] = harmonics.terms[at] / (harmonicAmplitudes[at >> 1] + 1e-12);
}

const lineSlopes = floats(2 * MAX_HARMONICS);
const voicedSlopes = floats(GRID_POINTS);
const unvoicedSlopes = floats(GRID_POINTS);

/** Adds to `shapeSlopes` what `soundSlopes` implies. */
export function traceBack(seed: u32): void {
  for (let instant = 0; instant < EXCERPT_INSTANTS; instant += 2) {
    seed = noiseLineSlopes(soundSlopes.from(instant * HOP), seed);
    for (let half = 0; half < 2; half++) {
      spreadToGrid(lineSlopes.from(half * NOISE_LINES), NOISE_SPACING_HZ, NOISE_LINES, unvoicedSlopes);
      harmonicGridSlopes(instant + half);
      joinShape(instant + half);
    }
  }
}

/** The slopes of two instants' noise lines. Returns the seed of the next two. */
function noiseLineSlopes(slopes: Floats, seed: u32): u32 {
  fill(fftReal, 2 * FFT_POINTS, 0);
  for (let n = 0; n < 2 * HOP; n++) {
    fftReal[n] = noiseWindow[n] * slopes[n];
    fftImag[n] = noiseWindow[n] * slopes[HOP + n];
  }
  fft();
  for (let line = 0, bin = 2; line < NOISE_LINES; line++, bin += 2) {
    const twin = FFT_POINTS - bin;
    seed = nextSeed(seed);
    lineSlopes[line] =
      drawnReal(seed) * (fftReal[bin] + fftReal[twin]) - drawnImag(seed) * (fftImag[bin] - fftImag[twin]);
    seed = nextSeed(seed);
    lineSlopes[NOISE_LINES + line] =
      drawnReal(seed) * (fftImag[bin] + fftImag[twin]) + drawnImag(seed) * (fftReal[bin] - fftReal[twin]);
  }
  return seed;
}

const projections = floats(8 * MAX_HARMONICS);
const harmonicSlopes = floats(MAX_HARMONICS);

function harmonicGridSlopes(instant: i32): void {
  const count = <i32>harmonicCounts[instant];
  project(instant, count);
  const terms = unitTerms.from(instant * 2 * MAX_HARMONICS);
  for (let k = 0; k < count; k++) {
    const onCosine = mul(v128.load(projections.address(8 * k)), splat(terms[2 * k]));
    const lanes = add(onCosine, mul(v128.load(projections.address(8 * k + 4)), splat(terms[2 * k + 1])));
    harmonicSlopes[k] =
      f32x4.extract_lane(lanes, 0) +
      f32x4.extract_lane(lanes, 1) +
      f32x4.extract_lane(lanes, 2) +
      f32x4.extract_lane(lanes, 3);
  }
  spreadToGrid(harmonicSlopes, pitches[instant], count, voicedSlopes);
}

/** Correlates the faded slopes on both sides of an instant with each harmonic's cosine and sine, in four lanes. */
function project(instant: i32, count: i32): void {
  fill(projections, 8 * count, 0);
  const rising = risingTracks.from(instant * TRACK_FLOATS);
  const falling = fallingTracks.from(instant * TRACK_FLOATS);
  for (let n = 0; n < HOP; n += 4) {
    const fade = v128.load(fadeIn.address(n));
    const x = v128.load(rising.address(n));
    const y = v128.load(falling.address(n));
    // Chebyshev's recurrence is linear, so it can start from the weighted slope.
    let xCosBefore = mul(fade, v128.load(soundSlopes.address(instant * HOP + n)));
    let yCosBefore = mul(sub(splat(1), fade), v128.load(soundSlopes.address((instant + 1) * HOP + n)));
    let xSinBefore = splat(0);
    let ySinBefore = splat(0);
    let xCos = mul(xCosBefore, mul(x, splat(0.5)));
    let yCos = mul(yCosBefore, mul(y, splat(0.5)));
    let xSin = mul(xCosBefore, v128.load(rising.address(TRACK_SAMPLES + n)));
    let ySin = mul(yCosBefore, v128.load(falling.address(TRACK_SAMPLES + n)));
    for (let at = projections.address(); at !== projections.address(8 * count); at += 32) {
      v128.store(at, add(v128.load(at), add(xCos, yCos)));
      v128.store(at, add(v128.load(at, 16), add(xSin, ySin)), 16);
      const xCosNext = sub(mul(x, xCos), xCosBefore);
      const yCosNext = sub(mul(y, yCos), yCosBefore);
      const xSinNext = sub(mul(x, xSin), xSinBefore);
      const ySinNext = sub(mul(y, ySin), ySinBefore);
      xCosBefore = xCos;
      yCosBefore = yCos;
      xSinBefore = xSin;
      ySinBefore = ySin;
      xCos = xCosNext;
      yCos = yCosNext;
      xSin = xSinNext;
      ySin = ySinNext;
    }
  }
}

/** The transpose of `sampleGrid`. */
function spreadToGrid(slopes: Floats, spacingHz: f32, count: i32, grid: Floats): void {
  fill(grid, GRID_POINTS, 0);
  for (let k = 0, point = 0; k < count; k++) {
    const hz = spacingHz * <f32>(k + 1);
    while (point < GRID_POINTS && GRID_HZ[point] <= hz) point++;
    if (point === 0 || point === GRID_POINTS) {
      grid[min(point, GRID_POINTS - 1)] += slopes[k];
      continue;
    }
    const share = (hz - GRID_HZ[point - 1]) / (GRID_HZ[point] - GRID_HZ[point - 1]);
    grid[point] += share * slopes[k];
    grid[point - 1] += (1 - share) * slopes[k];
  }
}

/** The transpose of `splitShape`. */
function joinShape(instant: i32): void {
  const slopes = shapeSlopes.from(instant * SHAPE_VALUES);
  const perStep: f32 = <f32>(0.5 * Math.LN2);
  for (let point = 0; point < GRID_POINTS; point++) {
    const tone = voiced[instant * GRID_POINTS + point];
    const hiss = unvoiced[instant * GRID_POINTS + point];
    const share = (tone * tone) / (tone * tone + hiss * hiss + 1e-20);
    const byTone = perStep * tone * voicedSlopes[point];
    const byHiss = perStep * hiss * unvoicedSlopes[point];
    const byVoicing = byTone * (1 - share) - byHiss * share;
    slopes[point] += byTone + byHiss;
    slopes[GRID_POINTS + bandBelow(point)] += byVoicing * (1 - bandShare(point));
    slopes[GRID_POINTS + bandBelow(point) + 1] += byVoicing * bandShare(point);
  }
}
