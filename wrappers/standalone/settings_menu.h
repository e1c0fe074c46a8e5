// The editor's menu of devices, timing and tempo. A choice takes effect at once, and is saved.
#pragma once

#include "editor/menu.h"

extern const truce_menu_t settings_menu;
