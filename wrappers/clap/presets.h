// Presets, as a CLAP host finds and loads them.
#pragma once

#include "abi/presets.h"

// [any thread] Once, as the library opens.
void truce_clap_describe_presets(void);
// [any thread] Likewise, with the path that the host gave. Accepts null.
void truce_clap_locate_presets(const char *path);
// [any thread] Null unless `id` is that of preset discovery.
const void *truce_clap_preset_factory(const char *id);

extern const clap_plugin_preset_load_t truce_clap_preset_load;
