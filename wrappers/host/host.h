// A small host for CLAP, VST3 and LV2, behind one interface. It exits when memory runs out.
//
// Thread tags: [main] is the thread that opened the library; [audio] is any one thread at a time, the main one too.
//
// The shortest use, and a loop with nothing in it but the plugin's own process call:
//
//   host_library_t *library = host_open(path, &error);
//   host_instance_t *instance = host_create(library, (host_options_t){0});
//   host_activate(instance, (host_setup_t){.sample_rate = 48000, .max_frames = 512});
//   host_prepare(instance, &(host_block_t){.frames = 512, .inputs = inputs, .outputs = outputs});
//   for (...) host_process(instance);
#pragma once

#include <stdatomic.h>

#include "editor.h"
#include "event.h"
#include "info.h"
#include "stream.h"

typedef struct host_backend host_backend_t;

typedef struct {
  const host_backend_t *backend;
  void *handle;
  const void *entry; // the backend's
  void *factory;
} host_library_t;

// Ways to be a lesser host.
typedef struct {
  bool no_run_loop;   // on Linux: no timers for the plugin
  bool fixed_windows; // refuses to resize an editor's window
  bool midi_only;     // CLAP: takes no note events of CLAP's own
} host_options_t;

typedef struct {
  double sample_rate;
  uint32_t max_frames;
  bool wide; // samples are double rather than float
  bool offline;
} host_setup_t;

// Channels in each bus.
typedef struct {
  uint32_t counts[2]; // by direction
  uint32_t channels[2][HOST_MAX_BUSES];
} host_layout_t;

// What the plugin has asked for or announced since host_idle() last took these.
typedef struct {
  uint32_t restarts, callbacks, latency_changes, tail_changes, value_rescans, info_rescans, dirty_marks;
  char log[1024];           // the latest line
  const char *misbehaviour; // a call from the wrong thread or at the wrong time, or null
} host_notices_t;

struct host_instance {
  const host_backend_t *backend;
  host_library_t *library;
  host_options_t options;
  host_info_t info; // follows the layout
  host_setup_t setup;
  bool active, processing;
  host_events_t output_events; // of the last block; the caller may empty it
  host_editor_t editors[HOST_MAX_EDITORS];
  host_events_t edits; // that the editors have reported; the caller may empty it
  struct {
    atomic_uint restarts, callbacks, latency_changes, tail_changes, value_rescans, info_rescans, dirty_marks;
    char log[1024];
    _Atomic(const char *) misbehaviour;
  } heard;
};

typedef struct {
  uint32_t frames;
  // One pointer a channel, bus after bus. A bus whose first pointer is null gets no channel array at all.
  void **inputs, **outputs;
  const host_event_t *events;
  uint32_t event_count;
  const host_transport_t *transport; // may be null
  bool no_channels;                  // every bus has zero channels, as in a plugin that Live bypasses
  bool no_output_lists;              // null lists for output events and parameters
  bool full_output_lists;            // lists that refuse everything
  bool split_queues;                 // VST3: each point has a queue of its own, so ids repeat
  bool wrong_sample_size;            // the size that was not agreed
} host_block_t;

typedef enum {
  HOST_STATUS_ERROR,
  HOST_STATUS_CONTINUE, // VST3 has no other success
  HOST_STATUS_CONTINUE_IF_NOT_QUIET,
  HOST_STATUS_TAIL,
  HOST_STATUS_SLEEP,
} host_status_t;

// [main] `path` ends in .clap, .vst3 or .lv2. Null on failure, with the reason in `error`.
host_library_t *host_open(const char *path, const char **error);
void host_close(host_library_t *library);
// [main] Asks the factory for things that it must refuse. Gives what went wrong, or null.
const char *host_probe_factory(host_library_t *library);

// [main] The library's first plugin, or null.
host_instance_t *host_create(host_library_t *library, host_options_t options);
// [main] Editors that are still open go after the plugin, or with it. False if the plugin kept hold of something of the
// host's.
bool host_destroy(host_instance_t *instance);

// [main] In CLAP, `by_request` uses configurable-audio-ports rather than the plugin's list of layouts.
bool host_set_layout(host_instance_t *instance, const host_layout_t *layout, bool by_request);
// [main] Starts processing too. When already active, it prepares again with no release between.
bool host_activate(host_instance_t *instance, host_setup_t setup);
void host_deactivate(host_instance_t *instance);
// [main] Gives the plugin its main-thread call and its timers, and reads `info` again if it has asked for that.
host_notices_t host_idle(host_instance_t *instance);

// [audio]
void host_set_processing(host_instance_t *instance, bool on);
void host_reset(host_instance_t *instance);
// [audio] Puts a block into the format's terms. Whatever `block` points to must stay until the next one.
void host_prepare(host_instance_t *instance, const host_block_t *block);
// [audio] Calls the plugin with the prepared block, as often as wanted. Output events add up in `output_events`.
host_status_t host_process(host_instance_t *instance);
// [audio] A bit for each channel of the bus that the last block called constant or silent.
uint64_t host_constant_mask(host_instance_t *instance, uint32_t output_bus);
// [audio if active, else main] Delivers events with no audio.
void host_flush(host_instance_t *instance, const host_event_t *events, uint32_t count);

// [main] Values are plain in every format. Setting goes through a flush in CLAP, and the controller alone in VST3.
double host_get_param(host_instance_t *instance, uint32_t id);
void host_set_param(host_instance_t *instance, uint32_t id, double value);
bool host_format_param(host_instance_t *instance, uint32_t id, double value, char text[HOST_TEXT_BYTES]);
bool host_parse_param(host_instance_t *instance, uint32_t id, const char *text, double *value);

// [main]
bool host_save(host_instance_t *instance, host_stream_t *stream);
bool host_load(host_instance_t *instance, host_stream_t *stream);
uint32_t host_latency(host_instance_t *instance);
uint32_t host_tail(host_instance_t *instance);
