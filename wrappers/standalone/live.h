// Plays through the devices, with the editor's window where there can be one.
#pragma once

#include "core/core.h"

// [main] Returns when the user quits. False, having said why, when it could not start.
bool live_run(truce_core_t *core);
