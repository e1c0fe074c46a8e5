// Plays the app's one plugin instance: its transport, its MIDI and its blocks. Thread tags are those of core/core.h.
#pragma once

#include "core/core.h"
#include "drivers.h"

#define MAX_BUFFER_FRAMES 8192

// [main] Before anything else here.
void engine_init(truce_core_t *core, uint32_t layout);
// [main, no audio call running]
bool engine_activate(timing_t timing);

// [any thread] The buses of one direction, in the layout that plays.
const truce_bus_t *engine_buses(direction_t direction, uint32_t *count);
// [any thread] Of all those buses, and of the main one.
uint32_t engine_channels(direction_t direction);
uint32_t engine_main_channels(direction_t direction);

// [any thread] A transport that starts again starts from the first bar.
void engine_set_transport(double tempo, bool is_playing);
// [any thread] Counts up while a driver plays.
uint32_t engine_blocks(void);
// [any thread] The next block ends the notes that are held: those played into the plugin, or those that it sent.
void engine_release_notes(direction_t direction);
// [any thread] Whether that block is still to end.
bool engine_is_releasing(void);

typedef struct {
  uint32_t frames;
  bool offline;
  // As in truce_block_t.
  const float *const *inputs;
  float *const *outputs;
  // Gets the plugin's MIDI too, in order of offset. May be null.
  void (*send)(void *context, uint32_t offset, const uint8_t *bytes, uint32_t size);
  void *context;
} engine_block_t;

// [audio] A block is one begin, any number of whole MIDI messages in order of offset, and one end. What midi_receive
// has queued plays at its first frame.
void engine_begin(const engine_block_t *block);
void engine_midi(uint32_t offset, const uint8_t *bytes, uint32_t size);
void engine_end(void);
