// What the build writes about a plugin's presets, in cli/presets/units.ts.
#pragma once

#include <stdint.h>

// Each preset is the bytes of a .trucepreset file, from its offset to the next. They are in the menu's order.
extern const uint32_t truce_factory_count;
extern const uint32_t truce_factory_offsets[];
extern const uint8_t truce_factory_bytes[];

// `user_dir` in truce.toml, or "".
extern const char truce_user_subfolder[];
