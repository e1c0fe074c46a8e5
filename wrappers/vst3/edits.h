// Values that the host sets on the controller, outside process().
//
// Such a value is either news, which must reach the saved state and the next block, or a late echo of automation that
// process() has already played, which must not pull the sound back. The two look alike. So a value for a parameter
// that was automated a moment ago is held: it shows on the controller, the next block discards it, and if no block
// comes it counts as news. Any other value applies at once.
#pragma once

#include <stdatomic.h>

#include "core/core.h"

typedef struct {
  _Atomic uint64_t automated_at; // milliseconds; 0 if not since processing last stopped
  _Atomic uint64_t held_during;  // `held` counts for as long as this equals edits_t.block
  _Atomic double held;           // plain
} param_edit_t;

typedef struct {
  truce_core_t *core;
  param_edit_t *params;
  _Atomic uint64_t block; // from 1
} edits_t;

// [ui] The caller frees `params`.
bool truce_vst3_init_edits(edits_t *edits, truce_core_t *core);

// [any thread] Normalised.
void truce_vst3_set_edit(edits_t *edits, uint32_t index, double normalised);
double truce_vst3_get_edit(edits_t *edits, uint32_t index);

// [any thread] No more blocks are coming: applies what is held, and takes every later value as news.
void truce_vst3_apply_edits(edits_t *edits);

// [any thread but audio] Before a save. If a value is held, waits to see whether a block discards it.
void truce_vst3_settle_edits(edits_t *edits, double block_seconds);

// [any thread] After a load.
void truce_vst3_discard_edits(edits_t *edits);

// [ui] The user has set it in the editor, which overrules a held value.
static inline void edits_note_user(edits_t *edits, uint32_t index) { edits->params[index].held_during = 0; }

// [audio]
static inline void edits_note_block(edits_t *edits) {
  uint64_t block = atomic_load_explicit(&edits->block, memory_order_relaxed);
  atomic_store_explicit(&edits->block, block + 1, memory_order_relaxed);
}

// [audio]
static inline void edits_note_automation(edits_t *edits, uint32_t index, uint64_t milliseconds) {
  atomic_store_explicit(&edits->params[index].automated_at, milliseconds, memory_order_relaxed);
}
