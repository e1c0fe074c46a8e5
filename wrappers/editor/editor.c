// Joins a window, the panel and the core.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/clock.h"
#include "core/os.h"
#include "core/params.h"
#include "internal.h"
#include "presets/presets.h"

// A panel that faults is started afresh this many times, and then left as it was last drawn.
#define MOST_RESTARTS 3

static void free_panel(truce_editor_t *editor) {
  if (editor->panel) truce_os_release(editor->panel, sizeof *editor->panel);
  editor->panel = NULL;
}

// Straight from the OS, so that only the pages that it touches cost anything.
static bool start_panel(truce_editor_t *editor) {
  free_panel(editor);
  truce_panel_t *panel = editor->panel = truce_os_reserve(sizeof *panel);
  if (!panel || !truce_os_commit(panel, sizeof *panel)) {
    free_panel(editor);
    return false;
  }
  panel->owner = editor;
  truce_panel_start(panel);
  const uint64_t address = truce_panel_reserve(panel, truce_editor_description_size);
  if (address + truce_editor_description_size > TRUCE_PANEL_MEMORY) panel->faulted = true;
  if (panel->faulted) return false;
  memcpy(panel->memory + address, truce_editor_description, truce_editor_description_size);
  truce_panel_open(panel, editor->owner.settings != NULL);
  for (uint32_t i = 0; i < truce_plugin.param_count; i++) editor->shown[i] = NAN;
  editor->must_resize = true;
  return !panel->faulted;
}

static bool panel_is_free(const truce_editor_t *editor) {
  return editor->window && editor->panel && !editor->is_in_panel;
}

static void end_gestures(truce_editor_t *editor) {
  for (uint32_t i = 0; i <= truce_plugin.bypass_index; i++) truce_editor_edit(editor, TRUCE_EDIT_END, i, 0);
}

static void bring_up_to_date(truce_editor_t *editor) {
  if (editor->must_resize && !editor->panel->faulted)
    truce_panel_resize(editor->panel, editor->pixels.width, editor->pixels.height);
  editor->must_resize = false;
  for (uint32_t i = 0; i < truce_plugin.param_count && !editor->panel->faulted; i++) {
    const double value = truce_get_param(editor->core, i);
    // While the user holds a control, the host's echoes of it lag behind.
    if (value == editor->shown[i] || editor->is_editing[i]) continue;
    editor->shown[i] = value;
    editor->values_moved = true;
    truce_panel_set_value(editor->panel, i, truce_param_normalise(i, value));
  }
}

// A host may do anything from inside a callback, even close the window, so the panel is fenced off meanwhile.
static bool take_input(void *context, const truce_input_t *input) {
  truce_editor_t *editor = context;
  if (!panel_is_free(editor)) {
    editor->input_was_lost |= input->kind == TRUCE_POINTER_UP || input->kind == TRUCE_INPUT_LOST;
    return false;
  }
  truce_panel_t *panel = editor->panel;
  editor->is_in_panel = true;
  bring_up_to_date(editor);
  const bool is_used = !panel->faulted && truce_panel_input(panel, input->kind, input->x, input->y, input->amount,
                                                            input->key, input->modifiers, input->milliseconds);
  const bool wants_keys = !panel->faulted && truce_panel_wants_keys(panel);
  if (panel->faulted) end_gestures(editor);
  if (editor->window && wants_keys != editor->has_keys) truce_window_claim_keys(editor->window, wants_keys);
  editor->has_keys = wants_keys;
  editor->is_in_panel = false;
  if (editor->is_abandoned) {
    truce_editor_destroy(editor);
  } else if (editor->state_has_changed) {
    editor->state_has_changed = false;
    editor->owner.state_changed(editor->owner.context);
  }
  return is_used;
}

static void paint(truce_editor_t *editor) {
  bring_up_to_date(editor);
  const bool canvases_are_stale = truce_editor_parts.painter && truce_editor_parts.painter->update(editor);
  editor->values_moved = false;
  if (editor->panel->faulted) return;
  truce_panel_paint(editor->panel, (uint32_t)truce_milliseconds(), canvases_are_stale);
  editor->input_was_lost |= editor->panel->faulted;
  truce_window_flush(editor->window);
}

static void tick(void *context) {
  truce_editor_t *editor = context;
  if (!panel_is_free(editor)) return;
  if (editor->input_was_lost) {
    editor->input_was_lost = false;
    take_input(editor, &(truce_input_t){.kind = TRUCE_INPUT_LOST});
  } else if (editor->panel->faulted && editor->restarts < MOST_RESTARTS) {
    editor->restarts++;
    truce_report(NULL, "The editor failed", "It starts afresh, and the sound goes on.");
    start_panel(editor);
  } else if (editor->pixels.width > 0 && editor->pixels.height > 0) {
    paint(editor);
  }
}

static void resized(void *context, uint32_t width, uint32_t height) {
  truce_editor_t *editor = context;
  editor->pixels = (truce_size_t){width, height};
  editor->must_resize = true;
#ifndef __APPLE__
  // Some hosts resize the parent and say nothing.
  if (truce_plugin.editor_resizes && width > 0 && height > 0) truce_editor_note_size(editor, editor->pixels);
#endif
}

static void note_state_change(void *context) { ((truce_editor_t *)context)->state_has_changed = true; }

truce_editor_t *truce_editor_create(truce_core_t *core, const truce_editor_owner_t *owner) {
  truce_editor_t *editor = calloc(1, sizeof *editor);
  if (!editor) return NULL;
  editor->core = core;
  editor->owner = *owner;
  editor->shown = calloc(truce_plugin.param_count, sizeof *editor->shown);
  editor->is_editing = calloc(truce_plugin.param_count, sizeof *editor->is_editing);
  editor->browsers = calloc(truce_plugin.file_port_count + 1, sizeof *editor->browsers);
  const bool is_whole = editor->shown && editor->is_editing && editor->browsers &&
                        truce_preset_menu_create(&editor->presets, core, note_state_change, editor);
  if (!is_whole || !start_panel(editor)) {
    truce_editor_destroy(editor);
    return NULL;
  }
  for (uint32_t port = 0; port < truce_plugin.file_port_count; port++) {
    editor->browsers[port].editor = editor;
    editor->browsers[port].port = port;
  }
  editor->natural.width = truce_panel_natural_width(editor->panel);
  editor->natural.height = truce_panel_natural_height(editor->panel);
  editor->zoom = 1;
  editor->scale = truce_window_system_scale();
  editor->size = truce_editor_zoomed(editor, editor->scale);
  return editor;
}

void truce_editor_destroy(truce_editor_t *editor) {
  if (!editor) return;
  truce_editor_close(editor);
  editor->is_abandoned = true;
  if (editor->is_in_panel) return;
  free_panel(editor);
  if (editor->presets.context) truce_preset_menu_destroy(&editor->presets);
  free(editor->shown);
  free(editor->is_editing);
  free(editor->browsers);
  free(editor);
}

bool truce_editor_open(truce_editor_t *editor, uintptr_t parent) {
  truce_editor_close(editor);
  const truce_painter_calls_t *painter = truce_editor_parts.painter;
  if (editor->is_in_panel || !start_panel(editor) || (painter && !painter->open(editor))) return false;
  editor->restarts = 0;
  editor->has_keys = editor->input_was_lost = false;
  const truce_window_listener_t listener = {editor, take_input, resized, tick};
  editor->window = truce_window_open(parent, truce_plugin.name, editor->size.width, editor->size.height, &listener);
  if (editor->window)
    tick(editor);
  else if (painter)
    painter->close(editor);
  return editor->window;
}

void truce_editor_close(truce_editor_t *editor) {
  truce_window_t *window = editor->window;
  if (!window) return;
  editor->window = NULL;
  end_gestures(editor);
  truce_window_close(window);
  // A host may have refused the size that a late scale asked for.
  if (!truce_plugin.editor_resizes) editor->size = truce_editor_zoomed(editor, editor->scale);
  if (truce_editor_parts.painter) truce_editor_parts.painter->close(editor);
  for (uint32_t port = 0; port < truce_plugin.file_port_count; port++)
    truce_free_listing(&editor->browsers[port].listing);
}

truce_window_t *truce_editor_window(const truce_editor_t *editor) { return editor->window; }

bool truce_editor_key(truce_editor_t *editor, uint32_t key, uint32_t modifiers) {
  return take_input(editor, &(truce_input_t){.kind = TRUCE_KEY, .key = key, .modifiers = modifiers});
}
