// An instance's life, its latency and tail, and the table of its extensions.
#include "instance.h"

#include <stdlib.h>
#include <string.h>

#include "presets.h"

#define METERING_DELAY_SECONDS 0.02

#ifdef __wasm__
#define HAS_WINDOWS false
#else
#define HAS_WINDOWS true
#endif

// [main]
static bool init(const clap_plugin_t *plugin) {
  instance_t *self = instance_of(plugin);
  const clap_host_t *host = self->host;
  self->host_params = host->get_extension(host, CLAP_EXT_PARAMS);
  self->host_latency = host->get_extension(host, CLAP_EXT_LATENCY);
  self->host_tail = host->get_extension(host, CLAP_EXT_TAIL);
  self->host_log = host->get_extension(host, CLAP_EXT_LOG);
  if (truce_plugin.note_output_ports > 0) {
    const clap_host_note_ports_t *notes = host->get_extension(host, CLAP_EXT_NOTE_PORTS);
    self->notes_as_midi = notes && !(notes->supported_dialects(host) & CLAP_NOTE_DIALECT_CLAP);
  }
  self->core = truce_create();
  IN_SHELL(if (self->core) truce_shell_clap_listen(self));
  self->edits.params = calloc(truce_plugin.param_count, sizeof *self->edits.params);
  return self->core && self->edits.params;
}

// [main]
static void destroy(const clap_plugin_t *plugin) {
  instance_t *self = instance_of(plugin);
  truce_clap_destroy_editor(self);
  if (self->core) truce_destroy(self->core);
  free(self->edits.params);
  free(self);
  truce_module_stop();
}

void truce_clap_request(instance_t *self, uint32_t notices) {
  if ((notices & TRUCE_NOTICE_LATENCY) && self->active && truce_latency(self->core) != self->latency)
    self->host->request_restart(self->host);
  if (notices & TRUCE_NOTICE_SERVICE) self->host->request_callback(self->host);
}

// [main] The only place where CLAP lets latency change.
static bool activate(const clap_plugin_t *plugin, double sample_rate, uint32_t min_frames, uint32_t max_frames) {
  (void)min_frames;
  instance_t *self = instance_of(plugin);
  if (!truce_activate(self->core, sample_rate, max_frames, self->layout)) return false;
  self->active = true;
  self->frames_until_metering = (uint32_t)(METERING_DELAY_SECONDS * sample_rate);
  uint32_t latency = truce_latency(self->core);
  if (latency != self->latency) {
    self->latency = latency;
    if (self->host_latency) self->host_latency->changed(self->host);
  }
  truce_clap_request(self, truce_take_notices(self->core, TRUCE_NOTICE_SERVICE));
  return true;
}

// [main]
static void deactivate(const clap_plugin_t *plugin) {
  instance_t *self = instance_of(plugin);
  self->active = false;
  truce_deactivate(self->core);
  IN_SHELL(truce_shell_clap_follow(self));
}

// [audio]
static bool start_processing(const clap_plugin_t *plugin) { return instance_of(plugin)->active; }

// [audio] The host also stops a plugin to let it sleep, so nothing is cleared.
static void stop_processing(const clap_plugin_t *plugin) { (void)plugin; }

// [audio]
static void reset(const clap_plugin_t *plugin) { truce_reset(instance_of(plugin)->core); }

// [main]
static void on_main_thread(const clap_plugin_t *plugin) {
  instance_t *self = instance_of(plugin);
  truce_service(self->core);
  char report[1024];
  if (truce_take_report(self->core, report, sizeof report) && self->host_log)
    self->host_log->log(self->host, CLAP_LOG_ERROR, report);
  IN_SHELL(truce_shell_clap_follow(self));
}

// [main]
static uint32_t get_latency(const clap_plugin_t *plugin) { return instance_of(plugin)->latency; }

// [main or audio]
static uint32_t get_tail(const clap_plugin_t *plugin) {
  uint32_t tail = truce_tail(instance_of(plugin)->core);
  return tail < INT32_MAX ? tail : INT32_MAX;
}

// [main]
static bool needs_real_time(const clap_plugin_t *plugin) {
  (void)plugin;
  return false;
}

// [main]
static bool set_render_mode(const clap_plugin_t *plugin, int32_t mode) {
  if (mode != CLAP_RENDER_REALTIME && mode != CLAP_RENDER_OFFLINE) return false;
  instance_of(plugin)->offline = mode == CLAP_RENDER_OFFLINE;
  return true;
}

static const clap_plugin_latency_t latency = {get_latency};
static const clap_plugin_tail_t tail = {get_tail};
static const clap_plugin_render_t render = {needs_real_time, set_render_mode};

// [any thread]
static const void *get_extension(const clap_plugin_t *plugin, const char *id) {
  (void)plugin;
  bool has_notes = truce_plugin.note_input_ports + truce_plugin.note_output_ports > 0;
  bool has_choice = truce_plugin.layout_count > 1;
  const struct {
    const char *id;
    const void *extension;
  } extensions[] = {
      {CLAP_EXT_AUDIO_PORTS, &truce_clap_audio_ports},
      {CLAP_EXT_AUDIO_PORTS_CONFIG, has_choice ? &truce_clap_layouts : NULL},
      {CLAP_EXT_AUDIO_PORTS_CONFIG_INFO, has_choice ? &truce_clap_layout_info : NULL},
      {CLAP_EXT_CONFIGURABLE_AUDIO_PORTS, has_choice ? &truce_clap_layout_requests : NULL},
      {CLAP_EXT_NOTE_PORTS, has_notes ? &truce_clap_note_ports : NULL},
      {CLAP_EXT_PARAMS, &truce_clap_params},
      {CLAP_EXT_STATE, &truce_clap_state},
      {CLAP_EXT_PRESET_LOAD, &truce_clap_preset_load},
      {CLAP_EXT_PRESET_LOAD_DRAFT, &truce_clap_preset_load},
      {CLAP_EXT_GUI, HAS_WINDOWS && truce_plugin.has_editor ? &truce_clap_gui : NULL},
      {CLAP_EXT_TIMER_SUPPORT, truce_plugin.has_editor && TRUCE_WINDOW_NEEDS_POLLING ? &truce_clap_timers : NULL},
      {CLAP_EXT_LATENCY, &latency},
      {CLAP_EXT_TAIL, &tail},
      {CLAP_EXT_RENDER, &render},
  };
  for (size_t i = 0; id && i < sizeof extensions / sizeof *extensions; i++)
    if (strcmp(id, extensions[i].id) == 0) return extensions[i].extension;
  return NULL;
}

const clap_plugin_t *truce_clap_create(const clap_plugin_descriptor_t *descriptor, const clap_host_t *host) {
  instance_t *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  // An instance holds the module itself, in case the host closes the library first.
  truce_module_start();
  self->host = host;
  self->latency = truce_plugin.initial_latency;
  self->plugin = (clap_plugin_t){
      .desc = descriptor,
      .plugin_data = self,
      .init = init,
      .destroy = destroy,
      .activate = activate,
      .deactivate = deactivate,
      .start_processing = start_processing,
      .stop_processing = stop_processing,
      .reset = reset,
      .process = truce_clap_process,
      .get_extension = get_extension,
      .on_main_thread = on_main_thread,
  };
  return &self->plugin;
}
