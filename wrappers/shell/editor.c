// editor.h, passed on to an editor of the newest take. The window is the shell's, so it stays as they come and go.
// Everything is [ui]. No lock is held here, since an editor calls the host, and the host may call the plugin.
#include <stdlib.h>

#include "internal.h"

struct truce_editor {
  truce_core_t *core;
  truce_editor_owner_t owner;
  take_t *take;
  truce_editor_t *inner; // the logic's own kind
  lent_window_t loan;
  double scale;    // 0 until the host gives one
  bool was_fitted; // a reload has put it in a window that was sized for another
  uint32_t depth;  // of calls into `inner` from which the host may destroy the editor
  bool is_abandoned;
};

static const logic_calls_t *calls_of(const truce_editor_t *self) { return self->take->logic->calls; }

static void on_edit(void *context, truce_edit_step_t step, uint32_t index, double value) {
  truce_editor_t *self = context;
  const uint32_t slot = self->take->logic->slot_of[index];
  if (slot == NO_INDEX) return;
  if (step == TRUCE_EDIT_VALUE && self->take != self->core->newest) truce_set_param(self->core, slot, value);
  self->owner.edit(self->owner.context, step, slot, value);
}

static void on_state_changed(void *context) {
  const truce_editor_t *self = context;
  self->owner.state_changed(self->owner.context);
}

static void drop_inner(truce_editor_t *self) {
  if (!self->inner) return;
  calls_of(self)->editor_destroy(self->inner);
  self->take->editors--;
}

// Where the newest take has no editor to give, the old one stays.
static void follow_reload(truce_editor_t *self) {
  if (self->depth > 0 || self->take == self->core->newest) return;
  take_t *take = shell_begin_reading(self->core);
  take->editors++;
  shell_end_reading(self->core);
  const logic_calls_t *calls = take->logic->calls;
  const truce_editor_owner_t owner = {self, on_edit, on_state_changed, self->owner.settings};
  truce_editor_t *inner = calls->editor_create(take->core, &owner);
  if (!inner) {
    take->editors--;
    return;
  }

  calls->editor_set_scale(inner, self->scale);
  if (self->inner) {
    const truce_size_t size = calls_of(self)->editor_size(self->inner);
    calls->editor_set_size(inner, self->loan.window ? size : calls->editor_constrain(inner, size));
  }
  self->depth++;
  drop_inner(self);
  self->depth--;
  self->take = take;
  self->inner = inner;
  self->was_fitted = self->loan.window;
  if (!self->loan.window) return;
  truce_window_claim_keys(self->loan.window, false);
  calls->editor_open(inner, (uintptr_t)&self->loan);
}

static void finish_destroying(truce_editor_t *self) {
  if (!self->is_abandoned || self->depth > 0) return;
  drop_inner(self);
  free(self);
}

static bool leave_inner(truce_editor_t *self, bool result) {
  self->depth--;
  finish_destroying(self);
  return result;
}

static bool on_input(void *context, const truce_input_t *input) {
  truce_editor_t *self = context;
  const truce_window_listener_t listener = self->loan.listener;
  self->depth++;
  return leave_inner(self, listener.input && listener.input(listener.context, input));
}

static void on_resized(void *context, uint32_t width, uint32_t height) {
  lent_window_t *loan = &((truce_editor_t *)context)->loan;
  loan->width = width;
  loan->height = height;
  if (loan->listener.resized) loan->listener.resized(loan->listener.context, width, height);
}

static void on_tick(void *context) {
  truce_editor_t *self = context;
  follow_reload(self);
  self->depth++;
  if (self->loan.listener.tick) self->loan.listener.tick(self->loan.listener.context);
  leave_inner(self, true);
}

truce_editor_t *truce_editor_create(truce_core_t *core, const truce_editor_owner_t *owner) {
  truce_editor_t *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  self->core = core;
  self->owner = *owner;
  follow_reload(self);
  if (self->inner) return self;
  free(self);
  return NULL;
}

void truce_editor_destroy(truce_editor_t *self) {
  if (!self) return;
  truce_editor_close(self);
  self->is_abandoned = true;
  finish_destroying(self);
}

void truce_editor_set_scale(truce_editor_t *self, double scale) {
  self->scale = scale;
  calls_of(self)->editor_set_scale(self->inner, scale);
}

// A host asks this before it opens the window, which is the moment for a closed editor to take a new size.
truce_size_t truce_editor_size(const truce_editor_t *self) {
  if (!self->loan.window) follow_reload((truce_editor_t *)self);
  return calls_of(self)->editor_size(self->inner);
}

bool truce_editor_is_resizable(const truce_editor_t *self) { return calls_of(self)->editor_is_resizable(self->inner); }

truce_size_t truce_editor_constrain(const truce_editor_t *self, truce_size_t size) {
  return calls_of(self)->editor_constrain(self->inner, size);
}

void truce_editor_set_size(truce_editor_t *self, truce_size_t size) {
  calls_of(self)->editor_set_size(self->inner, size);
}

bool truce_editor_open(truce_editor_t *self, uintptr_t parent) {
  truce_editor_close(self);
  const truce_size_t size = calls_of(self)->editor_size(self->inner);
  const truce_window_listener_t listener = {self, on_input, on_resized, on_tick};
  self->loan.window = truce_window_open(parent, truce_plugin.name, size.width, size.height, &listener);
  if (self->loan.window && !calls_of(self)->editor_open(self->inner, (uintptr_t)&self->loan)) truce_editor_close(self);
  return self->loan.window;
}

void truce_editor_close(truce_editor_t *self) {
  truce_window_t *window = self->loan.window;
  if (!window) return;
  self->loan.window = NULL;
  calls_of(self)->editor_close(self->inner);
  truce_window_close(window);
  if (self->was_fitted)
    truce_editor_set_size(self, truce_editor_constrain(self, calls_of(self)->editor_size(self->inner)));
  self->was_fitted = false;
}

truce_window_t *truce_editor_window(const truce_editor_t *self) { return self->loan.window; }

bool truce_editor_key(truce_editor_t *self, uint32_t key, uint32_t modifiers) {
  self->depth++;
  return leave_inner(self, calls_of(self)->editor_key(self->inner, key, modifiers));
}
