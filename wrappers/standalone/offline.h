// Plays the engine with no device, as fast as it goes. Both are [main].
#pragma once

#include "core/core.h"

// Renders --raw-output. False, having said why.
bool offline_render(void);

// Prints the lines that `truce validate` reads. False when a check fails.
bool offline_check(truce_core_t *core);
