/*
 * The firmware answers a clock edge some time after it, since a vocoder run holds up the main loop. These two delays
 * turn that varying lag into a fixed one. Each has one writer and one reader, either of which may be an interrupt.
 */
#ifndef FAA20_DELAYS_H
#define FAA20_DELAYS_H

#include "faa20.h"

#if FAA20_LATENCY & (FAA20_LATENCY - 1)
#error "FAA20_LATENCY must be a power of two"
#endif

/* The answer to clock n goes out at clock n + FAA20_LATENCY. */
typedef volatile struct {
  uint32_t clocks, answers;
  int16_t values[FAA20_LATENCY];
} ClockDelay;

static inline void clock_delay_write(ClockDelay *delay, int value) {
  uint32_t answers = delay->answers;
  delay->values[answers % FAA20_LATENCY] = (int16_t)value;
  delay->answers = answers + 1;
}

/* Counts a clock. Returns 0, and leaves `value` alone, if its output is not ready. */
static inline int clock_delay_read(ClockDelay *delay, int *value) {
  uint32_t clock = delay->clocks++;
  if (clock - delay->answers >= FAA20_LATENCY) return 0;
  *value = delay->values[clock % FAA20_LATENCY];
  return 1;
}

/* A nibble must keep its place after the frame sync. So at each sync the reader starts the writer's newest frame. */
typedef volatile struct {
  uint8_t nibbles[2][FAA20_FRAME_NIBBLES];
  uint32_t lengths[2], writing, reading, position;
} FrameDelay;

static inline void frame_delay_write(FrameDelay *delay, int sync, int nibble) {
  uint32_t frame = delay->writing ^ (sync != 0);
  uint32_t length = sync ? 0 : delay->lengths[frame];
  if (length == FAA20_FRAME_NIBBLES) return;
  delay->nibbles[frame][length] = nibble & 0xF;
  delay->lengths[frame] = length + 1;
  delay->writing = frame;
}

static inline int frame_delay_read(FrameDelay *delay, int sync) {
  if (sync) {
    delay->reading = delay->writing;
    delay->position = 0;
  }
  uint32_t frame = delay->reading, position = delay->position;
  if (position >= delay->lengths[frame]) return 0;
  delay->position = position + 1;
  return delay->nibbles[frame][position];
}

#endif
