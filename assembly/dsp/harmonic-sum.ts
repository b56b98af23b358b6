// Sums a Fourier series along a track of angles by Clenshaw's recurrence, with no sine in the inner loop.

import { cosTurns, sinTurns } from "./fast-math";
import { sumHarmonicsSimd } from "./harmonic-sum-simd";
import { Floats } from "./views";

/** A track has room for this many samples, and the kernels always run over all of them. */
export const TRACK_SAMPLES: i32 = 84;
/** A track is twice the cosines of its angles, then their sines. */
export const TRACK_FLOATS: i32 = 2 * TRACK_SAMPLES;

/** Fills a track whose angle starts at `turns` and whose rate, in turns a sample, grows by `glide` each sample. */
export function traceAngle(track: Floats, turns: f32, rate: f32, glide: f32): void {
  let cosine = cosTurns(turns);
  let sine = sinTurns(turns);
  let stepCosine = cosTurns(rate + 0.5 * glide);
  let stepSine = sinTurns(rate + 0.5 * glide);
  const bend: f32 = <f32>(2 * Math.PI) * glide;
  for (let n = 0; n < TRACK_SAMPLES; n++) {
    // One Newton step holds the phasor on the unit circle; the recurrence would magnify any drift.
    const norm: f32 = 1.5 - 0.5 * (cosine * cosine + sine * sine);
    const unitCosine = cosine * norm;
    const unitSine = sine * norm;
    track[n] = unitCosine + unitCosine;
    track[TRACK_SAMPLES + n] = unitSine;
    cosine = unitCosine * stepCosine - unitSine * stepSine;
    sine = unitSine * stepCosine + unitCosine * stepSine;
    stepCosine -= bend * stepSine;
    stepSine += bend * stepCosine;
  }
}

/** out[n] = Σ terms[2k - 2] cos kθ[n] + terms[2k - 1] sin kθ[n], for k from 1 to `count`, which is even. */
export function sumHarmonics(out: Floats, track: Floats, terms: Floats, count: i32): void {
  if (ASC_FEATURE_SIMD) sumHarmonicsSimd(out, track, terms, count);
  else sumHarmonicsPortable(out, track, terms, count);
}

export function sumHarmonicsPortable(out: Floats, track: Floats, terms: Floats, count: i32): void {
  for (let n = 0; n < TRACK_SAMPLES; n += 3) {
    const x = track[n];
    const y = track[n + 1];
    const z = track[n + 2];
    // Three samples share each term's load. For each there is a cosine and a sine recurrence, of two values.
    let xCosOdd: f32 = 0;
    let xCosEven: f32 = 0;
    let xSinOdd: f32 = 0;
    let xSinEven: f32 = 0;
    let yCosOdd: f32 = 0;
    let yCosEven: f32 = 0;
    let ySinOdd: f32 = 0;
    let ySinEven: f32 = 0;
    let zCosOdd: f32 = 0;
    let zCosEven: f32 = 0;
    let zSinOdd: f32 = 0;
    let zSinEven: f32 = 0;
    for (let at = terms.address(2 * count); at !== terms.address(); ) {
      at -= 16;
      const cosEven = load<f32>(at, 8);
      xCosEven = cosEven - xCosEven + x * xCosOdd;
      yCosEven = cosEven - yCosEven + y * yCosOdd;
      zCosEven = cosEven - zCosEven + z * zCosOdd;
      const sinEven = load<f32>(at, 12);
      xSinEven = sinEven - xSinEven + x * xSinOdd;
      ySinEven = sinEven - ySinEven + y * ySinOdd;
      zSinEven = sinEven - zSinEven + z * zSinOdd;
      const cosOdd = load<f32>(at);
      xCosOdd = cosOdd - xCosOdd + x * xCosEven;
      yCosOdd = cosOdd - yCosOdd + y * yCosEven;
      zCosOdd = cosOdd - zCosOdd + z * zCosEven;
      const sinOdd = load<f32>(at, 4);
      xSinOdd = sinOdd - xSinOdd + x * xSinEven;
      ySinOdd = sinOdd - ySinOdd + y * ySinEven;
      zSinOdd = sinOdd - zSinOdd + z * zSinEven;
    }
    out[n] = 0.5 * x * xCosOdd - xCosEven + track[TRACK_SAMPLES + n] * xSinOdd;
    out[n + 1] = 0.5 * y * yCosOdd - yCosEven + track[TRACK_SAMPLES + n + 1] * ySinOdd;
    out[n + 2] = 0.5 * z * zCosOdd - zCosEven + track[TRACK_SAMPLES + n + 2] * zSinOdd;
  }
}
