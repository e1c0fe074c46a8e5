// What the core's own files share, grouped by the thread that owns it.
#pragma once

#include "bypass.h"
#include "instance.h"
#include "note_tracker.h"
#include "os.h"
#include "outbox.h"
#include "samples.h"
#include "state_format.h"

// What a plugin holds beyond its parameters.
typedef struct {
  uint8_t *custom;
  uint32_t custom_size;
  char **paths; // by file port; null for no file
} truce_extras_t;

// The audio thread's own. The main thread may touch it only while no audio call can run.
typedef struct {
  truce_instance_t *instance;
  const truce_audio_path_t *path;
  truce_copier_t copiers[2]; // by whether the block is wide
  truce_bypass_t bypass;
  truce_outbox_t outbox;
  double *modulation; // by param index
  bool has_played;    // since the last reset
  bool must_release_notes;

  // The block in hand.
  const truce_block_t *block;
  bool is_active;
  uint64_t host_fp_mode;
  uint32_t cursor;      // frames before this are done
  uint32_t last_offset; // of the last event pushed
  uint32_t span_frames;
  truce_status_t status;
  bool saw_not_finite;

  // Queued in the instance, with offsets from the cursor. The `earlier` ones come before `last_offset`.
  uint32_t notes, earlier_notes, changes, earlier_changes, sysex_used;

  // Frames to let pass before the next recovery, and what the one after that will wait.
  uint32_t recovery_wait, recovery_backoff;

  truce_note_tracker_t tracker;
} truce_player_t;

struct truce_core {
  // Any thread.
  _Atomic double *values;   // by param index
  _Atomic uint64_t *unsent; // a bit for each value that the playing instance has yet to get
  atomic_bool has_unsent;
  atomic_bool active;
  _Atomic uint32_t notices, latency, tail, revision;
  _Atomic double sample_rate;
  _Atomic uint32_t feed_readers;
  _Atomic uint32_t *feeds;              // set before the first reader counts, and kept until the end
  _Atomic uint32_t sequence;            // odd while the audio thread is inside the instance
  _Atomic uint32_t reset_sequence;      // odd while it resets the instance, which may allocate
  _Atomic(truce_instance_t *) incoming; // for the audio thread to take
  _Atomic(truce_instance_t *) retired;  // a list, for the main thread to free
  _Atomic(truce_vm_t *) copy_wanted;    // for the audio thread to copy its instance into
  atomic_bool copy_made;
  atomic_bool needs_service, needs_recovery, output_was_not_finite;

  // Under the mutex, which the audio thread never takes.
  truce_mutex_t mutex;
  truce_instance_t *newest; // the incoming instance, or else the playing one
  truce_extras_t extras;    // as last loaded or saved
  truce_reports_t reports;
  truce_setup_t setup; // the audio thread reads it too; it changes only in activation

  struct truce_core *next, *previous; // the watchdog's list
  truce_player_t player;
};

// [main, mutex held] A new instance with these extras, not yet active. `values` is by param index. With `outdated`, the
// plugin migrates that state first, and `values` and `extras` take the result. Null if the plugin refuses or faults.
truce_instance_t *truce_build_instance(truce_core_t *core, double *values, truce_extras_t *extras,
                                       const truce_state_t *outdated);
// [main, mutex held] Activates it if the core is active, and puts it in the place of the newest.
void truce_install_instance(truce_core_t *core, truce_instance_t *instance);
// [main, mutex held] Brings the custom bytes of `extras` up to date from the newest instance. False if that faults.
bool truce_capture_custom(truce_core_t *core, truce_extras_t *extras);
// [main] Makes the vm's last reply the custom bytes. False when memory runs out.
bool truce_keep_reply(const truce_vm_t *vm, truce_extras_t *extras);
// [main] The parameters' values, for the caller to free. Null when memory runs out.
double *truce_copy_values(truce_core_t *core);
// [main, mutex held] Reports and replaces a broken instance.
void truce_recover(truce_core_t *core);
// [main, mutex held]
void truce_free_retired(truce_core_t *core);
// [main]
void truce_free_extras(truce_extras_t *extras);

// [any thread] Raises notices if they differ from what was last published.
void truce_publish_timing(truce_core_t *core, const truce_instance_t *instance);
// [any thread]
void truce_request_service(truce_core_t *core);

// [main] Adds a core to those that the watchdog's thread services, and takes it out again.
void truce_watch(truce_core_t *core);
void truce_unwatch(truce_core_t *core);

// [audio] Plays the block from the cursor up to `end`, which is the last offset pushed or the end of the block.
void truce_play_until(truce_core_t *core, uint32_t end);
// [audio] Moves the bytes to the free end of the instance's pool, and points the event at them. False with no room.
bool truce_keep_sysex(truce_player_t *player, truce_event_t *event, const uint8_t *bytes);
// [audio] The receiver of the plugin's output events.
void truce_accept_output(void *core, const truce_event_t *event, const uint8_t *sysex);
// [audio] Only while there are readers.
void truce_publish_feeds(truce_core_t *core);
// [audio]
void truce_set_bypass(truce_core_t *core, bool engaged);
void truce_write_transport(truce_player_t *player, const truce_transport_t *transport);
