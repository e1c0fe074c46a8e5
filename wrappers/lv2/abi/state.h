// LV2 1.18: saved state, as values under keys that are URIDs.
#pragma once

#include <stddef.h>

#include "plugin.h"

#define LV2_STATE__interface LV2_EXTENSION("state#interface")
#define LV2_STATE__mapPath LV2_EXTENSION("state#mapPath")
#define LV2_STATE__freePath LV2_EXTENSION("state#freePath")
#define LV2_STATE__StateChanged LV2_EXTENSION("state#StateChanged")

enum { LV2_STATE_IS_POD = 1, LV2_STATE_IS_PORTABLE = 2 };
enum { LV2_STATE_SUCCESS = 0, LV2_STATE_ERR_UNKNOWN = 1, LV2_STATE_ERR_NO_FEATURE = 4 };

typedef uint32_t lv2_store_t(void *host, uint32_t key, const void *value, size_t size, uint32_t type, uint32_t flags);
typedef const void *lv2_retrieve_t(void *host, uint32_t key, size_t *size, uint32_t *type, uint32_t *flags);

typedef struct {
  uint32_t (*save)(void *instance, lv2_store_t *, void *host, uint32_t flags, const LV2_Feature *const *);
  uint32_t (*restore)(void *instance, lv2_retrieve_t *, void *host, uint32_t flags, const LV2_Feature *const *);
} LV2_State_Interface;

// An abstract path is one that stays right when the session moves. The caller frees both kinds.
typedef struct {
  void *handle;
  char *(*abstract_path)(void *handle, const char *absolute);
  char *(*absolute_path)(void *handle, const char *abstract);
} LV2_State_Map_Path;

typedef struct {
  void *handle;
  void (*free_path)(void *handle, char *path);
} LV2_State_Free_Path;
