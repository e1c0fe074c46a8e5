// What the --list flags print, and --preset picks from. All of it is [main].
#pragma once

#include "core/core.h"

void list_audio_devices(void);
void list_midi_devices(void);
void list_bus_layouts(void);
void list_presets(void);

// False, having said why, when there is no such preset.
bool load_named_preset(truce_core_t *core, const char *name);
