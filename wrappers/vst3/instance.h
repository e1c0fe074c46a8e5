// One VST3 object, which is both processor and controller, and the parts that make it up.
//
// Thread tags: [ui] is the host's UI thread, [audio] its audio thread, which may differ between blocks.
#pragma once

#include <stdatomic.h>
#include <stddef.h>

#include "abi/component.h"
#include "abi/controller.h"
#include "abi/expression.h"
#include "abi/processor.h"
#include "abi/units.h"
#include "core/core.h"
#include "editor/editor.h"
#include "edits.h"
#include "merge.h"
#include "shell/hooks.h"
#include "ui_timer.h"

// As much SysEx as the core takes on one frame.
enum { FRAMED_SYSEX_BYTES = 65536 };

typedef struct {
  const void *calls;
  struct instance *instance;
} interface_t;

typedef struct instance {
  interface_t component, processor, context_needs, controller, units, midi_mapping, expressions, gestures;
  atomic_uint references;
  truce_core_t *core;

  // Changed only on the UI thread.
  uint32_t initialisations; // hosts may initialise the component and the controller apart
  const vst3_handler_t **handler;
  ui_timer_t *timer;
  uintptr_t ui_thread;
  truce_editor_t *spare_editor; // of the last view that went

  // Changed only while no block runs.
  bool active;
  vst3_process_setup_t setup;
  uint32_t layout;
  uint64_t speakers[2][TRUCE_MAX_BUSES]; // by direction

  atomic_bool reset_due;
  atomic_uint told_latency;
  edits_t edits;
  _Atomic double *proxy_values;

  // The audio thread's own.
  merge_t merge;
  uint8_t *framed_sysex;             // FRAMED_SYSEX_BYTES of them, in a plugin that takes notes
  int32_t (*sent_note_ids)[16][128]; // by port, channel and note
} instance_t;

static inline instance_t *instance_of(void *object) { return ((interface_t *)object)->instance; }

// [any thread] Every interface of an instance starts with these.
vst3_result_t truce_vst3_query(void *object, const uint8_t interface_id[16], void **found);
uint32_t truce_vst3_retain(void *object);
uint32_t truce_vst3_release(void *object);
#define INSTANCE_UNKNOWN {truce_vst3_query, truce_vst3_retain, truce_vst3_release}

// [ui]
vst3_result_t truce_vst3_create(const uint8_t interface_id[16], void **found);
vst3_result_t truce_vst3_initialize(void *object, void *context);
vst3_result_t truce_vst3_terminate(void *object);

// [ui] What the host gave the factory, or null.
void *truce_vst3_factory_context(void);

// [any thread but audio] Stands in for the timer where the host has no run loop. The host may call back from it.
void truce_vst3_poll(instance_t *self);

// [audio]
vst3_result_t truce_vst3_process(void *object, vst3_process_data_t *data);

extern const vst3_component_t truce_vst3_component;
extern const vst3_processor_t truce_vst3_processor;
extern const vst3_context_needs_t truce_vst3_context_needs;
extern const vst3_controller_t truce_vst3_controller;
extern const vst3_units_t truce_vst3_units;
extern const vst3_midi_mapping_t truce_vst3_midi_mapping;
extern const vst3_expressions_t truce_vst3_expressions;
extern const vst3_gestures_t truce_vst3_gestures;
