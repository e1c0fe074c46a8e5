// Between the plugin's main buses and a sound card whose channels are interleaved, and whose input and output run on
// threads and clocks of their own.
#pragma once

#include "drivers.h"

// One of a device's channels. Its samples are `stride` floats apart.
typedef struct {
  float *samples;
  uint32_t stride;
} lane_t;

#define MAX_LANES 64

// [any thread] Points at the channels of an interleaved buffer, as far as there is `room`. Gives their number.
uint32_t lanes_of(float *samples, uint32_t channels, lane_t *lanes, uint32_t room);

// [main, no audio call running] `frames` is the longest block that the plugin is to see.
void lanes_prepare(uint32_t frames);

// [the input's thread] Keeps the frames for lanes_play. A mono device feeds every channel.
void lanes_capture(const lane_t *lanes, uint32_t count, uint32_t frames);

// [audio] Plays the engine, and writes every sample of every lane. A mono plugin feeds the first two.
void lanes_play(const lane_t *lanes, uint32_t count, uint32_t frames);
