// Plays in place of a build that cannot be loaded. It is silent, and gives back the state that it was given, byte for
// byte, so that a song which is saved meanwhile loses nothing. The thread rules are core.h's.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/state_format.h"
#include "internal.h"

#pragma clang diagnostic ignored "-Wunused-parameter"

typedef struct {
  uint8_t *state;
  size_t state_size;
  uint32_t channels;
  const truce_block_t *block;
  _Atomic double values[];
} stand_in_t;

static stand_in_t *self_of(truce_core_t *core) { return (stand_in_t *)core; }

static uint8_t *duplicate(const uint8_t *bytes, size_t size) {
  uint8_t *copy = malloc(size);
  return copy ? memcpy(copy, bytes, size) : NULL;
}

static bool load_state(truce_core_t *core, const uint8_t *bytes, size_t size) {
  stand_in_t *self = self_of(core);
  truce_state_t state;
  uint8_t *copy = truce_state_decode(bytes, size, &state) ? duplicate(bytes, size) : NULL;
  if (!copy) return false;
  free(self->state);
  self->state = copy;
  self->state_size = size;
  const truce_plugin_t *plugin = truce_shell_origin.plugin;
  for (uint32_t index = 0; index < plugin->param_count; index++) {
    self->values[index] = plugin->params[index].initial;
    for (uint32_t i = 0, id; i < state.value_count; i++) {
      const double value = truce_state_value(&state, i, &id);
      if (id == plugin->params[index].id) self->values[index] = value;
    }
  }
  return true;
}

static uint8_t *save_state(truce_core_t *core, size_t *size) {
  *size = self_of(core)->state_size;
  return duplicate(self_of(core)->state, *size);
}

static void destroy(truce_core_t *core) {
  free(self_of(core)->state);
  free(core);
}

static truce_core_t *create(void) {
  truce_core_t *core = calloc(1, sizeof(stand_in_t) + truce_shell_origin.plugin->param_count * sizeof(double));
  if (!core || load_state(core, truce_shell_origin.blank_state, truce_shell_origin.blank_state_size)) return core;
  destroy(core);
  return NULL;
}

static bool activate(truce_core_t *core, double sample_rate, uint32_t max_frames, uint32_t layout) {
  if (layout >= truce_plugin.layout_count) return false;
  self_of(core)->channels = shell_output_channels(layout);
  return true;
}

static void begin_block(truce_core_t *core, const truce_block_t *block) { self_of(core)->block = block; }

static truce_status_t end_block(truce_core_t *core) {
  const truce_block_t *block = self_of(core)->block;
  for (uint32_t i = 0; block->outputs && i < self_of(core)->channels; i++) {
    if (block->outputs[i]) memset(block->outputs[i], 0, block->frames * (block->wide ? sizeof(double) : sizeof(float)));
  }
  return TRUCE_STATUS_NORMAL;
}

static double get_param(truce_core_t *core, uint32_t index) { return self_of(core)->values[index]; }
static void set_param(truce_core_t *core, uint32_t index, double value) { self_of(core)->values[index] = value; }

static void push_event(truce_core_t *core, const truce_event_t *event, const uint8_t *sysex) {
  if (event->type == TRUCE_PARAM_VALUE) set_param(core, (uint32_t)event->index, event->value);
}

static bool get_file(truce_core_t *core, uint32_t port, char *path, size_t capacity) {
  truce_state_t state;
  truce_state_decode(self_of(core)->state, self_of(core)->state_size, &state);
  const truce_slice_t saved = truce_state_path(&state, truce_plugin.file_ports[port].id);
  snprintf(path, capacity, "%.*s", (int)saved.size, saved.size ? (const char *)saved.bytes : "");
  return false;
}

static void do_nothing(truce_core_t *core) {}
static uint32_t give_zero(truce_core_t *core) { return 0; }
static void push_transport(truce_core_t *core, uint32_t offset, const truce_transport_t *transport) {}
static uint32_t take_notices(truce_core_t *core, uint32_t mask) { return 0; }
static bool take_report(truce_core_t *core, char *text, size_t capacity) { return false; }
static bool refuse_preset(truce_core_t *core, const uint8_t *bytes, size_t size) { return false; }
static bool refuse_file(truce_core_t *core, uint32_t port, const char *path) { return false; }
static bool param_format(uint32_t index, double value, char *text, size_t capacity) { return false; }
static bool param_parse(uint32_t index, const char *text, double *value) { return false; }
static truce_editor_t *editor_create(truce_core_t *core, const truce_editor_owner_t *owner) { return NULL; }

const logic_calls_t shell_stand_in = {
    .create = create,
    .destroy = destroy,
    .activate = activate,
    .deactivate = do_nothing,
    .reset = do_nothing,
    .get_param = get_param,
    .set_param = set_param,
    .latency = give_zero,
    .tail = give_zero,
    .param_format = param_format,
    .param_parse = param_parse,
    .save_state = save_state,
    .load_state = load_state,
    .load_preset = refuse_preset,
    .set_file = refuse_file,
    .get_file = get_file,
    .revision = give_zero,
    .begin_block = begin_block,
    .push_event = push_event,
    .push_transport = push_transport,
    .end_block = end_block,
    .take_notices = take_notices,
    .service = do_nothing,
    .take_report = take_report,
    .editor_create = editor_create,
};
