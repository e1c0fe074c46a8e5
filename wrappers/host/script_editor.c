// The commands for editors. Each takes view=1 for a second one.
#include "json.h"
#include "script.h"
#include "system.h"

enum { FRAME_MS = 16 };

static uint32_t view_number(script_t *script) {
  const double number = script_number(script, "view", 0);
  if (!(number >= 0 && number < HOST_MAX_EDITORS)) script_fail("view= is 0 or 1");
  return (uint32_t)number;
}

static host_editor_t *find_editor(script_t *script) { return &script_instance(script)->editors[view_number(script)]; }

static host_editor_t *open_editor(script_t *script) {
  host_editor_t *editor = find_editor(script);
  if (!editor->instance) script_fail("the editor is not open");
  return editor;
}

static void write_size(host_editor_t *editor) {
  const host_size_t size = host_editor_calls(editor)->size(editor);
  json_number("width", size.width);
  json_number("height", size.height);
  json_number("resizeRequests", editor->resize_requests);
}

void script_open_editor(script_t *script) {
  if (find_editor(script)->instance) script_fail("the editor is open already");
  host_editor_t *editor = host_create_editor(script_instance(script), view_number(script));
  json_bool("offered", editor != NULL);
  if (editor && script_find(script, "scale"))
    host_editor_calls(editor)->set_scale(editor, script_number(script, "scale", 1));
  const bool attached = editor && host_attach_editor(editor);
  json_bool("ok", attached);
  if (attached) {
    write_size(editor);
    json_bool("resizable", host_editor_calls(editor)->is_resizable(editor));
    json_number("parent", editor->parent ? (double)truce_window_handle(editor->parent) : 0);
  } else if (editor) {
    host_destroy_editor(editor, true);
  }
}

void script_close_editor(script_t *script) {
  host_destroy_editor(open_editor(script), !script_flag(script, "abruptly"));
}

void script_destroy_parent(script_t *script) { host_destroy_parent(open_editor(script)); }

// As when the user drags the window's corner. With unannounced=1 the plugin is not told.
void script_resize_editor(script_t *script) {
  host_editor_t *editor = open_editor(script);
  host_size_t size = {(uint32_t)script_number(script, "width", 0), (uint32_t)script_number(script, "height", 0)};
  if (!script_flag(script, "unannounced")) {
    size = host_editor_calls(editor)->constrain(editor, size);
    json_bool("ok", host_editor_calls(editor)->set_size(editor, size));
  }
  if (editor->parent) truce_window_set_size(editor->parent, size.width, size.height);
  write_size(editor);
}

void script_scale_editor(script_t *script) {
  host_editor_t *editor = open_editor(script);
  json_bool("ok", host_editor_calls(editor)->set_scale(editor, script_number(script, "scale", 1)));
  write_size(editor);
}

void script_press_key(script_t *script) {
  host_editor_t *editor = open_editor(script);
  const uint16_t character = (uint16_t)script_number(script, "character", 0);
  json_bool("ok", host_editor_calls(editor)->press_key(editor, character, (int16_t)script_number(script, "code", 0)));
}

// Runs the editors for frames= frames of 16 ms, and answers with the edits since the last time. With noFlush=1, or
// while a loop runs, edits travel only in blocks.
void script_run_editors(script_t *script) {
  host_instance_t *instance = script_instance(script);
  const bool flushes = !script->job.loop.thread && !script_flag(script, "noFlush");
  const double frames = script_number(script, "frames", 1);
  for (double frame = 0; frame < frames; frame++) {
    if (frame > 0) host_sleep(FRAME_MS);
    host_run_editors(instance);
    if (flushes) host_flush_edits(instance);
  }
  script_write_events(&instance->edits);
  host_events_clear(&instance->edits);
  json_number("passedKeys", find_editor(script)->passed_keys);
}
