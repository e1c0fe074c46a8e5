#include "edits.h"

#include <stdlib.h>

#include "core/clock.h"
#include "core/os.h"
#include "core/params.h"

// Longer than a busy UI thread lags. Erring high costs nothing, as a running host sends news through process() too.
enum { ECHO_MS = 1000 };

bool truce_vst3_init_edits(edits_t *edits, truce_core_t *core) {
  edits->core = core;
  edits->block = 1;
  edits->params = calloc(truce_plugin.param_count, sizeof *edits->params);
  return edits->params != NULL;
}

static bool is_held(edits_t *edits, uint32_t index) { return edits->params[index].held_during == edits->block; }

static bool any_held(edits_t *edits) {
  for (uint32_t index = 0; index < truce_plugin.param_count; index++)
    if (is_held(edits, index)) return true;
  return false;
}

void truce_vst3_set_edit(edits_t *edits, uint32_t index, double normalised) {
  param_edit_t *param = &edits->params[index];
  param->held_during = 0;
  // Hosts write back what they read, some through a float. That must not nudge the value, or the state would drift.
  double current = truce_param_normalise(index, truce_get_param(edits->core, index));
  if (normalised == current || normalised == (float)current) return;

  double value = truce_param_denormalise(index, normalised);
  uint64_t automated_at = param->automated_at;
  if (automated_at != 0 && truce_milliseconds() - automated_at < ECHO_MS) {
    param->held = value;
    param->held_during = edits->block;
  } else {
    truce_set_param(edits->core, index, value);
  }
}

double truce_vst3_get_edit(edits_t *edits, uint32_t index) {
  double value = is_held(edits, index) ? edits->params[index].held : truce_get_param(edits->core, index);
  return truce_param_normalise(index, value);
}

void truce_vst3_apply_edits(edits_t *edits) {
  for (uint32_t index = 0; index < truce_plugin.param_count; index++) {
    param_edit_t *param = &edits->params[index];
    if (is_held(edits, index)) truce_set_param(edits->core, index, param->held);
    param->held_during = 0;
    param->automated_at = 0;
  }
}

void truce_vst3_settle_edits(edits_t *edits, double block_seconds) {
  double patience_ms = 50 + 2000 * block_seconds;
  uint64_t deadline = truce_milliseconds() + (uint64_t)(patience_ms < ECHO_MS ? patience_ms : ECHO_MS);
  while (any_held(edits)) {
    if (truce_milliseconds() >= deadline)
      truce_vst3_apply_edits(edits);
    else
      truce_os_sleep_briefly();
  }
}

void truce_vst3_discard_edits(edits_t *edits) {
  for (uint32_t index = 0; index < truce_plugin.param_count; index++) edits->params[index].held_during = 0;
}
