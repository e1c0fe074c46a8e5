// One preset as the bytes of a .trucepreset file. docs/presets.md has the layout. Any thread but audio.
#pragma once

#include "core/state_format.h"

#define TRUCE_PRESET_EXTENSION "trucepreset"

enum {
  TRUCE_PRESET_NAME,
  TRUCE_PRESET_UUID,
  TRUCE_PRESET_CATEGORY,
  TRUCE_PRESET_AUTHOR,
  TRUCE_PRESET_COMMENT,
  TRUCE_PRESET_TAGS, // a line for each
  TRUCE_PRESET_TEXT_COUNT,
};

// Points into the bytes that it was read from.
typedef struct {
  const char *texts[TRUCE_PRESET_TEXT_COUNT];
  const uint8_t *state;
  size_t state_size;
  truce_state_t decoded;
} truce_preset_t;

// False past the last one.
bool truce_factory_preset(uint32_t index, truce_preset_t *preset);
// The file's bytes, which the caller frees once it is done with `preset`. Null unless it is a whole preset of this
// plugin.
void *truce_read_preset(const char *path, truce_preset_t *preset);
bool truce_write_preset(const char *path, const char *name, const uint8_t *state, size_t state_size);
