// The optimiser's element-by-element work. Counts are multiples of 4.

import { add, mul, splat, sub } from "../dsp/lanes";

const MOMENTUM: f32 = 0.95;
const VARIANCE_MEMORY: f32 = 0.99;
const LARGEST_STEP: f32 = 2;

function held(values: v128, limit: f32): v128 {
  return f32x4.pmin(f32x4.pmax(values, splat(-limit)), splat(limit));
}

/** Replaces gradients with Adam's steps, for the `step`th time. */
export function adamSteps(gradients: usize, momenta: usize, variances: usize, count: i32, step: i32, rate: f32): void {
  const size = (rate * sqrt<f32>(1 - Mathf.pow(VARIANCE_MEMORY, <f32>step))) / (1 - Mathf.pow(MOMENTUM, <f32>step));
  for (let at: usize = 0; at < <usize>(4 * count); at += 16) {
    // The trickle keeps the averages of dead units out of the denormals.
    const gradient = add(v128.load(gradients + at), splat(1e-12));
    const momentum = add(mul(splat(MOMENTUM), v128.load(momenta + at)), mul(splat(1 - MOMENTUM), gradient));
    const square = add(mul(gradient, gradient), splat(1e-18));
    const variance = add(
      mul(splat(VARIANCE_MEMORY), v128.load(variances + at)),
      mul(splat(1 - VARIANCE_MEMORY), square),
    );
    v128.store(momenta + at, momentum);
    v128.store(variances + at, variance);
    v128.store(gradients + at, mul(splat(size), held(f32x4.div(momentum, f32x4.sqrt(variance)), LARGEST_STEP)));
  }
}

export function descend(weights: usize, steps: usize, count: i32, kept: f32, limit: f32): void {
  for (let at: usize = 0; at < <usize>(4 * count); at += 16) {
    v128.store(weights + at, held(sub(mul(splat(kept), v128.load(weights + at)), v128.load(steps + at)), limit));
  }
}
