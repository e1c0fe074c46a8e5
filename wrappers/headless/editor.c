// Takes the place of wrappers/editor/ in a plugin that has none. With no editor to pass, the rest is never called.
#include "editor/editor.h"

#pragma clang diagnostic ignored "-Wunused-parameter"

truce_editor_t *truce_editor_create(truce_core_t *core, const truce_editor_owner_t *owner) { return NULL; }
void truce_editor_destroy(truce_editor_t *editor) {}
void truce_editor_set_scale(truce_editor_t *editor, double scale) {}
truce_size_t truce_editor_size(const truce_editor_t *editor) { return (truce_size_t){0}; }
bool truce_editor_is_resizable(const truce_editor_t *editor) { return false; }
truce_size_t truce_editor_constrain(const truce_editor_t *editor, truce_size_t size) { return size; }
void truce_editor_set_size(truce_editor_t *editor, truce_size_t size) {}
bool truce_editor_open(truce_editor_t *editor, uintptr_t parent) { return false; }
void truce_editor_close(truce_editor_t *editor) {}
truce_window_t *truce_editor_window(const truce_editor_t *editor) { return NULL; }
bool truce_editor_key(truce_editor_t *editor, uint32_t key, uint32_t modifiers) { return false; }
