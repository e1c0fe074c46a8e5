// The CLAP backend's instance, and the calls that its files share. backend.h has their contracts.
#pragma once

#include "backend.h"
#include "clap/abi/gui.h"
#include "clap/abi/params.h"
#include "clap/abi/ports.h"
#include "clap/abi/state.h"
#include "clap/abi/timing.h"

typedef union {
  clap_event_header_t header;
  clap_event_note_t note;
  clap_event_note_expression_t expression;
  clap_event_param_value_t param;
  clap_event_param_gesture_t gesture;
  clap_event_transport_t transport;
  clap_event_midi_t midi;
  clap_event_midi_sysex_t sysex;
} clap_any_event_t;

typedef struct {
  host_instance_t base;
  clap_host_t host;
  const clap_plugin_t *plugin;
  const clap_plugin_params_t *params; // may be null
  bool activating, has_timer;
  atomic_bool wants_flush;

  clap_process_t process;
  clap_audio_buffer_t buffers[2][HOST_MAX_BUSES];
  clap_event_transport_t transport;
  clap_input_events_t in;
  clap_output_events_t out;
  clap_any_event_t *events;
  uint32_t event_count;
  bool refuses_output;
} clap_instance_t;

static inline clap_instance_t *as_clap(host_instance_t *instance) { return (clap_instance_t *)instance; }

static inline const void *clap_extension(host_instance_t *instance, const char *id) {
  return as_clap(instance)->plugin->get_extension(as_clap(instance)->plugin, id);
}

// [any thread] What the plugin sees of the host. `instance` may be null for a plugin that is never initialised.
clap_host_t host_clap_callbacks(clap_instance_t *instance);

extern const clap_host_timer_support_t host_clap_timers;
extern const clap_host_gui_t host_clap_gui;

bool host_clap_describe(host_instance_t *instance);
bool host_clap_set_layout(host_instance_t *instance, const host_layout_t *layout, bool by_request);

void host_clap_prepare(host_instance_t *instance, const host_block_t *block);
host_status_t host_clap_process(host_instance_t *instance);
uint64_t host_clap_constant_mask(host_instance_t *instance, uint32_t output_bus);
void host_clap_flush(host_instance_t *instance, const host_event_t *events, uint32_t count);
