// Where a format wrapper acts differently in a shell, which is built with TRUCE_SHELL. docs/dev.md has the design.
#pragma once

#ifndef TRUCE_SHELL
#define IN_SHELL(...)
#else
#define IN_SHELL(...) __VA_ARGS__

#include "core/core.h"

// In a shell, a param index is a slot that keeps its id through every reload, and some slots are empty. Each instance
// lists those that its host has been told of.

// [main] How many it lists, and the slot at a position. Positions past those give `param_count` and up.
uint32_t truce_shell_listed(truce_core_t *core);
uint32_t truce_shell_slot_at(truce_core_t *core, uint32_t position);
// [main] Whether parameters have come, gone or changed since the list was made; and making it again.
bool truce_shell_list_is_stale(truce_core_t *core);
void truce_shell_relist(truce_core_t *core);

// [main] `wake` is called on another thread after each reload, until the core is destroyed.
void truce_shell_listen(truce_core_t *core, void (*wake)(void *context), void *context);
// [main] Whether there has been a reload since the last call.
bool truce_shell_take_reload(truce_core_t *core);

// [main] Each takes its format's instance_t. `follow` tells the host what a reload has changed.
void truce_shell_clap_listen(void *instance);
void truce_shell_clap_follow(void *instance);
void truce_shell_vst3_follow(void *instance);
#endif
