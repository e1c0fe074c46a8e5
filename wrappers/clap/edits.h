// The user's edits, on their way from the editor to the host's next block or flush.
//
// Each parameter has one slot and there is no queue to overflow. However long the host takes, it gets a begin, the last
// value and an end; only the values between, and the break between two quick gestures, can be passed over.
#pragma once

#include <stdatomic.h>

#include "abi/events.h"
#include "editor/editor.h"

typedef struct {
  atomic_uint flags;
  _Atomic double value;
  bool host_in_gesture; // the sender's own
} param_edit_t;

typedef struct {
  param_edit_t *params;
  atomic_bool pending;
} edits_t;

// [main] True when nothing was pending, so that the host has yet to be asked for a flush.
bool truce_clap_post_edit(edits_t *edits, truce_edit_step_t step, uint32_t index, double value);

// [main] After a load, which a value that is still on its way must not undo.
void truce_clap_refresh_edits(edits_t *edits, truce_core_t *core);

// [audio, or main in a flush while inactive] At time 0, so before any other event.
void truce_clap_send_edits(edits_t *edits, const clap_output_events_t *out);
