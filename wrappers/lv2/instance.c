// The plugin's export, and an instance's life.
#include "instance.h"

#include <stdlib.h>
#include <string.h>

// [main]
static void cleanup(void *instance) {
  instance_t *self = instance;
  if (self->core) truce_destroy(self->core);
  free(self->ports);
  free(self->seen);
  free(self->inputs);
  free(self->outputs);
  free(self->unended);
  free(self->files);
  free(self);
  truce_module_stop();
}

static void read_features(instance_t *self, const LV2_URID_Map *map, const LV2_Feature *const *features) {
  truce_lv2_map_uris(map, &self->urids);
  self->worker = truce_lv2_feature(features, LV2_WORKER__schedule);
  const LV2_Options_Option *options = truce_lv2_feature(features, LV2_OPTIONS__options);
  const double longest = truce_lv2_option(&self->urids, options, self->urids.max_block_length);
  if (longest >= 1 && longest <= INT32_MAX) self->max_frames = (uint32_t)longest;
}

// [main]
static void *instantiate(const LV2_Descriptor *descriptor, double sample_rate, const char *bundle,
                         const LV2_Feature *const *features) {
  (void)descriptor, (void)bundle;
  instance_t *self = sample_rate >= 1 ? calloc(1, sizeof *self) : NULL;
  if (!self) return NULL;
  truce_module_start();
  const LV2_URID_Map *map = truce_lv2_feature(features, LV2_URID__map);
  if (map) read_features(self, map, features);
  self->plan = truce_lv2_plan_ports();
  self->timeline = truce_lv2_new_timeline(sample_rate);
  self->input_count = 1 + self->plan.more_midi_out - self->plan.more_midi_in;
  self->output_count = 1 + self->plan.params - self->plan.more_midi_out;
  self->ports = calloc(self->plan.count, sizeof *self->ports);
  self->seen = calloc(truce_plugin.bypass_index + 1, sizeof *self->seen);
  self->inputs = calloc(self->input_count, sizeof *self->inputs);
  self->outputs = calloc(self->output_count, sizeof *self->outputs);
  self->unended = calloc(self->output_count, sizeof *self->unended);
  self->core = truce_create();
  if (!(self->ports && self->seen && self->inputs && self->outputs && self->unended && self->core &&
        truce_lv2_open_files(self, map))) {
    cleanup(self);
    return NULL;
  }
  for (uint32_t i = 0; i <= truce_plugin.bypass_index; i++)
    self->seen[i] = truce_lv2_to_port(i, truce_plugin.params[i].initial);
  return self;
}

// [audio]
static void connect_port(void *instance, uint32_t port, void *data) {
  instance_t *self = instance;
  if (port < self->plan.count) self->ports[port] = data;
}

// [main] LV2's ports are fixed, so the layout is always the first.
static void activate(void *instance) {
  instance_t *self = instance;
  self->active = truce_activate(self->core, self->timeline.sample_rate, self->max_frames, 0);
}

// [main]
static void deactivate(void *instance) {
  instance_t *self = instance;
  self->active = false;
  truce_deactivate(self->core);
}

// [any thread]
static const void *extension_data(const char *uri) {
  if (strcmp(uri, LV2_STATE__interface) == 0) return &truce_lv2_state;
  return truce_plugin.file_port_count > 0 && strcmp(uri, LV2_WORKER__interface) == 0 ? &truce_lv2_worker : NULL;
}

static LV2_Descriptor descriptor = {
    NULL, instantiate, connect_port, activate, truce_lv2_run, deactivate, cleanup, extension_data,
};

// [main]
EXPORT const LV2_Descriptor *lv2_descriptor(uint32_t index) {
  if (!descriptor.URI) descriptor.URI = truce_plugin.lv2_uri;
  return index == 0 ? &descriptor : NULL;
}
