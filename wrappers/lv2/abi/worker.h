// LV2 1.18: work that the audio thread hands to another thread of the host's. The host copies each message.
#pragma once

#include "plugin.h"

#define LV2_WORKER__interface LV2_EXTENSION("worker#interface")
#define LV2_WORKER__schedule LV2_EXTENSION("worker#schedule")

enum { LV2_WORKER_SUCCESS = 0, LV2_WORKER_ERR_UNKNOWN = 1 };

typedef uint32_t lv2_respond_t(void *host, uint32_t size, const void *message);

typedef struct {
  uint32_t (*work)(void *instance, lv2_respond_t *, void *host, uint32_t size, const void *message);
  uint32_t (*work_response)(void *instance, uint32_t size, const void *message);
  uint32_t (*end_run)(void *instance);
} LV2_Worker_Interface;

typedef struct {
  void *handle;
  uint32_t (*schedule_work)(void *handle, uint32_t size, const void *message);
} LV2_Worker_Schedule;
