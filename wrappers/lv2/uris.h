// A host's features and options, and its numbers for the URIs that we use.
#pragma once

#include <stdbool.h>

#include "abi/plugin.h"

typedef struct {
  uint32_t blank, chunk, object, path, sequence, string, urid;
  uint32_t f32, f64, i32, i64;
  uint32_t midi;
  uint32_t get, set, property, value;
  uint32_t position, bar, bar_beat, beat, beat_unit, beats_per_bar, beats_per_minute, frame, speed;
  uint32_t state, stale_ports, state_changed;
  uint32_t max_block_length, scale_factor;
} urids_t;

// [any thread] The feature's data, or null. The list may be null.
void *truce_lv2_feature(const LV2_Feature *const *features, const char *uri);

// [main]
void truce_lv2_map_uris(const LV2_URID_Map *map, urids_t *urids);

// [main] The plugin's URI with `suffix` after it, for the caller to free. Null when memory runs out.
char *truce_lv2_own_uri(const char *suffix);

// [any thread] A number of any type, since hosts differ in which they send. NaN for anything else.
double truce_lv2_number(const urids_t *urids, uint32_t type, uint32_t size, const void *value);

// [any thread] The number under a key, or NaN. The list may be null.
double truce_lv2_option(const urids_t *urids, const LV2_Options_Option *options, uint32_t key);
