// LV2 1.18: a plugin, and the features that a host hands it.
#pragma once

#include <stdint.h>

#define LV2_EXTENSION(name) "http://lv2plug.in/ns/ext/" name

#define LV2_URID__map LV2_EXTENSION("urid#map")
#define LV2_OPTIONS__options LV2_EXTENSION("options#options")
#define LV2_OPTIONS__interface LV2_EXTENSION("options#interface")
#define LV2_BUF_SIZE__maxBlockLength LV2_EXTENSION("buf-size#maxBlockLength")

// Lists of these end with a null pointer.
typedef struct {
  const char *URI;
  void *data;
} LV2_Feature;

typedef struct LV2_Descriptor LV2_Descriptor;
struct LV2_Descriptor {
  const char *URI;
  void *(*instantiate)(const LV2_Descriptor *, double sample_rate, const char *bundle, const LV2_Feature *const *);
  void (*connect_port)(void *instance, uint32_t port, void *data);
  void (*activate)(void *instance);
  void (*run)(void *instance, uint32_t frames);
  void (*deactivate)(void *instance);
  void (*cleanup)(void *instance);
  const void *(*extension_data)(const char *uri);
};

// Gives each URI a number other than 0, its URID.
typedef struct {
  void *handle;
  uint32_t (*map)(void *handle, const char *uri);
} LV2_URID_Map;

// Lists of these end with a key of 0.
typedef struct {
  uint32_t context, subject, key, size, type;
  const void *value;
} LV2_Options_Option;

enum { LV2_OPTIONS_SUCCESS = 0, LV2_OPTIONS_ERR_BAD_KEY = 4 };

typedef struct {
  uint32_t (*get)(void *instance, LV2_Options_Option *);
  uint32_t (*set)(void *instance, const LV2_Options_Option *);
} LV2_Options_Interface;
