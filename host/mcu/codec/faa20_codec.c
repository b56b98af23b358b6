#include "faa20_codec.h"

#include <setjmp.h>
#include <string.h>

#include "faa20_codec_module.h"

/* CODEC_TRUNCATED of the module's interface. */
#define TRUNCATED 16

typedef u32 (*FrameCall)(w2c_codec *, u32 window0, u32 window1, u32 flags);

u32 faa20_codec_memory[FAA20_CODEC_MEMORY_BYTES / 4];

static w2c_codec codec;
static int is_ready;
static jmp_buf after_trap;

FAA20_NO_RETURN void faa20_codec_trap(void) { longjmp(after_trap, 1); }

static void *at(u32 address) { return (uint8_t *)faa20_codec_memory + address; }

static int accepts(int count, int flags, int known_flags) {
  int count_is_right = (count >= FAA20_FRAME_SAMPLES - 2 && count <= FAA20_FRAME_SAMPLES + 2) ||
                       count == FAA20_TRUNCATED_FRAME_SAMPLES;
  return is_ready && count_is_right && (flags & ~(known_flags | FAA20_RESET)) == 0;
}

static int run(FrameCall call, int count, int flags) {
  if (setjmp(after_trap)) {
    faa20_codec_init();
    return FAA20_FAULT;
  }
  if (count == FAA20_TRUNCATED_FRAME_SAMPLES) {
    return (int)call(&codec, FAA20_FRAME_SAMPLES / 2, FAA20_FRAME_SAMPLES / 2, (flags & ~FAA20_RESET) | TRUNCATED);
  }
  return (int)call(&codec, count / 2, (count + 1) / 2, flags & ~FAA20_RESET);
}

static int decode(FrameCall call, u32 address, const uint8_t *input, size_t size, int count, int flags, int16_t *samples) {
  int is_ignored = flags & (FAA20_LOST | FAA20_MUTE);
  if (!accepts(count, flags, FAA20_LOST | FAA20_MUTE) || !(input || is_ignored)) return FAA20_REFUSED;
  if (flags & FAA20_RESET) w2c_codec_resetDecoder(&codec);
  if (!is_ignored) memcpy(at(address), input, size);
  int result = run(call, count, flags);
  if (result >= 0) memcpy(samples, at(w2c_codec_samplesAddress(&codec)), count * sizeof *samples);
  return result;
}

void faa20_codec_init(void) {
  FAA20_CODEC_INSTANTIATE(&codec);
  is_ready = 1;
}

int faa20_encode(const int16_t *samples, int count, int flags, uint8_t *frame) {
  if (!accepts(count, flags, FAA20_DTX | FAA20_SILENCE)) return FAA20_REFUSED;
  if (flags & FAA20_RESET) w2c_codec_resetEncoder(&codec);
  memcpy(at(w2c_codec_samplesAddress(&codec)), samples, count * sizeof *samples);
  int result = run(w2c_codec_encode, count, flags);
  if (result >= 0) memcpy(frame, at(w2c_codec_frameAddress(&codec)), FAA20_FRAME_BYTES);
  return result;
}

int faa20_decode(const uint8_t *frame, int count, int flags, int16_t *samples) {
  return decode(w2c_codec_decode, w2c_codec_frameAddress(&codec), frame, FAA20_FRAME_BYTES, count, flags, samples);
}

int faa20_decode_soft(const uint8_t *decisions, int count, int flags, int16_t *samples) {
  return decode(w2c_codec_decodeSoft, w2c_codec_softAddress(&codec), decisions, FAA20_FRAME_BITS, count, flags, samples);
}

int faa20_corrected_errors(void) { return (int)w2c_codec_correctedErrors(&codec); }
