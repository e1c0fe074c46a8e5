#include "backend.h"
#include "system.h"

const host_editor_calls_t *host_editor_calls(const host_editor_t *editor) { return editor->instance->backend->editor; }

host_editor_t *host_create_editor(host_instance_t *instance, uint32_t number) {
  host_editor_t *editor = &instance->editors[number];
  *editor = (host_editor_t){.instance = instance};
  if (instance->backend->editor && instance->backend->editor->create(editor)) return editor;
  editor->instance = NULL;
  return NULL;
}

static bool take_input(void *editor, const truce_input_t *input) {
  if (input->kind == TRUCE_KEY) ((host_editor_t *)editor)->passed_keys++;
  return true;
}

static void ignore_size(void *editor, uint32_t width, uint32_t height) { (void)editor, (void)width, (void)height; }
static void ignore_tick(void *editor) { (void)editor; }

bool host_attach_editor(host_editor_t *editor) {
  const host_size_t size = host_editor_calls(editor)->size(editor);
  const truce_window_listener_t listener = {editor, take_input, ignore_size, ignore_tick};
  editor->parent = truce_window_open(0, editor->instance->info.name, size.width, size.height, &listener);
  // With no window system, the plugin is offered a parent all the same, and has to refuse it.
  editor->attached =
      host_editor_calls(editor)->attach(editor, editor->parent ? truce_window_handle(editor->parent) : 1);
  return editor->attached;
}

void host_destroy_parent(host_editor_t *editor) {
  if (editor->parent) truce_window_close(editor->parent);
  editor->parent = NULL;
}

void host_destroy_editor(host_editor_t *editor, bool detaches) {
  if (!editor->instance) return;
  if (editor->attached && detaches) host_editor_calls(editor)->detach(editor);
  host_editor_calls(editor)->destroy(editor);
  host_destroy_parent(editor);
  editor->instance = NULL;
}

bool host_grant_size(host_editor_t *editor, host_size_t size) {
  editor->resize_requests++;
  if (editor->instance->options.fixed_windows) return false;
  if (editor->parent) truce_window_set_size(editor->parent, size.width, size.height);
  return true;
}

void host_run_editors(host_instance_t *instance) {
  host_pump_events();
  if (instance->backend->editor) instance->backend->editor->run_timers(instance);
  for (uint32_t i = 0; i < HOST_MAX_EDITORS; i++)
    if (instance->editors[i].parent) truce_window_poll(instance->editors[i].parent);
}

void host_flush_edits(host_instance_t *instance) {
  if (instance->backend->editor) instance->backend->editor->flush_edits(instance);
}

void host_note_edit(host_instance_t *instance, host_event_kind_t kind, uint32_t id, double value) {
  host_events_add(&instance->edits, &(host_event_t){.kind = kind, .id = id, .value = value});
}
