/*
 * WebAssembly's operations, as wasm2c's output spells them: the MVP without f64, with one fixed memory.
 * A translated module defines MODULE_MEMORY, MODULE_MEMORY_BYTES, MODULE_TABLE_SIZE and MODULE_TRAP, then includes this.
 *
 * Define FAA20_CHECKED to trap on an address out of bounds, a misaligned float or an impossible conversion.
 * Without it those go unchecked, which is much faster and gives the same results for a module that does not trap.
 */
#include <float.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

/* Each of these would change the bits. */
#if defined(__FAST_MATH__) || (FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 16)
#error "faa20 needs plain IEEE single-precision arithmetic: no -ffast-math, no x87"
#endif
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "faa20 needs a little-endian processor"
#endif
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("fp-contract=off")
#else
#pragma STDC FP_CONTRACT OFF
#endif

#ifdef __GNUC__
#pragma GCC diagnostic ignored "-Wunused-label"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#pragma GCC diagnostic ignored "-Wunused-variable"
#pragma GCC diagnostic ignored "-Wunused-const-variable"
#pragma GCC diagnostic ignored "-Wunused-but-set-variable"
#pragma GCC diagnostic ignored "-Wunused-value"
#define OPERATION static inline __attribute__((always_inline))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define OPERATION static inline
#define UNLIKELY(condition) (condition)
#endif

FAA20_NO_RETURN void MODULE_TRAP(void);

#define TRAP(reason) (MODULE_TRAP(), 0)
#define UNREACHABLE MODULE_TRAP()
#define FUNC_PROLOGUE
#define FUNC_EPILOGUE
#define TRAP_IF(condition) (UNLIKELY(condition) ? MODULE_TRAP() : (void)0)

#ifdef FAA20_CHECKED
#define CHECK(condition) TRAP_IF(!(condition))
typedef u64 Address;
#else
#define CHECK(condition) ((void)0)
typedef u32 Address;
#endif

/* Memory */

extern u32 MODULE_MEMORY[];

OPERATION void *bytes_at(Address address, u32 count) {
  CHECK(address + count <= MODULE_MEMORY_BYTES);
  return (u8 *)MODULE_MEMORY + address;
}

#define DEFINE_LOAD(name, Stored, Value)                              \
  OPERATION Value name(Address address) {                             \
    Stored stored;                                                    \
    memcpy(&stored, bytes_at(address, sizeof stored), sizeof stored); \
    return (Value)stored;                                             \
  }

#define DEFINE_STORE(name, Stored, Value)                             \
  OPERATION void name(Address address, Value value) {                 \
    Stored stored = (Stored)value;                                    \
    memcpy(bytes_at(address, sizeof stored), &stored, sizeof stored); \
  }

#ifdef __GNUC__
/* Through memcpy a float would travel by an integer register. An FPU needs it aligned, as the modules keep it. */
typedef f32 __attribute__((may_alias)) StoredFloat;

OPERATION StoredFloat *float_at(Address address) {
  CHECK(address % 4 == 0);
  return (StoredFloat *)bytes_at(address, sizeof(f32));
}

OPERATION f32 f32_load(Address address) { return *float_at(address); }
OPERATION void f32_store(Address address, f32 value) { *float_at(address) = value; }
#else
DEFINE_LOAD(f32_load, f32, f32)
DEFINE_STORE(f32_store, f32, f32)
#endif

DEFINE_LOAD(i32_load, u32, u32)
DEFINE_LOAD(i32_load8_s, s8, u32)
DEFINE_LOAD(i32_load8_u, u8, u32)
DEFINE_LOAD(i32_load16_s, s16, u32)
DEFINE_LOAD(i32_load16_u, u16, u32)
DEFINE_LOAD(i64_load, u64, u64)
DEFINE_LOAD(i64_load8_s, s8, u64)
DEFINE_LOAD(i64_load8_u, u8, u64)
DEFINE_LOAD(i64_load16_s, s16, u64)
DEFINE_LOAD(i64_load16_u, u16, u64)
DEFINE_LOAD(i64_load32_s, s32, u64)
DEFINE_LOAD(i64_load32_u, u32, u64)
DEFINE_STORE(i32_store, u32, u32)
DEFINE_STORE(i32_store8, u8, u32)
DEFINE_STORE(i32_store16, u16, u32)
DEFINE_STORE(i64_store, u64, u64)
DEFINE_STORE(i64_store8, u8, u64)
DEFINE_STORE(i64_store16, u16, u64)
DEFINE_STORE(i64_store32, u32, u64)

#define wasm_rt_allocate_memory(memory, page_count, ...) \
  ((memory)->pages = (page_count), memset(MODULE_MEMORY, 0, MODULE_MEMORY_BYTES))
#define LOAD_DATA(memory, address, data, count) memcpy(bytes_at(address, count), data, count)

/* The function table */

#define FUNC_TYPE_T(name) static const char name[]

#if MODULE_TABLE_SIZE > 0
static wasm_rt_funcref_t function_table[MODULE_TABLE_SIZE];

enum { RefFunc };

typedef struct {
  int kind;
  wasm_rt_func_type_t type;
  wasm_rt_function_ptr_t function;
  struct {
    void *unused;
  } tail_call;
  size_t instance_offset;
} wasm_elem_segment_expr_t;

OPERATION void fill_table(const wasm_elem_segment_expr_t *elements, u32 first, u32 count) {
  for (u32 i = 0; i < count; i++) {
    function_table[first + i].type = elements[i].type;
    function_table[first + i].function = elements[i].function;
  }
}

OPERATION wasm_rt_function_ptr_t table_function(u32 index, wasm_rt_func_type_t type) {
  TRAP_IF(index >= MODULE_TABLE_SIZE || function_table[index].type != type);
  return function_table[index].function;
}

#define wasm_rt_allocate_funcref_table(table, count, most) ((table)->size = (count))
#define funcref_table_init(table, elements, total, first, from, count, instance) fill_table(elements, first, count)
#define CALL_INDIRECT(table, Function, type, index, ...) ((Function)table_function(index, type))(__VA_ARGS__)
#endif

/* Integers */

#define DIV_U(x, y) (TRAP_IF((y) == 0), (x) / (y))
#define REM_U(x, y) (TRAP_IF((y) == 0), (x) % (y))

#define DEFINE_INTEGER_OPERATIONS(T, bits)                                                              \
  OPERATION u##bits T##_DIV_S(s##bits x, s##bits y) {                                                   \
    TRAP_IF(y == 0 || (y == -1 && x == INT##bits##_MIN));                                               \
    return x / y;                                                                                       \
  }                                                                                                     \
  OPERATION u##bits T##_REM_S(s##bits x, s##bits y) {                                                   \
    TRAP_IF(y == 0);                                                                                    \
    return y == -1 ? 0 : x % y;                                                                         \
  }                                                                                                     \
  OPERATION u##bits T##_ROTL(u##bits x, u##bits y) { return x << (y % bits) | x >> (-y % bits); }       \
  OPERATION u##bits T##_ROTR(u##bits x, u##bits y) { return x >> (y % bits) | x << (-y % bits); }

DEFINE_INTEGER_OPERATIONS(I32, 32)
DEFINE_INTEGER_OPERATIONS(I64, 64)

OPERATION u32 I32_POPCNT(u32 x) {
  x -= x >> 1 & 0x55555555u;
  x = (x & 0x33333333u) + (x >> 2 & 0x33333333u);
  return ((x + (x >> 4)) & 0x0f0f0f0fu) * 0x01010101u >> 24;
}

OPERATION u32 I32_CLZ(u32 x) {
#ifdef __GNUC__
  return x ? __builtin_clz(x) : 32;
#else
  for (int shift = 1; shift < 32; shift *= 2) x |= x >> shift;
  return I32_POPCNT(~x);
#endif
}

OPERATION u32 I32_CTZ(u32 x) { return 32 - I32_CLZ(~x & (x - 1)); }
OPERATION u64 I64_POPCNT(u64 x) { return I32_POPCNT((u32)x) + I32_POPCNT((u32)(x >> 32)); }
OPERATION u64 I64_CLZ(u64 x) { return x >> 32 ? I32_CLZ((u32)(x >> 32)) : 32 + I32_CLZ((u32)x); }
OPERATION u64 I64_CTZ(u64 x) { return 64 - I64_CLZ(~x & (x - 1)); }

/* Floats */

OPERATION u32 i32_reinterpret_f32(f32 x) {
  u32 bits;
  memcpy(&bits, &x, sizeof bits);
  return bits;
}

OPERATION f32 f32_reinterpret_i32(u32 bits) {
  f32 x;
  memcpy(&x, &bits, sizeof x);
  return x;
}

#define DEFINE_TRUNCATION(name, Integer, Value, in_range) \
  OPERATION Value name(f32 x) {                           \
    CHECK(in_range);                                      \
    return (Value)(Integer)x;                             \
  }

DEFINE_TRUNCATION(I32_TRUNC_S_F32, s32, u32, x >= -0x1p31f && x < 0x1p31f)
DEFINE_TRUNCATION(I32_TRUNC_U_F32, u32, u32, x > -1 && x < 0x1p32f)
DEFINE_TRUNCATION(I64_TRUNC_S_F32, s64, u64, x >= -0x1p63f && x < 0x1p63f)
DEFINE_TRUNCATION(I64_TRUNC_U_F32, u64, u64, x > -1 && x < 0x1p64f)

/* Equal operands may be zeros of either sign; unordered ones give NaN. */
OPERATION f32 FMIN(f32 x, f32 y) {
  if (x < y) return x;
  if (UNLIKELY(!(x > y))) return x == y ? f32_reinterpret_i32(i32_reinterpret_f32(x) | i32_reinterpret_f32(y)) : x + y;
  return y;
}

OPERATION f32 FMAX(f32 x, f32 y) {
  if (x > y) return x;
  if (UNLIKELY(!(x < y))) return x == y ? f32_reinterpret_i32(i32_reinterpret_f32(x) & i32_reinterpret_f32(y)) : x + y;
  return y;
}

#define wasm_fabsf fabsf

OPERATION f32 wasm_sqrtf(f32 x) {
#if defined(__GNUC__) && defined(__arm__) && defined(__ARM_FP)
  /* sqrtf would test its result, to set errno. */
  __asm__("vsqrt.f32 %0, %1" : "=t"(x) : "t"(x));
  return x;
#else
  return sqrtf(x);
#endif
}

/* The Cortex-M4 has no rounding instruction, and libm's are slow. From 2^23 on, every float is whole. */
#define DEFINE_ROUNDING(name, rounded) \
  OPERATION f32 name(f32 x) { return UNLIKELY(!(fabsf(x) < 0x1p23f)) ? x : copysignf(rounded, x); }

DEFINE_ROUNDING(wasm_truncf, (f32)(s32)x)
DEFINE_ROUNDING(wasm_floorf, (f32)((s32)x - ((f32)(s32)x > x)))
DEFINE_ROUNDING(wasm_ceilf, (f32)((s32)x + ((f32)(s32)x < x)))
DEFINE_ROUNDING(wasm_nearbyintf, fabsf(x) + 0x1p23f - 0x1p23f)
