/* The types that wasm2c's output names. They replace wasm2c's own runtime, which needs a heap. */
#ifndef FAA20_WASM_H
#define FAA20_WASM_H

#include <stdint.h>

/* The bytes themselves are a static array, so that their address is a constant. */
typedef struct {
  uint32_t pages;
} wasm_rt_memory_t;

typedef void (*wasm_rt_function_ptr_t)(void);
typedef const char *wasm_rt_func_type_t;

typedef struct {
  wasm_rt_func_type_t type;
  wasm_rt_function_ptr_t function;
} wasm_rt_funcref_t;

/* Likewise the entries of the function table. */
typedef struct {
  uint32_t size;
} wasm_rt_funcref_table_t;

#ifdef __GNUC__
#define FAA20_NO_RETURN __attribute__((noreturn))
#else
#define FAA20_NO_RETURN
#endif

#endif
