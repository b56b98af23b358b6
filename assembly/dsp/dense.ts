// One layer of a neural network, in integers, so that the order of its sums cannot matter.

import { denseSimd } from "./dense-simd";
import { Shorts } from "./views";

/** Values are held to this, which rules out overflow in layers of up to 256 inputs. */
export const DENSE_LIMIT: i32 = 8191;

/**
 * output[row] = (((Σ weight × input) >> 6) × scale >> 7) + bias, held between `floor` and DENSE_LIMIT.
 *
 * `outputs` is a multiple of 8 and `inputs` of 4. For each block of 8 rows, `layer` holds their signed 8-bit weights,
 * two inputs at a time, then their scales and their biases in 16 bits. Returns the address that follows the layer.
 */
export function dense(layer: usize, input: Shorts, inputs: i32, output: Shorts, outputs: i32, floor: i32): usize {
  if (ASC_FEATURE_SIMD) return denseSimd(layer, input, inputs, output, outputs, floor);
  return densePortable(layer, input, inputs, output, outputs, floor);
}

export function densePortable(at: usize, input: Shorts, inputs: i32, output: Shorts, outputs: i32, floor: i32): usize {
  const end = input.address(inputs);
  // Each half of a block runs alone: eight sums would not fit the registers of a small CPU.
  for (let row = 0; row < outputs; row += 4) {
    let weights = at + 2 * (row & 4);
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    for (let from = input.address(); from !== end; from += 8, weights += 32) {
      let x = <i32>load<i16>(from);
      sum0 += x * load<i8>(weights);
      sum1 += x * load<i8>(weights, 2);
      sum2 += x * load<i8>(weights, 4);
      sum3 += x * load<i8>(weights, 6);
      x = load<i16>(from, 2);
      sum0 += x * load<i8>(weights, 1);
      sum1 += x * load<i8>(weights, 3);
      sum2 += x * load<i8>(weights, 5);
      sum3 += x * load<i8>(weights, 7);
      x = load<i16>(from, 4);
      sum0 += x * load<i8>(weights, 16);
      sum1 += x * load<i8>(weights, 18);
      sum2 += x * load<i8>(weights, 20);
      sum3 += x * load<i8>(weights, 22);
      x = load<i16>(from, 6);
      sum0 += x * load<i8>(weights, 17);
      sum1 += x * load<i8>(weights, 19);
      sum2 += x * load<i8>(weights, 21);
      sum3 += x * load<i8>(weights, 23);
    }
    output[row] = trimmed(sum0, weights, floor);
    output[row + 1] = trimmed(sum1, weights + 2, floor);
    output[row + 2] = trimmed(sum2, weights + 4, floor);
    output[row + 3] = trimmed(sum3, weights + 6, floor);
    if (row & 4) at = weights + 24;
  }
  return at;
}

function trimmed(sum: i32, scale: usize, floor: i32): i32 {
  return min(max((((sum >> 6) * load<i16>(scale)) >> 7) + load<i16>(scale, 16), floor), DENSE_LIMIT);
}
