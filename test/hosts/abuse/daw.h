// A host that does all that it may, at once and in a seeded order. Thread tags are those of host/host.h.
#pragma once

#include "common.h"
#include "host/backend.h"

// What a run must have done at least once, so that a clean run means something.
// clang-format off
#define DEEDS(X) \
  X(blocks) X(automations) X(bypasses) X(notes_out) X(recoveries) X(saves) X(loads) X(refused_loads) X(activations) \
  X(editors) X(edits) X(instances)
// clang-format on
#define AS_COUNTER(name) atomic_uint name;
typedef struct {
  DEEDS(AS_COUNTER)
} deeds_t;
extern deeds_t deeds;

#define COUNT(deed) atomic_fetch_add_explicit(&deeds.deed, 1, memory_order_relaxed)

typedef struct {
  host_instance_t *instance;
  atomic_bool is_stopping;
  uint64_t audio_seed, side_seed;
  // The latest edit, for the audio thread to play back. 0 for none, or else an id above a float's bits.
  _Atomic uint64_t echo;
} track_t;

// [any thread]
const host_param_t *any_param(const host_instance_t *instance);
double any_value(const host_param_t *param);
static inline bool is_format(const host_instance_t *instance, const host_backend_t *format) {
  return instance->backend->extension == format->extension;
}

// [audio] One block of anything. True when it came out silent, which a running plugin's never does.
bool play_block(track_t *track, bool faults);
// A thread's body: plays until the track is stopping.
void play_track(void *track);

// [main] Opens, drives, resizes or closes an editor.
void use_editors(host_instance_t *instance);
void close_editors(host_instance_t *instance);

// [main] Gives an LV2 library the UI and the worker that host/ has no use for. Other formats are left alone.
void complete_lv2(host_library_t *library, const char *sound_path);
// [any one thread] Does what the instance has asked of its worker.
void work_for_lv2(host_instance_t *instance);
