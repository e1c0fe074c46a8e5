// An instance's editors, and what they tell the host. Everything here is [ui].
#include "core/params.h"
#include "view.h"

static void on_edit(void *instance, truce_edit_step_t step, uint32_t index, double value) {
  instance_t *self = instance;
  if (step == TRUCE_EDIT_VALUE) edits_note_user(&self->edits, index);
  const vst3_handler_t **handler = self->handler;
  if (!handler) return;
  const uint32_t id = truce_plugin.params[index].id;
  if (step == TRUCE_EDIT_BEGIN)
    (*handler)->begin_edit(handler, id);
  else if (step == TRUCE_EDIT_VALUE)
    (*handler)->perform_edit(handler, id, truce_param_normalise(index, value));
  else
    (*handler)->end_edit(handler, id);
}

static void on_state_changed(void *instance) {
  instance_t *self = instance;
  // The host may let go of the plugin from inside any of these calls.
  truce_vst3_retain(&self->controller);
  truce_vst3_discard_edits(&self->edits);
  if (self->handler) (*self->handler)->restart_component(self->handler, VST3_RESTART_PARAM_VALUES_CHANGED);
  const vst3_handler2_t **handler = vst3_query(self->handler, VST3_HANDLER2_ID);
  if (handler) {
    (*handler)->set_dirty(handler, true);
    vst3_release(handler);
  }
  truce_vst3_poll(self);
  truce_vst3_release(&self->controller);
}

truce_editor_t *truce_vst3_take_editor(instance_t *self) {
  truce_editor_t *editor = self->spare_editor;
  self->spare_editor = NULL;
  return editor ? editor
                : truce_editor_create(self->core, &(truce_editor_owner_t){self, on_edit, on_state_changed, NULL});
}

void truce_vst3_return_editor(instance_t *self, truce_editor_t *editor) {
  truce_editor_destroy(self->spare_editor);
  self->spare_editor = editor;
}
