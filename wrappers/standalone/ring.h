// A queue of bytes from one thread to one other. Neither ever waits, so either may be the audio thread.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uint8_t *bytes;
  uint32_t capacity; // a power of two
  atomic_uint written, read;
} ring_t;

#define RING_OF(array) {.bytes = (uint8_t *)(array), .capacity = sizeof(array)}

// [writer] All or nothing.
bool ring_write(ring_t *ring, const void *bytes, uint32_t size);

// [reader]
uint32_t ring_waiting(ring_t *ring);
// [reader] All or nothing. With null `bytes` it drops them.
bool ring_read(ring_t *ring, void *bytes, uint32_t size);

// [writer] A message keeps its length. All or nothing.
bool ring_write_message(ring_t *ring, const uint8_t *bytes, uint32_t size);
// [reader] The next message's size, or 0 when there is none. `bytes` has room for the longest that is written.
uint32_t ring_read_message(ring_t *ring, uint8_t *bytes);
