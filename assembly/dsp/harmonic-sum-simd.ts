// The SIMD twin of harmonic-sum.ts: each lane is one sample, so every sum keeps its order.

import { TRACK_SAMPLES } from "./harmonic-sum";
import { add, mul, splat, sub } from "./lanes";
import { Floats } from "./views";

export function sumHarmonicsSimd(out: Floats, track: Floats, terms: Floats, count: i32): void {
  for (let n = 0; n < TRACK_SAMPLES; n += 4) {
    const x = v128.load(track.address(n));
    let cosOdd = splat(0);
    let cosEven = splat(0);
    let sinOdd = splat(0);
    let sinEven = splat(0);
    for (let at = terms.address(2 * count); at !== terms.address(); ) {
      at -= 16;
      cosEven = add(sub(v128.load32_splat(at, 8), cosEven), mul(x, cosOdd));
      sinEven = add(sub(v128.load32_splat(at, 12), sinEven), mul(x, sinOdd));
      cosOdd = add(sub(v128.load32_splat(at), cosOdd), mul(x, cosEven));
      sinOdd = add(sub(v128.load32_splat(at, 4), sinOdd), mul(x, sinEven));
    }
    const cosines = sub(mul(mul(splat(0.5), x), cosOdd), cosEven);
    v128.store(out.address(n), add(cosines, mul(v128.load(track.address(TRACK_SAMPLES + n)), sinOdd)));
  }
}
