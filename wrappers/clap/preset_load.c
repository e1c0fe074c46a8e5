// Loads what preset_discovery.c told the host about.
#include <stdlib.h>

#include "instance.h"
#include "presets.h"
#include "presets/record.h"

// [main]
static bool load(const clap_plugin_t *plugin, uint32_t kind, const char *path, const char *key) {
  instance_t *self = instance_of(plugin);
  truce_preset_t preset;
  void *bytes = kind == CLAP_PRESET_DISCOVERY_LOCATION_FILE && path ? truce_read_preset(path, &preset) : NULL;
  const bool found = bytes != NULL;
  const bool loaded = found && truce_load_preset(self->core, preset.state, preset.state_size);
  free(bytes);
  if (loaded) truce_clap_announce_load(self);

  const clap_host_preset_load_t *listener = self->host->get_extension(self->host, CLAP_EXT_PRESET_LOAD);
  if (!listener) listener = self->host->get_extension(self->host, CLAP_EXT_PRESET_LOAD_DRAFT);
  if (listener && loaded) listener->loaded(self->host, kind, path, key);
  if (listener && !loaded) {
    const char *problem =
        found ? "The plugin refused the preset." : "The preset is missing, damaged or another plugin's.";
    listener->on_error(self->host, kind, path, key, 0, problem);
  }
  return loaded;
}

const clap_plugin_preset_load_t truce_clap_preset_load = {load};
