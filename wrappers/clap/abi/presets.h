// CLAP 1.2: finding presets with no instance, and loading them into one.
#pragma once

#include "plugin.h"

// Each has the same layout under its draft's id, which older hosts ask for.
#define CLAP_PRESET_FACTORY_ID "clap.preset-discovery-factory/2"
#define CLAP_PRESET_FACTORY_DRAFT_ID "clap.preset-discovery-factory/draft-2"
#define CLAP_EXT_PRESET_LOAD "clap.preset-load/2"
#define CLAP_EXT_PRESET_LOAD_DRAFT "clap.preset-load.draft/2"

enum { CLAP_PRESET_DISCOVERY_LOCATION_FILE = 0 };
enum { CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT = 1 << 0, CLAP_PRESET_DISCOVERY_IS_USER_CONTENT = 1 << 1 };

typedef struct {
  const char *abi, *id;
} clap_universal_plugin_id_t;

typedef struct clap_preset_discovery_metadata_receiver clap_preset_discovery_metadata_receiver_t;
struct clap_preset_discovery_metadata_receiver {
  void *receiver_data;
  void (*on_error)(const clap_preset_discovery_metadata_receiver_t *, int32_t os_error, const char *message);
  bool (*begin_preset)(const clap_preset_discovery_metadata_receiver_t *, const char *name, const char *key);
  void (*add_plugin_id)(const clap_preset_discovery_metadata_receiver_t *, const clap_universal_plugin_id_t *);
  void (*set_soundpack_id)(const clap_preset_discovery_metadata_receiver_t *, const char *id);
  void (*set_flags)(const clap_preset_discovery_metadata_receiver_t *, uint32_t flags);
  void (*add_creator)(const clap_preset_discovery_metadata_receiver_t *, const char *creator);
  void (*set_description)(const clap_preset_discovery_metadata_receiver_t *, const char *description);
  void (*set_timestamps)(const clap_preset_discovery_metadata_receiver_t *, uint64_t created, uint64_t changed);
  void (*add_feature)(const clap_preset_discovery_metadata_receiver_t *, const char *feature);
  void (*add_extra_info)(const clap_preset_discovery_metadata_receiver_t *, const char *key, const char *value);
};

typedef struct {
  const char *name, *description, *file_extension;
} clap_preset_discovery_filetype_t;

typedef struct {
  uint32_t flags;
  const char *name;
  uint32_t kind;
  const char *location;
} clap_preset_discovery_location_t;

typedef struct clap_preset_discovery_indexer clap_preset_discovery_indexer_t;
struct clap_preset_discovery_indexer {
  clap_version_t clap_version;
  const char *name, *vendor, *url, *version;
  void *indexer_data;
  bool (*declare_filetype)(const clap_preset_discovery_indexer_t *, const clap_preset_discovery_filetype_t *);
  bool (*declare_location)(const clap_preset_discovery_indexer_t *, const clap_preset_discovery_location_t *);
  bool (*declare_soundpack)(const clap_preset_discovery_indexer_t *, const void *soundpack);
  const void *(*get_extension)(const clap_preset_discovery_indexer_t *, const char *id);
};

typedef struct {
  clap_version_t clap_version;
  const char *id, *name, *vendor;
} clap_preset_discovery_provider_descriptor_t;

typedef struct clap_preset_discovery_provider clap_preset_discovery_provider_t;
struct clap_preset_discovery_provider {
  const clap_preset_discovery_provider_descriptor_t *desc;
  void *provider_data;
  bool (*init)(const clap_preset_discovery_provider_t *);
  void (*destroy)(const clap_preset_discovery_provider_t *);
  bool (*get_metadata)(const clap_preset_discovery_provider_t *, uint32_t kind, const char *location,
                       const clap_preset_discovery_metadata_receiver_t *);
  const void *(*get_extension)(const clap_preset_discovery_provider_t *, const char *id);
};

typedef struct clap_preset_discovery_factory clap_preset_discovery_factory_t;
struct clap_preset_discovery_factory {
  uint32_t (*count)(const clap_preset_discovery_factory_t *);
  const clap_preset_discovery_provider_descriptor_t *(*get_descriptor)(const clap_preset_discovery_factory_t *,
                                                                       uint32_t index);
  const clap_preset_discovery_provider_t *(*create)(const clap_preset_discovery_factory_t *,
                                                    const clap_preset_discovery_indexer_t *, const char *id);
};

typedef struct {
  bool (*from_location)(const clap_plugin_t *, uint32_t kind, const char *location, const char *key);
} clap_plugin_preset_load_t;

typedef struct {
  void (*on_error)(const clap_host_t *, uint32_t kind, const char *location, const char *key, int32_t os_error,
                   const char *message);
  void (*loaded)(const clap_host_t *, uint32_t kind, const char *location, const char *key);
} clap_host_preset_load_t;
