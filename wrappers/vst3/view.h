// The editor, as VST3 sees it. Everything here is [ui].
#pragma once

#include "abi/view.h"
#include "instance.h"

// Null for a plugin with no editor. The view holds the instance, so it may outlive the host's use of that.
void *truce_vst3_create_view(void *controller, const char *name);

// Hosts make a new view each time that the window opens. It gets the last one's editor, and so the size that the user
// left. Null when memory runs out.
truce_editor_t *truce_vst3_take_editor(instance_t *self);
// The editor is closed.
void truce_vst3_return_editor(instance_t *self, truce_editor_t *editor);

// A key from the host. False when the editor has no use for it.
bool truce_vst3_press_key(truce_editor_t *editor, vst3_char_t character, int16_t code, int16_t modifiers);
