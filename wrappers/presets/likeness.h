// Whether a plugin is set as a preset would set it. Any thread but audio.
#pragma once

#include "core/core.h"
#include "core/state_format.h"

// `values` is by param index, up to bypass. A host's rounding of a value makes no difference.
bool truce_has_values(truce_core_t *core, const double *values);
// Compares all but the values. A preset with no custom bytes is like any.
bool truce_has_extras(const truce_state_t *current, const truce_state_t *preset);
