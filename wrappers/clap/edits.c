#include "edits.h"

#include "events.h"

enum {
  HELD = 1,  // the user is in a gesture
  BEGUN = 2, // a gesture began since the last send, and may be over
  MOVED = 4, // the value changed since the last send
};

bool truce_clap_post_edit(edits_t *edits, truce_edit_step_t step, uint32_t index, double value) {
  param_edit_t *param = &edits->params[index];
  if (step == TRUCE_EDIT_VALUE) param->value = value;
  if (step == TRUCE_EDIT_END)
    param->flags &= ~(unsigned)HELD;
  else
    param->flags |= step == TRUCE_EDIT_BEGIN ? HELD | BEGUN : MOVED;
  return !atomic_exchange(&edits->pending, true);
}

void truce_clap_refresh_edits(edits_t *edits, truce_core_t *core) {
  for (uint32_t index = 0; index < truce_plugin.param_count; index++)
    edits->params[index].value = truce_get_param(core, index);
}

static bool send_gesture(param_edit_t *param, uint32_t index, bool begins, const clap_output_events_t *out) {
  const uint16_t type = begins ? CLAP_EVENT_PARAM_GESTURE_BEGIN : CLAP_EVENT_PARAM_GESTURE_END;
  const clap_event_param_gesture_t event = {{.size = sizeof event, .type = type}, truce_plugin.params[index].id};
  if (!out->try_push(out, &event.header)) return false;
  param->host_in_gesture = begins;
  return true;
}

// False when the host's list is full. What it did not take stays in the slot.
static bool send_param(param_edit_t *param, uint32_t index, const clap_output_events_t *out) {
  const unsigned flags = atomic_fetch_and(&param->flags, HELD);
  if (((flags & BEGUN) && !param->host_in_gesture && !send_gesture(param, index, true, out)) ||
      ((flags & MOVED) && !truce_clap_send_value(out, index, param->value, 0))) {
    param->flags |= flags & (BEGUN | MOVED);
    return false;
  }
  return (flags & HELD) || !param->host_in_gesture || send_gesture(param, index, false, out);
}

void truce_clap_send_edits(edits_t *edits, const clap_output_events_t *out) {
  edits->pending = false;
  for (uint32_t index = 0; index < truce_plugin.param_count; index++) {
    param_edit_t *param = &edits->params[index];
    if ((param->flags || param->host_in_gesture) && !send_param(param, index, out)) edits->pending = true;
  }
}
