// Does what a CLAP host's browser does: asks a plugin where its presets are, then loads the files that are given.
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#include "clap/abi/params.h"
#include "clap/abi/presets.h"

typedef clap_preset_discovery_indexer_t indexer_t;

static bool declare_filetype(const indexer_t *indexer, const clap_preset_discovery_filetype_t *type) { return true; }
static bool declare_location(const indexer_t *indexer, const clap_preset_discovery_location_t *place) {
  return printf("%s, flags %u: %s\n", place->name, place->flags, place->location);
}

static void on_error(const clap_host_t *host, uint32_t kind, const char *path, const char *key, int32_t error,
                     const char *message) {
  puts(message);
}
static void loaded(const clap_host_t *host, uint32_t kind, const char *path, const char *key) { puts("loaded"); }
static void rescan(const clap_host_t *host, uint32_t flags) { puts("rescan"); }
static void request(const clap_host_t *host) {}
static const void *get_extension(const clap_host_t *host, const char *id) {
  static const clap_host_preset_load_t presets = {on_error, loaded};
  static const clap_host_params_t params = {.rescan = rescan};
  if (strcmp(id, CLAP_EXT_PARAMS) == 0) return &params;
  return strcmp(id, CLAP_EXT_PRESET_LOAD) == 0 ? &presets : NULL;
}

int main(int argc, char **argv) {
  const clap_plugin_entry_t *entry = dlsym(dlopen(argv[1], RTLD_NOW), "clap_entry");
  entry->init(argv[1]);
  const clap_preset_discovery_factory_t *discovery = entry->get_factory(CLAP_PRESET_FACTORY_ID);
  const indexer_t indexer = {CLAP_ABI_VERSION, "Test", .declare_filetype = declare_filetype, declare_location};
  const clap_preset_discovery_provider_t *provider =
      discovery->create(discovery, &indexer, discovery->get_descriptor(discovery, 0)->id);
  if (!provider->init(provider)) return 1;
  provider->destroy(provider);

  const clap_host_t host = {CLAP_ABI_VERSION, NULL, "Test", "", "", "1", get_extension, request, request, request};
  const clap_plugin_factory_t *factory = entry->get_factory(CLAP_FACTORY_ID);
  const clap_plugin_t *plugin = factory->create_plugin(factory, &host, factory->get_plugin_descriptor(factory, 0)->id);
  plugin->init(plugin);
  const clap_plugin_preset_load_t *presets = plugin->get_extension(plugin, CLAP_EXT_PRESET_LOAD);
  const clap_plugin_params_t *params = plugin->get_extension(plugin, CLAP_EXT_PARAMS);
  for (int i = 2; i < argc; i++) {
    const bool done = presets->from_location(plugin, CLAP_PRESET_DISCOVERY_LOCATION_FILE, argv[i], NULL);
    clap_param_info_t first;
    double value;
    char text[64];
    params->get_info(plugin, 0, &first);
    params->get_value(plugin, first.id, &value);
    params->value_to_text(plugin, first.id, value, text, sizeof text);
    printf("%s, %s\n", done ? "true" : "false", text);
  }
  plugin->destroy(plugin);
  entry->deinit();
}
