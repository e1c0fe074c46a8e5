// Factory presets, which are in the binary, and the user's own, which are files.
#pragma once

#include "core/core.h"
#include "editor/menu.h"

// [ui] Fills in the editor's menu of presets. `loaded` is called after it has changed the core's state. False when
// memory runs out.
bool truce_preset_menu_create(truce_menu_t *menu, truce_core_t *core, void (*loaded)(void *context), void *context);
// [ui]
void truce_preset_menu_destroy(truce_menu_t *menu);
