#include "record.h"

#include <stdlib.h>
#include <string.h>

#include "core/core.h"
#include "core/files.h"
#include "factory.h"

#define LARGEST_FILE (TRUCE_MAX_STATE_SIZE + (1u << 20))

// The magic, then the format version.
static const uint8_t header[] = {'T', 'R', 'T', 'S', 1, 0, 0, 0};

static bool decode(const uint8_t *bytes, size_t size, truce_preset_t *preset) {
  if (size < sizeof header || memcmp(bytes, header, sizeof header) != 0) return false;
  const uint8_t *at = bytes + sizeof header, *end = bytes + size;
#pragma nounroll
  for (int i = 0; i < TRUCE_PRESET_TEXT_COUNT; i++) {
    preset->texts[i] = (const char *)at;
    if (!(at = memchr(at, 0, (size_t)(end - at)))) return false;
    at++;
  }
  preset->state = at;
  preset->state_size = (size_t)(end - at);
  return *preset->texts[TRUCE_PRESET_NAME] && truce_state_decode(at, preset->state_size, &preset->decoded);
}

bool truce_factory_preset(uint32_t index, truce_preset_t *preset) {
  if (index >= truce_factory_count) return false;
  const uint32_t *offset = truce_factory_offsets + index;
  return decode(truce_factory_bytes + offset[0], offset[1] - offset[0], preset);
}

void *truce_read_preset(const char *path, truce_preset_t *preset) {
  size_t size;
  uint8_t *bytes = truce_read_file(path, LARGEST_FILE, &size);
  if (bytes && decode(bytes, size, preset)) return bytes;
  free(bytes);
  return NULL;
}

bool truce_write_preset(const char *path, const char *name, const uint8_t *state, size_t state_size) {
  const size_t name_size = strlen(name), state_at = sizeof header + name_size + TRUCE_PRESET_TEXT_COUNT;
  uint8_t *bytes = calloc(1, state_at + state_size);
  if (!bytes) return false;
  memcpy(bytes, header, sizeof header);
  memcpy(bytes + sizeof header, name, name_size);
  memcpy(bytes + state_at, state, state_size);
  const bool written = truce_write_file(path, bytes, state_at + state_size);
  free(bytes);
  return written;
}
