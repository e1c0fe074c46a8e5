// CLAP 1.2: parameters.
#pragma once

#include "plugin.h"

#define CLAP_EXT_PARAMS "clap.params"

enum {
  CLAP_PARAM_IS_STEPPED = 0x00001,
  CLAP_PARAM_IS_HIDDEN = 0x00004,
  CLAP_PARAM_IS_READONLY = 0x00008,
  CLAP_PARAM_IS_BYPASS = 0x00010,
  CLAP_PARAM_IS_AUTOMATABLE = 0x00020,
  CLAP_PARAM_IS_MODULATABLE = 0x00400,
  CLAP_PARAM_IS_ENUM = 0x10000,
};

enum { CLAP_PARAM_RESCAN_VALUES = 0x1, CLAP_PARAM_RESCAN_TEXT = 0x2, CLAP_PARAM_RESCAN_ALL = 0x8 };

typedef struct {
  uint32_t id, flags;
  void *cookie;
  char name[CLAP_NAME_BYTES];
  char module[CLAP_PATH_BYTES];
  double min_value, max_value, default_value;
} clap_param_info_t;

typedef struct {
  uint32_t (*count)(const clap_plugin_t *);
  bool (*get_info)(const clap_plugin_t *, uint32_t index, clap_param_info_t *);
  bool (*get_value)(const clap_plugin_t *, uint32_t id, double *value);
  bool (*value_to_text)(const clap_plugin_t *, uint32_t id, double value, char *text, uint32_t capacity);
  bool (*text_to_value)(const clap_plugin_t *, uint32_t id, const char *text, double *value);
  void (*flush)(const clap_plugin_t *, const clap_input_events_t *, const clap_output_events_t *);
} clap_plugin_params_t;

typedef struct {
  void (*rescan)(const clap_host_t *, uint32_t flags);
  void (*clear)(const clap_host_t *, uint32_t id, uint32_t flags);
  void (*request_flush)(const clap_host_t *);
} clap_host_params_t;
