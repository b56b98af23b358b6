/*
 * The twin of assembly/dsp/dense.ts for Arm's DSP instructions (Cortex-M4, M7, M33), which multiply two pairs at once.
 * The sums are integers, so the bits are the same. Other processors, and checked builds, run the translated kernel.
 */
#if defined(__GNUC__) && defined(__thumb2__) && defined(__OPTIMIZE__) && defined(__ARM_FEATURE_SIMD32) && !defined(FAA20_CHECKED)

#define DENSE_LIMIT 8191
#define DENSE_MAX_INPUTS 256

typedef u32 __attribute__((may_alias)) StoredWord;
typedef s16 __attribute__((may_alias)) StoredShort;

/* Two rows take four inputs. `first` holds each row's weights for inputs 0 and 1, and `second` for 2 and 3. */
#define TWO_ROWS(first, second, upper, lower)         \
  "pkhbt %[t], %[" first "], %[" second "], lsl 16\n" \
  "pkhtb %[" second "], %[" second "], %[" first "], asr 16\n" ONE_ROW("t", first, upper) ONE_ROW(second, first, lower)

#define ONE_ROW(weights, spare, sum)                      \
  "sxtb16 %[" spare "], %[" weights "]\n"                 \
  "smlad %[" sum "], %[" spare "], %[even], %[" sum "]\n" \
  "sxtb16 %[" spare "], %[" weights "], ror 8\n"          \
  "smlad %[" sum "], %[" spare "], %[odd], %[" sum "]\n"

OPERATION s16 dense_output(s32 sum, const StoredShort *scale, s32 floor) {
  s32 value = ((s32)((u32)(sum >> 6) * scale[0]) >> 7) + scale[8];
  value = value < floor ? floor : value;
  return (s16)(value > DENSE_LIMIT ? DENSE_LIMIT : value);
}

static u32 dense_twin(u32 at, u32 input, u32 inputs, u32 output, u32 outputs, s32 floor) {
  /* Inputs 0 and 2, then 1 and 3, to match the bytes that sxtb16 picks. */
  u32 paired[DENSE_MAX_INPUTS / 2];
  const StoredWord *from = (const StoredWord *)bytes_at(input, 0);
  for (u32 i = 0; i < inputs / 2; i += 2) {
    paired[i] = (from[i] & 0xFFFF) | from[i + 1] << 16;
    paired[i + 1] = from[i] >> 16 | (from[i + 1] & 0xFFFF0000);
  }
  StoredShort *to = (StoredShort *)bytes_at(output, 0);
  for (u32 row = 0; row < outputs; row += 4, to += 4) {
    const u8 *weights = (const u8 *)bytes_at(at + 2 * (row & 4), 0);
    const u32 *pair = paired;
    s32 sum0 = 0, sum1 = 0, sum2 = 0, sum3 = 0;
    u32 even, odd, a, b, t;
    __asm__("1: ldrd %[even], %[odd], [%[pair]], 8\n"
            "ldr %[b], [%[weights], 16]\n"
            "ldr %[a], [%[weights]], 32\n" TWO_ROWS("a", "b", "sum0", "sum1")
            "ldr %[b], [%[weights], -12]\n"
            "ldr %[a], [%[weights], -28]\n" TWO_ROWS("a", "b", "sum2", "sum3")
            "cmp %[pair], %[end]\n"
            "bne 1b"
            : [sum0] "+r"(sum0), [sum1] "+r"(sum1), [sum2] "+r"(sum2), [sum3] "+r"(sum3), [weights] "+r"(weights),
              [pair] "+r"(pair), [even] "=&r"(even), [odd] "=&r"(odd), [a] "=&r"(a), [b] "=&r"(b), [t] "=&r"(t)
            : [end] "r"(paired + inputs / 2)
            : "cc", "memory");
    const StoredShort *scales = (const StoredShort *)weights;
    to[0] = dense_output(sum0, scales, floor);
    to[1] = dense_output(sum1, scales + 1, floor);
    to[2] = dense_output(sum2, scales + 2, floor);
    to[3] = dense_output(sum3, scales + 3, floor);
    if (row & 4) at += 8 * inputs + 32;
  }
  return at;
}

#define TRY_TWIN_kernelDense(at, input, inputs, output, outputs, floor) \
  if (((at) | (input)) % 4 == 0 && (inputs) <= DENSE_MAX_INPUTS) return dense_twin(at, input, inputs, output, outputs, floor)

#else
#define TRY_TWIN_kernelDense(at, input, inputs, output, outputs, floor)
#endif
