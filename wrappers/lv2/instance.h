// One LV2 instance, and what its files share.
//
// [main] is any thread of the host's but the audio thread. Only saving and the worker may overlap [audio] calls.
#pragma once

#include <stdatomic.h>

#include "abi/state.h"
#include "abi/worker.h"
#include "atoms.h"
#include "core/core.h"
#include "core/export.h"
#include "core/files.h"
#include "ports.h"
#include "timeline.h"

typedef struct {
  uint32_t key; // the URID that names it in messages and in state
  bool is_news; // the host has yet to hear of `path`
  char path[TRUCE_MAX_PATH];
} file_port_t;

// Notes of one output port whose note-offs did not fit in it.
typedef struct {
  bool any;
  uint16_t channels[128]; // by note, a bit each
} unended_t;

typedef struct {
  truce_core_t *core;
  urids_t urids; // all 0 in a host that maps no URIs, where only audio and control ports work
  const LV2_Worker_Schedule *worker;
  uint32_t max_frames;
  port_plan_t plan;
  void **ports;

  // By param index: what its port held when the core last agreed with it. A plugin cannot write to an input port, so
  // only a change in one counts, and values from the editor or from state stand until then.
  _Atomic float *seen;
  atomic_bool active;
  atomic_bool state_changed; // in a way that the host did not cause and has yet to hear of

  // The audio thread's own.
  timeline_t timeline;
  uint32_t input_count, output_count; // of event ports
  reader_t *inputs;
  writer_t *outputs;
  unended_t *unended; // by output
  file_port_t *files;
  uint32_t announced_revision;
  bool was_asked_for_files;
} instance_t;

// [audio]
void truce_lv2_run(void *instance, uint32_t frames);

// [main] False when memory runs out.
bool truce_lv2_open_files(instance_t *self, const LV2_URID_Map *map);
// [audio, outside a block] Passes the host's messages about files to the worker, and answers earlier ones.
void truce_lv2_exchange_files(instance_t *self);

extern const LV2_State_Interface truce_lv2_state;
extern const LV2_Worker_Interface truce_lv2_worker;
