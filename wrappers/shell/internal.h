// What a shell's own files share. A shell gives a format wrapper core.h and editor.h, by way of code that it reloads.
//
// [locked] means any thread but audio, with `shell_lock` held.
#pragma once

#include <stdatomic.h>

#include "core/note_tracker.h"
#include "core/os.h"
#include "core/reports.h"
#include "hooks.h"
#include "logic.h"

#define NO_INDEX UINT32_MAX

extern truce_mutex_t shell_lock;
// For parameters that are added later. Each format's folder defines it.
extern const uint32_t shell_spare_slots;

// One loaded build.
typedef struct {
  const logic_calls_t *calls;
  void *library;      // null for the stand-in
  char *path;         // of our own copy of the library
  uint32_t users;     // under the lock
  uint32_t *index_of; // its param index for each slot, or NO_INDEX
  uint32_t *slot_of;  // and the reverse
} logic_t;

// One instance of one build.
typedef struct take {
  logic_t *logic;
  truce_core_t *core; // the logic's own kind
  atomic_uint editors;
  struct take *older;
  _Atomic double handed_on[]; // by slot: the value that its successor has been given
} take_t;

// The tables that the wrapper sees. Each stays until the module stops, since any thread may be reading it.
typedef struct tables {
  truce_plugin_t plugin;
  char params_key[16];
  uint32_t listed_count;
  uint32_t *listed; // the slots in use, in the author's order
  struct tables *older;
} tables_t;

// The audio thread's own. Another may touch it only while no audio call can run.
typedef struct {
  const truce_block_t *block; // the host's
  truce_block_t playing_block, fading_block;
  void *scratch[TRUCE_MAX_CHANNELS]; // for the fading take's output; the first owns them all
  uint32_t channels, capacity;       // of the scratch
  uint32_t fade_frames, fade_position;
  bool owes_notes;              // the playing take has yet to get those that are held
  truce_note_tracker_t held;    // the host's notes
  float velocities[16][128];    // and theirs, by channel and note
  uint8_t (*sounding)[16][128]; // by port, channel and note: the plugin's notes that have not ended
} desk_t;

struct truce_core {
  // A list, and the take that answers every call but a block's. Whoever reads it without the lock counts as a reader.
  _Atomic(take_t *) newest;
  atomic_uint readers;
  // The audio thread sets these, and no take that they name is destroyed.
  _Atomic(take_t *) playing, fading;
  _Atomic uint32_t notices, revision_base;
  atomic_bool active, has_reloaded;
  _Atomic(const tables_t *) listing;

  // Under the lock.
  double sample_rate;
  uint32_t max_frames, layout;
  truce_reports_t reports;
  void (*wake)(void *context);
  void *wake_context;
  struct truce_core *next;

  desk_t desk;
};

// slots.c
// [locked] False when memory runs out.
bool shell_open_tables(void);
void shell_close_tables(void);
// [any thread] Null if they could not be made.
const tables_t *shell_tables(void);
// [locked] Gives a build's parameters their slots, and shows them to the wrapper. False when memory runs out.
bool shell_seat_params(logic_t *logic, const char params_key[16]);

// loader.c
// [locked] The build in the watched file, if that is whole and new since the last call. Else null, perhaps with a
// problem.
logic_t *shell_load_logic(const char **problem);
// [locked] One that makes no sound, and keeps state as it is given. Null when memory runs out.
logic_t *shell_load_stand_in(void);
// [locked] The last user unloads it.
void shell_release_logic(logic_t *logic);
// [locked] Makes the file new again.
void shell_forget_file(void);

// stand_in.c
extern const logic_calls_t shell_stand_in;

// library.c: [any thread but audio]
void *shell_open_library(const char *path);
const void *shell_find_export(void *library, const char *name);
void shell_close_library(void *library);
void shell_remove_file(const char *path);
uint32_t shell_process_id(void);

// reload.c
// [any thread but audio, without the lock] Gives an instance its first take, and reloads it from then on.
bool shell_watch(truce_core_t *self);
// [likewise] Destroys its takes too.
void shell_unwatch(truce_core_t *self);
// [locked] The newest build. There is one for as long as there is an instance.
const logic_t *shell_logic(void);

// takes.c
// [locked] With no state, and not active. Null when memory runs out or the plugin faults.
take_t *shell_create_take(logic_t *logic);
void shell_destroy_take(take_t *take);
// [any thread that holds the logic] NO_INDEX when the build lacks the parameter.
uint32_t shell_index_in(const logic_t *logic, uint32_t slot);
// [any thread that holds the take] By slot.
double shell_get_value(const take_t *take, uint32_t slot);
void shell_set_value(const take_t *take, uint32_t slot, double value);
// [likewise] Notes its values as handed on; and hands on those that have changed since.
void shell_note_values(take_t *take);
void shell_catch_up(take_t *from, const take_t *to);
// [any thread] The newest take, which stays until the reading ends.
take_t *shell_begin_reading(truce_core_t *self);
void shell_end_reading(truce_core_t *self);

// audio.c
// [any thread]
uint32_t shell_output_channels(uint32_t layout);
// [locked, no audio call running] For the instance's set-up. Without the memory for it, takes change with no fade.
void shell_prepare_desk(truce_core_t *self);
// [audio, or with no audio call running] Plays the newest take from now on, with no fade.
void shell_skip_to_newest(truce_core_t *self);

// notes.c: [audio]
void shell_hear_note(desk_t *desk, const truce_event_t *event);
void shell_note_output(desk_t *desk, const truce_event_t *event);
// Inside the first block of a take: ends the notes that the last one sent, and plays this one those that are held.
void shell_hand_over_notes(desk_t *desk, const take_t *take);
