// Tells a host's browser about the factory's preset files and the user's. All of it is [any thread but audio].
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/plugin.h"
#include "core/text.h"
#include "presets.h"
#include "presets/store.h"

typedef clap_preset_discovery_provider_t provider_t;
typedef clap_preset_discovery_metadata_receiver_t receiver_t;

// From the library's path, which on macOS is the bundle's. cli/formats/clap.ts puts the files there.
#ifdef __APPLE__
#define FACTORY_FOLDER "%s/Contents/Resources/Presets"
#else
#define FACTORY_FOLDER "%s.presets"
#endif

static clap_preset_discovery_provider_descriptor_t descriptor;
static char factory_folder[TRUCE_MAX_PATH];

// Hosts keep locations from one run to the next, so a relative path is of no use.
void truce_clap_locate_presets(const char *path) {
  const bool is_absolute = path && *path && (*path == '/' || *path == '\\' || path[1] == ':');
  if (is_absolute) snprintf(factory_folder, sizeof factory_folder, FACTORY_FOLDER, path);
}

void truce_clap_describe_presets(void) {
  descriptor = (clap_preset_discovery_provider_descriptor_t){CLAP_ABI_VERSION, truce_plugin.id, truce_plugin.clap_name,
                                                             truce_plugin.vendor};
}

// A folder that is not there is an error to hosts, and a scan should not leave one behind for every plugin.
static void declare_folder(const clap_preset_discovery_indexer_t *indexer, uint32_t flags, const char *name,
                           const char *path) {
  truce_listing_t listing = truce_list_folder(path);
  const clap_preset_discovery_location_t place = {flags, name, CLAP_PRESET_DISCOVERY_LOCATION_FILE, path};
  if (listing.count > 0) indexer->declare_location(indexer, &place);
  truce_free_listing(&listing);
}

static bool declare_places(const provider_t *provider) {
  const clap_preset_discovery_indexer_t *indexer = provider->provider_data;
  indexer->declare_filetype(indexer, &(clap_preset_discovery_filetype_t){"Preset", NULL, TRUCE_PRESET_EXTENSION});
  if (*factory_folder) declare_folder(indexer, CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT, "Factory", factory_folder);
  char folder[TRUCE_MAX_PATH];
  if (truce_user_preset_folder(folder)) declare_folder(indexer, CLAP_PRESET_DISCOVERY_IS_USER_CONTENT, "User", folder);
  return true;
}

static void describe_preset(const receiver_t *receiver, const truce_preset_t *preset) {
  const char *const *texts = preset->texts;
  if (!receiver->begin_preset(receiver, texts[TRUCE_PRESET_NAME], NULL)) return;
  receiver->add_plugin_id(receiver, &(clap_universal_plugin_id_t){"clap", truce_plugin.id});
  if (*texts[TRUCE_PRESET_AUTHOR]) receiver->add_creator(receiver, texts[TRUCE_PRESET_AUTHOR]);
  if (*texts[TRUCE_PRESET_COMMENT]) receiver->set_description(receiver, texts[TRUCE_PRESET_COMMENT]);
  if (*texts[TRUCE_PRESET_CATEGORY]) receiver->add_feature(receiver, texts[TRUCE_PRESET_CATEGORY]);
  char *tags = truce_duplicate_text(texts[TRUCE_PRESET_TAGS]);
  for (char *tag = tags, *next; tag; tag = next) {
    if ((next = strchr(tag, '\n'))) *next++ = 0;
    if (*tag) receiver->add_feature(receiver, tag);
  }
  free(tags);
}

// A file that is damaged or another plugin's holds no preset, which is no reason to end the host's scan.
static bool describe_place(const provider_t *provider, uint32_t kind, const char *path, const receiver_t *receiver) {
  (void)provider;
  truce_preset_t preset;
  if (kind != CLAP_PRESET_DISCOVERY_LOCATION_FILE || !path) return false;
  void *bytes = truce_read_preset(path, &preset);
  if (bytes) describe_preset(receiver, &preset);
  free(bytes);
  return true;
}

static void destroy(const provider_t *provider) { free((void *)provider); }

static const void *get_extension(const provider_t *provider, const char *id) {
  (void)provider, (void)id;
  return NULL;
}

static uint32_t count_providers(const clap_preset_discovery_factory_t *factory) {
  (void)factory;
  return 1;
}

static const clap_preset_discovery_provider_descriptor_t *describe(const clap_preset_discovery_factory_t *factory,
                                                                   uint32_t index) {
  (void)factory;
  return index == 0 ? &descriptor : NULL;
}

static const provider_t *create(const clap_preset_discovery_factory_t *factory,
                                const clap_preset_discovery_indexer_t *indexer, const char *id) {
  (void)factory;
  provider_t *provider = indexer && id && strcmp(id, descriptor.id) == 0 ? malloc(sizeof *provider) : NULL;
  if (provider)
    *provider = (provider_t){&descriptor, (void *)indexer, declare_places, destroy, describe_place, get_extension};
  return provider;
}

const void *truce_clap_preset_factory(const char *id) {
  static const clap_preset_discovery_factory_t factory = {count_providers, describe, create};
  return strcmp(id, CLAP_PRESET_FACTORY_ID) == 0 || strcmp(id, CLAP_PRESET_FACTORY_DRAFT_ID) == 0 ? &factory : NULL;
}
