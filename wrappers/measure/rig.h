// The plugin's core, wired to a signal and some notes. Everything here is for one thread, and exits on failure.
#pragma once

#include <stdatomic.h>

#include "core/core.h"

typedef struct {
  uint32_t frame;
  int32_t note;
  bool on;
} rig_note_t;

typedef struct {
  double sample_rate, tempo;
  uint32_t block_size;
  const uint8_t *state;
  size_t state_size;
  const float *signal; // every input channel gets it
  uint32_t frames;     // of the signal: whole blocks
  const rig_note_t *notes;
  uint32_t note_count;
} rig_setup_t;

typedef struct {
  rig_setup_t setup;
  truce_core_t *core;
  uint32_t main_channels;
  float *outputs[TRUCE_MAX_CHANNELS]; // the last block
  truce_event_sink_t *sink;           // may be null; its context is the rig
  uint32_t position, next_note;
  truce_status_t status; // of the last block
} rig_t;

// Goes up with every block, so that another thread can tell that none is stuck.
extern atomic_uint rig_progress;

_Noreturn void rig_fail(const char *message);

void rig_open(rig_t *rig, const rig_setup_t *setup);
// Activates the plugin afresh at the start of the signal. As a passthrough, a copy takes the place of its `process`.
void rig_rewind(rig_t *rig, bool as_passthrough);
// Plays the next block, and gives the seconds that it took.
double rig_play(rig_t *rig);
// Exits with the plugin's report if it has one, since a faulted plugin measures as silent and free.
void rig_check(rig_t *rig);
