// core.h and params.h apart from blocks, passed on to the newest take. Their thread rules hold. Feeds are not here,
// since only an editor reads them, and it is inside the logic.
#include <stdlib.h>

#include "core/text.h"
#include "internal.h"

static uint32_t module_users; // under the lock

void truce_module_start(void) {
  truce_os_lock(&shell_lock);
  module_users++;
  if (!shell_tables()) shell_open_tables();
  truce_os_unlock(&shell_lock);
}

void truce_module_stop(void) {
  truce_os_lock(&shell_lock);
  if (module_users > 0 && --module_users == 0) shell_close_tables();
  truce_os_unlock(&shell_lock);
}

static void free_core(truce_core_t *self) {
  free(self->desk.scratch[0]);
  free(self->desk.sounding);
  free(self);
}

truce_core_t *truce_create(void) {
  truce_core_t *self = shell_tables() ? calloc(1, sizeof *self) : NULL;
  if (!self) return NULL;
  self->desk.sounding = calloc(truce_plugin.note_output_ports + 1, sizeof *self->desk.sounding);
  if (self->desk.sounding && shell_watch(self)) return self;
  free_core(self);
  return NULL;
}

void truce_destroy(truce_core_t *self) {
  shell_unwatch(self);
  free_core(self);
}

// Until the lock is let go, no reload comes between.
static take_t *lock_newest(truce_core_t *self) {
  truce_os_lock(&shell_lock);
  return self->newest;
}

static bool unlock_with(bool result) {
  truce_os_unlock(&shell_lock);
  return result;
}

bool truce_activate(truce_core_t *self, double sample_rate, uint32_t max_frames, uint32_t layout) {
  const take_t *take = lock_newest(self);
  shell_skip_to_newest(self);
  if (!take->logic->calls->activate(take->core, sample_rate, max_frames, layout)) return unlock_with(false);
  self->sample_rate = sample_rate;
  self->max_frames = max_frames;
  self->layout = layout;
  self->notices &= ~(uint32_t)(TRUCE_NOTICE_LATENCY | TRUCE_NOTICE_TAIL);
  self->active = true;
  shell_prepare_desk(self);
  return unlock_with(true);
}

void truce_deactivate(truce_core_t *self) {
  const take_t *take = lock_newest(self);
  shell_skip_to_newest(self);
  self->active = false;
  take->logic->calls->deactivate(take->core);
  truce_os_unlock(&shell_lock);
}

double truce_get_param(truce_core_t *self, uint32_t slot) {
  const double value = shell_get_value(shell_begin_reading(self), slot);
  shell_end_reading(self);
  return value;
}

void truce_set_param(truce_core_t *self, uint32_t slot, double value) {
  // A successor that appears meanwhile may have caught up already.
  for (const take_t *take = shell_begin_reading(self), *last = NULL; take != last; last = take, take = self->newest)
    shell_set_value(take, slot, value);
  shell_end_reading(self);
}

#define READ(self, function, ...)                                                                                      \
  ({                                                                                                                   \
    const take_t *take = shell_begin_reading(self);                                                                    \
    const uint32_t result = take->logic->calls->function(take->core, ##__VA_ARGS__);                                   \
    shell_end_reading(self);                                                                                           \
    result;                                                                                                            \
  })

uint32_t truce_latency(truce_core_t *self) { return READ(self, latency); }
uint32_t truce_tail(truce_core_t *self) { return READ(self, tail); }
uint32_t truce_revision(truce_core_t *self) { return self->revision_base + READ(self, revision); }

uint32_t truce_take_notices(truce_core_t *self, uint32_t mask) {
  return READ(self, take_notices, mask) | (atomic_fetch_and(&self->notices, ~mask) & mask);
}

uint8_t *truce_save_state(truce_core_t *self, size_t *size) {
  const take_t *take = lock_newest(self);
  uint8_t *bytes = take->logic->calls->save_state(take->core, size);
  truce_os_unlock(&shell_lock);
  return bytes;
}

bool truce_load_state(truce_core_t *self, const uint8_t *bytes, size_t size) {
  take_t *take = lock_newest(self);
  if (!take->logic->calls->load_state(take->core, bytes, size)) return unlock_with(false);
  shell_note_values(take); // so that a stand-in hands on only what is set later
  return unlock_with(true);
}

bool truce_load_preset(truce_core_t *self, const uint8_t *bytes, size_t size) {
  const take_t *take = lock_newest(self);
  return unlock_with(take->logic->calls->load_preset(take->core, bytes, size));
}

bool truce_set_file(truce_core_t *self, uint32_t port, const char *path) {
  const take_t *take = lock_newest(self);
  return unlock_with(take->logic->calls->set_file(take->core, port, path));
}

bool truce_get_file(truce_core_t *self, uint32_t port, char *path, size_t capacity) {
  const take_t *take = lock_newest(self);
  return unlock_with(take->logic->calls->get_file(take->core, port, path, capacity));
}

void truce_service(truce_core_t *self) {
  const take_t *take = lock_newest(self);
  take->logic->calls->service(take->core);
  truce_os_unlock(&shell_lock);
}

bool truce_take_report(truce_core_t *self, char *text, size_t capacity) {
  const take_t *take = lock_newest(self);
  if (!self->reports.unread) return unlock_with(take->logic->calls->take_report(take->core, text, capacity));
  truce_copy_text(text, capacity, self->reports.last);
  self->reports.unread = false;
  return unlock_with(true);
}

// NO_INDEX when the newest build lacks the parameter. It takes the lock.
static uint32_t lock_index(uint32_t slot) {
  truce_os_lock(&shell_lock);
  return shell_logic() ? shell_index_in(shell_logic(), slot) : NO_INDEX;
}

bool truce_param_format(uint32_t slot, double value, char *text, size_t capacity) {
  const uint32_t index = lock_index(slot);
  return unlock_with(index != NO_INDEX && shell_logic()->calls->param_format(index, value, text, capacity));
}

bool truce_param_parse(uint32_t slot, const char *text, double *value) {
  const uint32_t index = lock_index(slot);
  return unlock_with(index != NO_INDEX && shell_logic()->calls->param_parse(index, text, value));
}
