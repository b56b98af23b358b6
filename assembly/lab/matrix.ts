import { add, mul, splat } from "../dsp/lanes";

/**
 * product = (or +=) left × right, for `rows` a multiple of 4 and `columns` of 8. Steps are in bytes.
 * `left` has a step for each of its directions, so it can be read transposed.
 */
export function multiply(
  product: usize,
  productStep: usize,
  left: usize,
  leftRowStep: usize,
  leftColumnStep: usize,
  right: usize,
  rightStep: usize,
  rows: i32,
  columns: i32,
  depth: i32,
  accumulate: bool,
): void {
  for (let row: usize = 0; row < <usize>rows; row += 4) {
    for (let column: usize = 0; column < <usize>(4 * columns); column += 32) {
      let low0 = splat(0);
      let low1 = low0;
      let low2 = low0;
      let low3 = low0;
      let high0 = low0;
      let high1 = low0;
      let high2 = low0;
      let high3 = low0;
      let a = left + row * leftRowStep;
      let b = right + column;
      for (let k = depth; k > 0; k--, a += leftColumnStep, b += rightStep) {
        const low = v128.load(b);
        const high = v128.load(b, 16);
        let x = v128.load32_splat(a);
        low0 = add(low0, mul(x, low));
        high0 = add(high0, mul(x, high));
        x = v128.load32_splat(a + leftRowStep);
        low1 = add(low1, mul(x, low));
        high1 = add(high1, mul(x, high));
        x = v128.load32_splat(a + 2 * leftRowStep);
        low2 = add(low2, mul(x, low));
        high2 = add(high2, mul(x, high));
        x = v128.load32_splat(a + 3 * leftRowStep);
        low3 = add(low3, mul(x, low));
        high3 = add(high3, mul(x, high));
      }
      const to = product + row * productStep + column;
      put(to, low0, high0, accumulate);
      put(to + productStep, low1, high1, accumulate);
      put(to + 2 * productStep, low2, high2, accumulate);
      put(to + 3 * productStep, low3, high3, accumulate);
    }
  }
}

function put(to: usize, low: v128, high: v128, accumulate: bool): void {
  v128.store(to, accumulate ? add(low, v128.load(to)) : low);
  v128.store(to, accumulate ? add(high, v128.load(to, 16)) : high, 16);
}

/** Holds a block of values at or above zero. `columns` is a multiple of 4. */
export function rectify(values: usize, step: usize, rows: i32, columns: i32): void {
  for (let row = 0; row < rows; row++, values += step) {
    for (let at = values; at < values + 4 * columns; at += 16) v128.store(at, f32x4.pmax(v128.load(at), splat(0)));
  }
}

/** The slope of `rectify`: clears the gradients of values that it held. */
export function blockRectified(gradients: usize, values: usize, step: usize, rows: i32, columns: i32): void {
  for (let row = 0; row < rows; row++, values += step, gradients += step) {
    for (let at: usize = 0; at < <usize>(4 * columns); at += 16) {
      v128.store(gradients + at, v128.and(v128.load(gradients + at), f32x4.gt(v128.load(values + at), splat(0))));
    }
  }
}
