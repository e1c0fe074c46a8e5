// A plugin's editor, in a window of the host's. Everything here is [main]. Sizes are in the window system's units.
#pragma once

#include "event.h"
#include "window/window.h"

typedef struct host_instance host_instance_t;

typedef struct {
  uint32_t width, height;
} host_size_t;

typedef struct {
  host_instance_t *instance; // null while there is no editor
  void *view;                // the backend's
  truce_window_t *parent;    // null until attached, and once destroyed
  bool attached;
  uint32_t resize_requests;
  uint32_t passed_keys; // that reached the parent
} host_editor_t;

// VST3 allows several views at once, and CLAP one.
enum { HOST_MAX_EDITORS = 2 };

// What a format provides. Most of it needs no window.
typedef struct {
  bool (*create)(host_editor_t *);
  void (*destroy)(host_editor_t *);
  bool (*attach)(host_editor_t *, uintptr_t parent);
  void (*detach)(host_editor_t *);
  host_size_t (*size)(host_editor_t *);
  bool (*is_resizable)(host_editor_t *);
  // Zero when the plugin refuses to answer.
  host_size_t (*constrain)(host_editor_t *, host_size_t);
  bool (*set_size)(host_editor_t *, host_size_t);
  bool (*set_scale)(host_editor_t *, double scale);
  // A key in VST3's terms, given through the host. Whether the plugin used it.
  bool (*press_key)(host_editor_t *, uint16_t character, int16_t code);
  // Fires the timers of an instance's editors.
  void (*run_timers)(host_instance_t *);
  // Completes the instance's `edits` with no audio: CLAP fetches them if the plugin has asked, and VST3 passes them on
  // to the processor.
  void (*flush_edits)(host_instance_t *);
} host_editor_calls_t;

extern const host_editor_calls_t host_clap_editor, host_vst3_editor;

// The instance's editor of this number, with no window yet. Null when the plugin offers none.
host_editor_t *host_create_editor(host_instance_t *instance, uint32_t number);
const host_editor_calls_t *host_editor_calls(const host_editor_t *editor);
// Makes a window of the editor's size and puts the editor in it.
bool host_attach_editor(host_editor_t *editor);
// As a host does that destroys its window before it tells the plugin.
void host_destroy_parent(host_editor_t *editor);
// Without `detaches`, the plugin gets no warning first.
void host_destroy_editor(host_editor_t *editor, bool detaches);

// The plugin asks for a size. Whether it has got it.
bool host_grant_size(host_editor_t *editor, host_size_t size);

// Runs the instance's windows and timers once.
void host_run_editors(host_instance_t *instance);
void host_flush_edits(host_instance_t *instance);

// Adds to the instance's `edits`. `value` is plain.
void host_note_edit(host_instance_t *instance, host_event_kind_t kind, uint32_t id, double value);
