// The library's one export, and the factory behind it.
#include <string.h>

#include "core/export.h"
#include "instance.h"
#include "presets.h"

static clap_plugin_descriptor_t descriptor;
static atomic_int open_count;

// [any thread]
static uint32_t count_plugins(const clap_plugin_factory_t *factory) {
  (void)factory;
  return 1;
}

// [any thread]
static const clap_plugin_descriptor_t *describe(const clap_plugin_factory_t *factory, uint32_t index) {
  (void)factory;
  return index == 0 ? &descriptor : NULL;
}

// [any thread]
static const clap_plugin_t *create(const clap_plugin_factory_t *factory, const clap_host_t *host, const char *id) {
  (void)factory;
  if (!host || host->clap_version.major < 1 || !id || strcmp(id, truce_plugin.id) != 0) return NULL;
  return truce_clap_create(&descriptor, host);
}

static const clap_plugin_factory_t factory = {count_plugins, describe, create};

// [any thread] May repeat, each time with its own close.
static bool open_library(const char *path) {
  if (atomic_fetch_add(&open_count, 1) > 0) return true;
  descriptor = (clap_plugin_descriptor_t){
      .clap_version = CLAP_ABI_VERSION,
      .id = truce_plugin.id,
      .name = truce_plugin.clap_name,
      .vendor = truce_plugin.vendor,
      .url = truce_plugin.url,
      .manual_url = truce_plugin.manual_url,
      .support_url = truce_plugin.support_url,
      .version = truce_plugin.version,
      .description = truce_plugin.description,
      .features = truce_plugin.clap_features,
  };
  truce_clap_describe_presets();
  truce_clap_locate_presets(path);
  truce_module_start();
  return true;
}

// [any thread]
static void close_library(void) {
  if (open_count > 0 && atomic_fetch_sub(&open_count, 1) == 1) truce_module_stop();
}

// [any thread]
static const void *get_factory(const char *id) {
  if (open_count <= 0 || !id) return NULL;
  return strcmp(id, CLAP_FACTORY_ID) == 0 ? &factory : truce_clap_preset_factory(id);
}

EXPORT const clap_plugin_entry_t clap_entry = {CLAP_ABI_VERSION, open_library, close_library, get_factory};
