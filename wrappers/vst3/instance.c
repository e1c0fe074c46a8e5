// An instance's life and interfaces, and its watch on latency.
#include "instance.h"

#include <stdlib.h>

#include "proxies.h"
#include "system.h"

enum { LATENCY_WATCH_MS = 50 };

static interface_t *find_interface(instance_t *self, const uint8_t id[16]) {
  if (vst3_id_is(id, VST3_UNKNOWN_ID) || vst3_id_is(id, VST3_PLUGIN_BASE_ID) || vst3_id_is(id, VST3_COMPONENT_ID))
    return &self->component;
  if (vst3_id_is(id, VST3_PROCESSOR_ID)) return &self->processor;
  if (vst3_id_is(id, VST3_CONTEXT_NEEDS_ID)) return &self->context_needs;
  if (vst3_id_is(id, VST3_CONTROLLER_ID)) return &self->controller;
  if (vst3_id_is(id, VST3_UNITS_ID)) return &self->units;
  if (truce_plugin.note_input_ports == 0) return NULL;
  if (vst3_id_is(id, VST3_MIDI_MAPPING_ID)) return &self->midi_mapping;
  if (vst3_id_is(id, VST3_EXPRESSIONS_ID)) return &self->expressions;
  if (vst3_id_is(id, VST3_GESTURES_ID)) return &self->gestures;
  return NULL;
}

vst3_result_t truce_vst3_query(void *object, const uint8_t interface_id[16], void **found) {
  if (!interface_id || !found) return VST3_INVALID_ARGUMENT;
  *found = find_interface(instance_of(object), interface_id);
  if (!*found) return VST3_NO_INTERFACE;
  truce_vst3_retain(object);
  return VST3_OK;
}

uint32_t truce_vst3_retain(void *object) { return atomic_fetch_add(&instance_of(object)->references, 1) + 1; }

static void let_go_of_host(instance_t *self) {
  if (self->timer) truce_vst3_stop_timer(self->timer);
  self->timer = NULL;
  if (self->handler) vst3_release(self->handler);
  self->handler = NULL;
}

uint32_t truce_vst3_release(void *object) {
  instance_t *self = instance_of(object);
  uint32_t left = atomic_fetch_sub(&self->references, 1) - 1;
  if (left > 0) return left;
  let_go_of_host(self);
  truce_editor_destroy(self->spare_editor);
  if (self->core) truce_destroy(self->core);
  free(self->edits.params);
  free(self->merge.cursors);
  free(self->proxy_values);
  free(self->framed_sysex);
  free(self->sent_note_ids);
  free(self);
  truce_module_stop();
  return 0;
}

static bool allocate_parts(instance_t *self) {
  self->core = truce_create();
  // The spare entry keeps a count of zero from looking like a lack of memory.
  self->proxy_values = calloc(proxy_count() + 1, sizeof *self->proxy_values);
  self->sent_note_ids = calloc(truce_plugin.note_output_ports + 1, sizeof *self->sent_note_ids);
  self->framed_sysex = malloc(truce_plugin.note_input_ports > 0 ? FRAMED_SYSEX_BYTES : 1);
  if (!self->core || !self->proxy_values || !self->framed_sysex || !self->sent_note_ids) return false;
  for (uint32_t proxy = 0; proxy < proxy_count(); proxy++) self->proxy_values[proxy] = proxy_initial_value(proxy);
  memset(self->sent_note_ids, -1, truce_plugin.note_output_ports * sizeof *self->sent_note_ids);
  return truce_vst3_init_edits(&self->edits, self->core) && truce_vst3_init_merge(&self->merge);
}

vst3_result_t truce_vst3_create(const uint8_t interface_id[16], void **found) {
  instance_t *self = malloc(sizeof *self);
  if (!self) return VST3_OUT_OF_MEMORY;
  // Each instance holds the module, because not every host calls the library's entry and exit functions.
  truce_module_start();
  *self = (instance_t){
      .component = {&truce_vst3_component, self},
      .processor = {&truce_vst3_processor, self},
      .context_needs = {&truce_vst3_context_needs, self},
      .controller = {&truce_vst3_controller, self},
      .units = {&truce_vst3_units, self},
      .midi_mapping = {&truce_vst3_midi_mapping, self},
      .expressions = {&truce_vst3_expressions, self},
      .gestures = {&truce_vst3_gestures, self},
      .references = 1,
      .setup = {.max_block_size = 1024, .sample_rate = 44100},
      .told_latency = truce_plugin.initial_latency,
  };
  vst3_result_t result =
      allocate_parts(self) ? truce_vst3_query(&self->component, interface_id, found) : VST3_OUT_OF_MEMORY;
  truce_vst3_release(&self->component);
  return result;
}

// [ui]
static void announce_latency(void *instance) {
  instance_t *self = instance;
  if (!self->handler) return;
  IN_SHELL(truce_shell_vst3_follow(self));
  uint32_t latency = truce_latency(self->core);
  if (atomic_exchange(&self->told_latency, latency) != latency)
    (*self->handler)->restart_component(self->handler, VST3_RESTART_LATENCY_CHANGED);
}

void truce_vst3_poll(instance_t *self) {
  if (truce_plugin.reports_latency && truce_vst3_thread_id() == self->ui_thread && !self->timer) announce_latency(self);
}

vst3_result_t truce_vst3_initialize(void *object, void *context) {
  instance_t *self = instance_of(object);
  if (self->initialisations++ > 0) return VST3_OK;
  self->ui_thread = truce_vst3_thread_id();
  if (truce_plugin.reports_latency)
    self->timer =
        truce_vst3_start_timer(context, truce_vst3_factory_context(), LATENCY_WATCH_MS, announce_latency, self);
  return VST3_OK;
}

vst3_result_t truce_vst3_terminate(void *object) {
  instance_t *self = instance_of(object);
  if (self->initialisations > 0 && --self->initialisations == 0) let_go_of_host(self);
  return VST3_OK;
}
