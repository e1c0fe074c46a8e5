// A mono CLAP gain with the one defect that the DEFECT variable names, to show that each check can fail.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clap/abi/gui.h"
#include "clap/abi/params.h"
#include "clap/abi/ports.h"
#include "clap/abi/state.h"
#include "clap/abi/timing.h"

typedef struct {
  clap_plugin_t plugin;
  const clap_host_t *host;
  double gain, sample_rate;
  uint32_t max_frames;
  uint32_t editor_side;
} gain_t;

static bool has(const char *defect) { return strcmp(getenv("DEFECT"), defect) == 0; }
static gain_t *self(const clap_plugin_t *plugin) { return plugin->plugin_data; }

static void take_events(const clap_plugin_t *plugin, const clap_input_events_t *in) {
  for (uint32_t i = 0; i < in->size(in); i++)
    if (in->get(in, i)->type == CLAP_EVENT_PARAM_VALUE)
      self(plugin)->gain = ((const clap_event_param_value_t *)in->get(in, i))->value;
}

static int32_t process(const clap_plugin_t *plugin, const clap_process_t *block) {
  gain_t *gain = self(plugin);
  take_events(plugin, block->in_events);
  uint32_t frames = block->frames_count;
  float *input = block->audio_inputs[0].data32[0], *output = block->audio_outputs[0].data32[0];
  if (frames == 0) return has("fails-when-empty") ? CLAP_PROCESS_ERROR : CLAP_PROCESS_CONTINUE;
  if (has("stops-at-maximum") && frames > gain->max_frames) frames = gain->max_frames;
  if (has("clears-first")) memset(output, 0, frames * sizeof *output);
  for (uint32_t i = 0; i < frames; i++) output[i] = input[i] * (float)gain->gain;

  if (has("nan-at-zero") && gain->gain == 0) output[0] = NAN;
  if (has("subnormal-at-high-rates") && gain->sample_rate > 400000) output[0] = 1e-40f;
  if (has("overruns")) output[frames] = 0;
  if (has("scribbles")) input[0] = 2;
  if (has("claims-constant")) block->audio_outputs[0].constant_mask = 1;
  if (has("changes-latency"))
    ((const clap_host_latency_t *)gain->host->get_extension(gain->host, CLAP_EXT_LATENCY))->changed(gain->host);
  return CLAP_PROCESS_CONTINUE;
}

static uint32_t count_ports(const clap_plugin_t *plugin, bool is_input) { return 1; }

static bool describe_port(const clap_plugin_t *plugin, uint32_t index, bool is_input, clap_audio_port_info_t *info) {
  *info = (clap_audio_port_info_t){.name = "Main", .channel_count = 1};
  return true;
}

static uint32_t count_params(const clap_plugin_t *plugin) { return 1; }

static bool describe_param(const clap_plugin_t *plugin, uint32_t index, clap_param_info_t *info) {
  *info = (clap_param_info_t){.name = "Gain", .max_value = 1, .default_value = has("wrong-default") ? 0.5 : 1};
  return true;
}

static bool get_value(const clap_plugin_t *plugin, uint32_t id, double *value) {
  *value = self(plugin)->gain;
  return true;
}

static bool format(const clap_plugin_t *plugin, uint32_t id, double value, char *text, uint32_t capacity) {
  return strcpy(text, value < 0.5 ? "Quiet" : "Loud");
}

static bool parse(const clap_plugin_t *plugin, uint32_t id, const char *text, double *value) {
  *value = text[0] == 'L' && !has("misreads-text");
  return true;
}

static void flush(const clap_plugin_t *plugin, const clap_input_events_t *in, const clap_output_events_t *out) {
  if (!has("ignores-flush")) take_events(plugin, in);
}

// The state is the gain, twice.
static bool save(const clap_plugin_t *plugin, const clap_ostream_t *stream) {
  double state[2] = {self(plugin)->gain, self(plugin)->gain};
  return stream->write(stream, state, sizeof state) == sizeof state;
}

static bool load(const clap_plugin_t *plugin, const clap_istream_t *stream) {
  double state[2] = {0};
  bool is_whole = stream->read(stream, state, sizeof state) == sizeof state && state[0] == state[1];
  if (!is_whole && has("crashes-on-damage")) _Exit(99);
  if (is_whole ? !has("forgets-state") : has("half-loads")) self(plugin)->gain = is_whole ? state[0] : 0.125;
  return is_whole || has("accepts-anything");
}

static bool agree(const clap_plugin_t *plugin) { return true; }
static void ignore(const clap_plugin_t *plugin) {}

static bool open_editor(const clap_plugin_t *plugin, const char *api, bool floating) {
  self(plugin)->editor_side = 100;
  return true;
}

static bool scale_editor(const clap_plugin_t *plugin, double scale) {
  if (!has("ignores-scale")) self(plugin)->editor_side = (uint32_t)(100 * scale);
  return true;
}

static bool measure_editor(const clap_plugin_t *plugin, uint32_t *width, uint32_t *height) {
  *width = *height = self(plugin)->editor_side;
  return true;
}

static bool adjust_editor(const clap_plugin_t *plugin, uint32_t *width, uint32_t *height) {
  *width = *height = *width + has("keeps-growing");
  return true;
}

static bool resize_editor(const clap_plugin_t *plugin, uint32_t width, uint32_t height) {
  self(plugin)->editor_side = width;
  return true;
}

static const void *get_extension(const clap_plugin_t *plugin, const char *id) {
  static const clap_plugin_audio_ports_t ports = {count_ports, describe_port};
  static const clap_plugin_params_t params = {count_params, describe_param, get_value, format, parse, flush};
  static const clap_plugin_state_t state = {save, load};
  static const clap_plugin_gui_t gui = {.is_api_supported = open_editor,
                                        .create = open_editor,
                                        .destroy = ignore,
                                        .set_scale = scale_editor,
                                        .get_size = measure_editor,
                                        .can_resize = agree,
                                        .adjust_size = adjust_editor,
                                        .set_size = resize_editor};
  if (strcmp(id, CLAP_EXT_GUI) == 0) return &gui;
  if (strcmp(id, CLAP_EXT_AUDIO_PORTS) == 0) return &ports;
  if (strcmp(id, CLAP_EXT_PARAMS) == 0) return &params;
  return strcmp(id, CLAP_EXT_STATE) == 0 ? &state : NULL;
}

static bool activate(const clap_plugin_t *plugin, double sample_rate, uint32_t min_frames, uint32_t max_frames) {
  self(plugin)->sample_rate = sample_rate;
  self(plugin)->max_frames = max_frames;
  return true;
}

static void destroy(const clap_plugin_t *plugin) { free(self(plugin)); }

static const clap_plugin_descriptor_t descriptor = {CLAP_ABI_VERSION, .id = "com.example.broken", .name = "Broken"};

static const clap_plugin_t *create(const clap_plugin_factory_t *factory, const clap_host_t *host, const char *id) {
  if (strcmp(id, descriptor.id) != 0 && !has("takes-any-id")) return NULL;
  gain_t *gain = malloc(sizeof *gain);
  *gain = (gain_t){
      {&descriptor, gain, agree, destroy, activate, ignore, agree, ignore, ignore, process, get_extension, ignore},
      .host = host,
      .gain = 1};
  return &gain->plugin;
}

static uint32_t count_plugins(const clap_plugin_factory_t *factory) { return 1; }

static const clap_plugin_descriptor_t *describe(const clap_plugin_factory_t *factory, uint32_t index) {
  return index == 0 ? &descriptor : NULL;
}

static bool open_library(const char *path) { return !has("will-not-start"); }
static void close_library(void) {}

static const void *get_factory(const char *id) {
  static const clap_plugin_factory_t factory = {count_plugins, describe, create};
  return strcmp(id, CLAP_FACTORY_ID) == 0 ? &factory : NULL;
}

const clap_plugin_entry_t clap_entry = {CLAP_ABI_VERSION, open_library, close_library, get_factory};
