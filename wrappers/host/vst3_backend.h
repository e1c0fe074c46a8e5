// The VST3 backend's instance, and the calls that its files share. backend.h has their contracts. It hosts plugins
// whose processor and controller are one object.
#pragma once

#include "backend.h"
#include "vst3/abi/component.h"
#include "vst3/abi/controller.h"
#include "vst3/abi/factory.h"
#include "vst3/abi/processor.h"
#include "vst3/abi/run_loop.h"
#include "vst3/abi/view.h"

typedef struct vst3_instance vst3_instance_t;

// Something that the host lends to the plugin. The host owns it, and counts references only to check them.
typedef struct {
  const void *calls;
  vst3_id_t id;
  vst3_instance_t *instance;
  int32_t references;
} vst3_object_t;

typedef struct {
  int32_t offset;
  double value;
} vst3_point_t;

typedef struct {
  vst3_object_t object;
  uint32_t id;
  vst3_point_t *points;
  int32_t count;
} vst3_queue_t;

typedef struct {
  vst3_object_t object;
  vst3_queue_t **queues;
  int32_t count;
  bool splits_queues;
} vst3_changes_t;

typedef struct {
  vst3_object_t object;
  vst3_event_t *events;
  int32_t count;
} vst3_events_t;

enum { VST3_MAX_TIMERS = HOST_MAX_EDITORS + 1 };

struct vst3_instance {
  host_instance_t base;
  const vst3_component_t **component;
  const vst3_processor_t **processor;
  const vst3_controller_t **controller;
  const vst3_midi_mapping_t **midi_mapping; // may be null
  vst3_object_t context, handler, handler2, frame;
  const vst3_timer_handler_t **timers[VST3_MAX_TIMERS]; // each may be null
  host_events_t unplayed_edits;

  vst3_process_data_t data;
  vst3_audio_bus_buffers_t buffers[2][HOST_MAX_BUSES];
  vst3_process_context_t transport;
  vst3_changes_t changes[2]; // by direction
  vst3_events_t events[2];
  bool refuses_output;
};

static inline vst3_instance_t *as_vst3(host_instance_t *instance) { return (vst3_instance_t *)instance; }

// [any thread]
vst3_result_t host_vst3_query(void *object, const uint8_t id[16], void **found);
uint32_t host_vst3_retain(void *object);
uint32_t host_vst3_release(void *object);
#define HOST_VST3_UNKNOWN {host_vst3_query, host_vst3_retain, host_vst3_release}

// [main] Fills in the objects that it lends.
void host_vst3_init_callbacks(vst3_instance_t *instance);
// [main] Whether the plugin still holds one of those, or has a timer.
bool host_vst3_is_held(const vst3_instance_t *instance);
// [main]
void host_vst3_run_timers(host_instance_t *instance);

extern const vst3_frame_t host_vst3_frame;

typedef struct {
  vst3_object_t object;
  host_stream_t *stream;
} vst3_lent_stream_t;

// [main]
vst3_lent_stream_t host_vst3_lend_stream(host_stream_t *stream);

// [audio] Empties `changes` and `events`, and frees what they held.
void host_vst3_clear_lists(vst3_instance_t *instance);
// [audio]
void host_vst3_add_point(vst3_changes_t *changes, uint32_t id, int32_t offset, double normalised);
void host_vst3_add_event(vst3_events_t *list, const vst3_event_t *event);

// [audio] Adds an event to the input lists.
void host_vst3_write_event(vst3_instance_t *instance, const host_event_t *event);
// [audio] Adds an event from the plugin to `output_events`.
void host_vst3_read_event(vst3_instance_t *instance, const vst3_event_t *event);

// [any thread]
void host_vst3_to_utf8(char to[HOST_TEXT_BYTES], const vst3_char_t *text);
void host_vst3_to_utf16(vst3_char_t to[VST3_TEXT_UNITS], const char *text);

// [main] The index of the factory's first audio class, or -1.
int32_t host_vst3_find_class(host_library_t *library, vst3_class_info_t *info);

bool host_vst3_describe(host_instance_t *instance);
void host_vst3_prepare(host_instance_t *instance, const host_block_t *block);
host_status_t host_vst3_process(host_instance_t *instance);
uint64_t host_vst3_constant_mask(host_instance_t *instance, uint32_t output_bus);
void host_vst3_flush(host_instance_t *instance, const host_event_t *events, uint32_t count);
