// One CLAP plugin instance, and the parts that make it up.
//
// Thread tags are CLAP's: [main] is the host's main thread, [audio] its audio thread, which may differ between blocks.
#pragma once

#include <stdatomic.h>

#include "abi/gui.h"
#include "abi/log.h"
#include "abi/params.h"
#include "abi/ports.h"
#include "abi/state.h"
#include "abi/timing.h"
#include "core/core.h"
#include "edits.h"
#include "shell/hooks.h"

typedef struct {
  clap_plugin_t plugin;
  truce_core_t *core;

  const clap_host_t *host;
  const clap_host_params_t *host_params; // each of these four is null where the host lacks it
  const clap_host_latency_t *host_latency;
  const clap_host_tail_t *host_tail;
  const clap_host_log_t *host_log;
  bool notes_as_midi; // the host does not take CLAP's own note events

  // These change only on the main thread, while inactive.
  bool active;
  uint32_t layout;
  uint32_t latency; // what the host was last told

  // The main thread's own.
  truce_editor_t *editor; // null until the host wants one
  bool has_timer;
  uint32_t timer;

  edits_t edits;
  atomic_bool offline;
  atomic_uint frames_until_metering; // counts down from each activation; params.c says why
} instance_t;

static inline instance_t *instance_of(const clap_plugin_t *plugin) { return plugin->plugin_data; }

// [any thread] Null when memory runs out.
const clap_plugin_t *truce_clap_create(const clap_plugin_descriptor_t *descriptor, const clap_host_t *host);

// [any thread] Asks the host for the restart or the main-thread call that pending notices need.
void truce_clap_request(instance_t *self, uint32_t notices);

// [main] After a state, a preset or a file has loaded: any value may have changed, and the latency too.
void truce_clap_announce_load(instance_t *self);

// [main] Closes its window too, which a host may have left open.
void truce_clap_destroy_editor(instance_t *self);

// [audio]
int32_t truce_clap_process(const clap_plugin_t *plugin, const clap_process_t *process);
// [audio if active, else main]
void truce_clap_flush(const clap_plugin_t *plugin, const clap_input_events_t *in, const clap_output_events_t *out);

extern const clap_plugin_audio_ports_t truce_clap_audio_ports;
extern const clap_plugin_audio_ports_config_t truce_clap_layouts;
extern const clap_plugin_audio_ports_config_info_t truce_clap_layout_info;
extern const clap_plugin_configurable_audio_ports_t truce_clap_layout_requests;
extern const clap_plugin_note_ports_t truce_clap_note_ports;
extern const clap_plugin_params_t truce_clap_params;
extern const clap_plugin_state_t truce_clap_state;
extern const clap_plugin_gui_t truce_clap_gui;
extern const clap_plugin_timer_support_t truce_clap_timers;
