#include "ring.h"

#include <string.h>

static uint32_t before_end(const ring_t *ring, uint32_t at, uint32_t size) {
  return size < ring->capacity - at ? size : ring->capacity - at;
}

static void put(ring_t *ring, uint32_t position, const void *bytes, uint32_t size) {
  const uint32_t at = position & (ring->capacity - 1), first = before_end(ring, at, size);
  memcpy(ring->bytes + at, bytes, first);
  memcpy(ring->bytes, (const uint8_t *)bytes + first, size - first);
}

uint32_t ring_waiting(ring_t *ring) { return ring->written - ring->read; }

bool ring_write(ring_t *ring, const void *bytes, uint32_t size) {
  if (size > ring->capacity - ring_waiting(ring)) return false;
  put(ring, ring->written, bytes, size);
  ring->written += size;
  return true;
}

bool ring_read(ring_t *ring, void *bytes, uint32_t size) {
  if (size > ring_waiting(ring)) return false;
  if (bytes) {
    const uint32_t at = ring->read & (ring->capacity - 1), first = before_end(ring, at, size);
    memcpy(bytes, ring->bytes + at, first);
    memcpy((uint8_t *)bytes + first, ring->bytes, size - first);
  }
  ring->read += size;
  return true;
}

bool ring_write_message(ring_t *ring, const uint8_t *bytes, uint32_t size) {
  if (sizeof size + size > ring->capacity - ring_waiting(ring)) return false;
  put(ring, ring->written, &size, sizeof size);
  put(ring, ring->written + sizeof size, bytes, size);
  ring->written += sizeof size + size;
  return true;
}

uint32_t ring_read_message(ring_t *ring, uint8_t *bytes) {
  uint32_t size;
  return ring_read(ring, &size, sizeof size) && ring_read(ring, bytes, size) ? size : 0;
}
