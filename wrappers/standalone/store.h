// The settings and the plugin's state, from one run to the next. docs/standalone.md describes the files. All of it is
// [main].
#pragma once

#include "core/core.h"

// A file that cannot be used is reported and copied aside, and the defaults stand. Until this is called, the two below
// write nothing.
void store_load(truce_core_t *core);
// Both say so when they fail. State that has not changed is not written, so an idle second copy overwrites nothing.
void store_save_settings(void);
void store_save_state(truce_core_t *core);

// For files that the user names. False, having said why.
bool store_read_state(truce_core_t *core, const char *path);
bool store_write_state(truce_core_t *core, const char *path);
