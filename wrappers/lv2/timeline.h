// The host's transport. Many hosts speak only when it jumps, so it is moved on between their messages.
#pragma once

#include "atoms.h"
#include "core/core.h"

typedef struct {
  double sample_rate;
  // As of the last message, and NaN where no host has said. Beats are the time signature's.
  double speed, frame, beat, bar_start, beats_per_minute, beats_per_bar, beat_unit;
  int64_t elapsed; // frames from that message to the start of the block
} timeline_t;

// [any thread] One that knows nothing yet.
timeline_t truce_lv2_new_timeline(double sample_rate);
// [audio] Takes a time:Position, which may give only what has changed.
void truce_lv2_move_timeline(timeline_t *timeline, const urids_t *urids, const LV2_Atom *position, uint32_t offset);
// [audio] At a frame of the block.
truce_transport_t truce_lv2_transport(const timeline_t *timeline, uint32_t offset);
