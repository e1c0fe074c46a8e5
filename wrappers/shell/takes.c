#include <stdlib.h>

#include "internal.h"

// The audio thread must not go round for as long as another keeps changing a value.
#define MOST_ATTEMPTS 4

take_t *shell_create_take(logic_t *logic) {
  take_t *take = calloc(1, sizeof *take + truce_plugin.param_count * sizeof *take->handed_on);
  if (take) take->core = logic->calls->create();
  if (!take || !take->core) {
    free(take);
    return NULL;
  }
  take->logic = logic;
  logic->users++;
  shell_note_values(take);
  return take;
}

void shell_destroy_take(take_t *take) {
  take->logic->calls->destroy(take->core);
  shell_release_logic(take->logic);
  free(take);
}

uint32_t shell_index_in(const logic_t *logic, uint32_t slot) {
  return slot < truce_plugin.param_count ? logic->index_of[slot] : NO_INDEX;
}

double shell_get_value(const take_t *take, uint32_t slot) {
  const uint32_t index = shell_index_in(take->logic, slot);
  if (index != NO_INDEX) return take->logic->calls->get_param(take->core, index);
  return slot < truce_plugin.param_count ? truce_plugin.params[slot].initial : 0;
}

void shell_set_value(const take_t *take, uint32_t slot, double value) {
  const uint32_t index = shell_index_in(take->logic, slot);
  if (index != NO_INDEX) take->logic->calls->set_param(take->core, index, value);
}

void shell_note_values(take_t *take) {
  for (uint32_t slot = 0; slot <= truce_plugin.bypass_index; slot++)
    take->handed_on[slot] = shell_get_value(take, slot);
}

// Only those that have changed, since the successor may have migrated the others. Two threads may be at this at once,
// so each looks again after it writes, in case it has put an older value over the other's.
void shell_catch_up(take_t *from, const take_t *to) {
  for (uint32_t slot = 0; slot <= truce_plugin.bypass_index; slot++) {
    if (from->logic->index_of[slot] == NO_INDEX) continue;
    double value = shell_get_value(from, slot);
    if (atomic_exchange(&from->handed_on[slot], value) == value) continue;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      shell_set_value(to, slot, value);
      const double latest = shell_get_value(from, slot);
      if (latest == value) break;
      from->handed_on[slot] = value = latest;
    }
  }
}

take_t *shell_begin_reading(truce_core_t *self) {
  self->readers++;
  return self->newest;
}

void shell_end_reading(truce_core_t *self) { self->readers--; }
