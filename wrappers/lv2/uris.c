#include "uris.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "abi/atom.h"
#include "abi/state.h"
#include "abi/ui.h"
#include "core/plugin.h"
#include "keys.h"

void *truce_lv2_feature(const LV2_Feature *const *features, const char *uri) {
  for (; features && *features; features++)
    if (strcmp((*features)->URI, uri) == 0) return (*features)->data;
  return NULL;
}

void truce_lv2_map_uris(const LV2_URID_Map *map, urids_t *urids) {
#define MAP(uri) map->map(map->handle, uri)
  *urids = (urids_t){
      .blank = MAP(LV2_ATOM__Blank),
      .chunk = MAP(LV2_ATOM__Chunk),
      .object = MAP(LV2_ATOM__Object),
      .path = MAP(LV2_ATOM__Path),
      .sequence = MAP(LV2_ATOM__Sequence),
      .string = MAP(LV2_ATOM__String),
      .urid = MAP(LV2_ATOM__URID),
      .f32 = MAP(LV2_ATOM__Float),
      .f64 = MAP(LV2_ATOM__Double),
      .i32 = MAP(LV2_ATOM__Int),
      .i64 = MAP(LV2_ATOM__Long),
      .midi = MAP(LV2_MIDI__MidiEvent),
      .get = MAP(LV2_PATCH__Get),
      .set = MAP(LV2_PATCH__Set),
      .property = MAP(LV2_PATCH__property),
      .value = MAP(LV2_PATCH__value),
      .position = MAP(LV2_TIME__Position),
      .bar = MAP(LV2_TIME__bar),
      .bar_beat = MAP(LV2_TIME__barBeat),
      .beat = MAP(LV2_TIME__beat),
      .beat_unit = MAP(LV2_TIME__beatUnit),
      .beats_per_bar = MAP(LV2_TIME__beatsPerBar),
      .beats_per_minute = MAP(LV2_TIME__beatsPerMinute),
      .frame = MAP(LV2_TIME__frame),
      .speed = MAP(LV2_TIME__speed),
      .state = MAP(TRUCE_LV2_STATE_KEY),
      .stale_ports = MAP(TRUCE_LV2_STALE_PORTS_KEY),
      .state_changed = MAP(LV2_STATE__StateChanged),
      .max_block_length = MAP(LV2_BUF_SIZE__maxBlockLength),
      .scale_factor = MAP(LV2_UI__scaleFactor),
  };
#undef MAP
}

char *truce_lv2_own_uri(const char *suffix) {
  const size_t size = strlen(truce_plugin.lv2_uri) + strlen(suffix) + 1;
  char *uri = malloc(size);
  if (uri) snprintf(uri, size, "%s%s", truce_plugin.lv2_uri, suffix);
  return uri;
}

double truce_lv2_number(const urids_t *urids, uint32_t type, uint32_t size, const void *value) {
  if (!value) return NAN;
  if (size == 4 && type == urids->f32) return *(const float *)value;
  if (size == 4 && type == urids->i32) return *(const int32_t *)value;
  if (size == 8 && type == urids->f64) return *(const double *)value;
  if (size == 8 && type == urids->i64) return (double)*(const int64_t *)value;
  return NAN;
}

double truce_lv2_option(const urids_t *urids, const LV2_Options_Option *options, uint32_t key) {
  for (; options && options->key; options++)
    if (options->key == key) return truce_lv2_number(urids, options->type, options->size, options->value);
  return NAN;
}
