// One plugin instance, as every format wrapper sees it.
//
// Thread tags: [main] may block and allocate, and may overlap [audio] calls unless it says otherwise; the core
// serialises [main] calls itself, so any thread but the audio thread will do. [audio] calls never wait, lock, allocate
// or make a system call, and the caller makes one at a time, from any thread.
#pragma once

#include <stddef.h>

#include "event.h"
#include "plugin.h"

#define TRUCE_INFINITE_TAIL UINT32_MAX
#define TRUCE_MAX_STATE_SIZE (256u << 20)

typedef struct truce_core truce_core_t;

// [main] Bracket all other use, params.h included. Calls may nest; the last stop frees what instances shared.
void truce_module_start(void);
void truce_module_stop(void);

// [main] Null when memory runs out.
truce_core_t *truce_create(void);
// [main, no audio call running]
void truce_destroy(truce_core_t *core);

// [main, no audio call running] May repeat with no deactivation between. Blocks longer than max_frames still work.
// False for arguments that make no sense. A fault in the author's reset() gives true, and silence until it recovers.
bool truce_activate(truce_core_t *core, double sample_rate, uint32_t max_frames, uint32_t layout);
// [main, no audio call running] Harmless when inactive.
void truce_deactivate(truce_core_t *core);

// [audio] Clears voices and buffers, not parameters. Free when nothing has played since the last one; harmless when
// inactive.
void truce_reset(truce_core_t *core);

// [any thread] The value, without modulation; for a meter, its level after the last block.
double truce_get_param(truce_core_t *core, uint32_t index);
// [any thread] Takes effect at the next block, and shows in truce_get_param and saved state at once. Clamps; ignores
// meters and non-finite values.
void truce_set_param(truce_core_t *core, uint32_t index, double value);

// [any thread] In frames; safe before activation.
uint32_t truce_latency(truce_core_t *core);
uint32_t truce_tail(truce_core_t *core);

// [main] The state, which the caller frees with free(). Null when memory runs out.
uint8_t *truce_save_state(truce_core_t *core, size_t *size);
// [main] False, with nothing changed, for damaged or foreign state. Bytes after the end of the state are ignored.
bool truce_load_state(truce_core_t *core, const uint8_t *bytes, size_t size);
// [main] The same, but bypass stays as it is.
bool truce_load_preset(truce_core_t *core, const uint8_t *bytes, size_t size);

// [main] Loads a file into a port, or with "" empties it. A file that cannot be used is kept as the port's path, with a
// report. False, with nothing changed, when the plugin faults.
bool truce_set_file(truce_core_t *core, uint32_t port, const char *path);
// [main] The port's path, or "". True when there is one and its file could not be used.
bool truce_get_file(truce_core_t *core, uint32_t port, char *path, size_t capacity);
// [any thread] Changes with each state, preset or file that is loaded.
uint32_t truce_revision(truce_core_t *core);

// [any thread] Of the last activation, or 44100 before the first.
double truce_sample_rate(truce_core_t *core);

// [main] Feeds leave the audio instance only between a start and its stop. False when memory runs out.
bool truce_start_feeds(truce_core_t *core);
void truce_stop_feeds(truce_core_t *core);
// [any thread, between those] Copies the feed's floats if there are newer ones than `*seen`, which is 0 at first. After
// false, `values` may hold anything.
bool truce_read_feed(truce_core_t *core, uint32_t feed, uint32_t *seen, float *values);

enum {
  TRUCE_TRANSPORT_PLAYING = 1 << 0,
  TRUCE_TRANSPORT_RECORDING = 1 << 1,
  TRUCE_TRANSPORT_LOOPING = 1 << 2,
  TRUCE_TRANSPORT_HAS_TEMPO = 1 << 3,
  TRUCE_TRANSPORT_HAS_BEATS = 1 << 4,
  TRUCE_TRANSPORT_HAS_SECONDS = 1 << 5,
  TRUCE_TRANSPORT_HAS_BAR = 1 << 6,
  TRUCE_TRANSPORT_HAS_SIGNATURE = 1 << 7,
  TRUCE_TRANSPORT_HAS_LOOP = 1 << 8,
};

// Fields whose flag is not set are ignored. Beats are quarter notes. runtime/engine/wire.ts has this layout.
typedef struct {
  double tempo, beats, seconds, bar_start, loop_start, loop_end;
  int32_t numerator, denominator;
  uint32_t flags;
} truce_transport_t;

// Receives output events in order of offset, each inside the block (0 in an empty one). `sysex` is null except for
// TRUCE_SYSEX, and stays valid until the next truce_begin_block.
typedef void truce_event_sink_t(void *context, const truce_event_t *event, const uint8_t *sysex);

typedef struct {
  uint32_t frames; // 0 only applies events, and works while inactive too
  bool wide;       // samples are double rather than float
  bool offline;    // the host is not in real time, so recovery from a fault may block
  // One pointer for each channel of the active layout, bus after bus. A null input reads as silence and a null output
  // is discarded; so are all of them when the array is null. Any input may be the same buffer as any output.
  const void *const *inputs;
  void *const *outputs;
  const truce_transport_t *transport; // may be null
  truce_event_sink_t *sink;           // may be null
  void *sink_context;
} truce_block_t;

typedef enum {
  TRUCE_STATUS_NORMAL,     // may sleep once input and output are quiet
  TRUCE_STATUS_TAIL,       // may sleep truce_tail() frames after the input went quiet
  TRUCE_STATUS_KEEP_ALIVE, // must not sleep
} truce_status_t;

// [audio] A block is one begin, any number of pushes in order of offset, and one end. `block` stays valid until the
// end. The core clamps offsets and values, drops what makes no sense, sets flush-to-zero, and writes every output
// sample, finite and normal. While inactive, frames are silent and only parameter values are kept.
void truce_begin_block(truce_core_t *core, const truce_block_t *block);
void truce_push_event(truce_core_t *core, const truce_event_t *event, const uint8_t *sysex);
void truce_push_transport(truce_core_t *core, uint32_t offset, const truce_transport_t *transport);
truce_status_t truce_end_block(truce_core_t *core);

enum {
  TRUCE_NOTICE_LATENCY = 1 << 0, // truce_latency() changed since activation or the last notice
  TRUCE_NOTICE_TAIL = 1 << 1,    // truce_tail() changed likewise
  TRUCE_NOTICE_SERVICE = 1 << 2, // truce_service() has work
};

// [any thread] Returns and clears the pending notices that are in `mask`. Blocks and state loads raise them.
uint32_t truce_take_notices(truce_core_t *core, uint32_t mask);

// [main] Reports a fault, builds the replacement for a faulted instance, and frees replaced ones. A thread of the core
// does this too, a little later, so a format with no way to reach the main thread need not call it.
void truce_service(truce_core_t *core);

// [main] Takes the last report (a fault, a file that would not load) for the host's log. The core has already written
// it to stderr. False when there is none.
bool truce_take_report(truce_core_t *core, char *text, size_t capacity);
