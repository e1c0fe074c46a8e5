// Saved state as bytes. docs/state.md has the layout. Any thread but audio.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  const uint8_t *bytes;
  uint32_t size;
} truce_slice_t;

// Points into the bytes that it was read from.
typedef struct {
  uint32_t version; // the plugin's state_version
  uint32_t value_count;
  const uint8_t *values;
  truce_slice_t custom;
  uint32_t file_count;
  truce_slice_t files;
} truce_state_t;

// False unless the bytes begin with a whole, undamaged state of this plugin.
bool truce_state_decode(const uint8_t *bytes, size_t size, truce_state_t *state);
// The value at a position, and its parameter's id.
double truce_state_value(const truce_state_t *state, uint32_t position, uint32_t *id);
// Every value by param index, clamped, with the initial one for each that it lacks.
void truce_state_values(const truce_state_t *state, double *values);
// The path saved for a file port; empty when there is none.
truce_slice_t truce_state_path(const truce_state_t *state, uint32_t port_id);

// `values` is by param index and `paths` by port, with null for no file. The caller frees the result, which is null
// when it would be too large.
uint8_t *truce_state_encode(const double *values, truce_slice_t custom, char *const *paths, size_t *size);
// The state that was read from `bytes`, with other paths and all else as it was. The result is as above.
uint8_t *truce_state_with_paths(const uint8_t *bytes, const truce_state_t *state, char *const *paths, size_t *size);
