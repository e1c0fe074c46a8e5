// A plugin's editor, as every format wrapper sees it.
//
// Every function is [ui]: one thread, never the audio thread, on which the owner is called too. Sizes are in the units
// of window/window.h. The core must outlive the editor, and may have several editors.
#pragma once

#include "core/core.h"
#include "menu.h"
#include "window/window.h"

typedef enum { TRUCE_EDIT_BEGIN, TRUCE_EDIT_VALUE, TRUCE_EDIT_END } truce_edit_step_t;

typedef struct {
  void *context;
  // A step of a gesture, for the host to record. The core has the plain `value` already. Every begin gets its end, at
  // the latest when the window closes.
  void (*edit)(void *context, truce_edit_step_t step, uint32_t index, double value);
  // The user loaded a preset or a file: any value may have changed, with no gesture, and the song needs saving.
  void (*state_changed)(void *context);
  // An app's own menu, such as its devices. May be null, and must outlive the editor.
  const truce_menu_t *settings;
} truce_editor_owner_t;

typedef struct {
  uint32_t width, height;
} truce_size_t;

typedef struct truce_editor truce_editor_t;

// Opens no window yet. Null for a plugin without `has_editor`, and when memory runs out.
truce_editor_t *truce_editor_create(truce_core_t *core, const truce_editor_owner_t *owner);
// Closes the window too. Accepts null.
void truce_editor_destroy(truce_editor_t *editor);

// Units for each logical pixel. It keeps the user's zoom, so the size changes. Until it is called, the system's counts.
void truce_editor_set_scale(truce_editor_t *editor, double scale);
truce_size_t truce_editor_size(const truce_editor_t *editor);
// Whether the author lets the user resize it.
bool truce_editor_is_resizable(const truce_editor_t *editor);
// The nearest size that it likes: its own proportions, within its limits. Constraining that again changes nothing.
truce_size_t truce_editor_constrain(const truce_editor_t *editor, truce_size_t size);
// Takes any size, and fills what its proportions leave over with its background.
void truce_editor_set_size(truce_editor_t *editor, truce_size_t size);

// `parent` is as for truce_window_open. False when there is no window system. It may open again after closing.
bool truce_editor_open(truce_editor_t *editor, uintptr_t parent);
// Harmless when closed.
void truce_editor_close(truce_editor_t *editor);
// Null when closed. The owner polls it, shows it and hides it.
truce_window_t *truce_editor_window(const truce_editor_t *editor);

// A key that the host passes on in place of the window system. False when the editor has no use for it.
bool truce_editor_key(truce_editor_t *editor, uint32_t key, uint32_t modifiers);
