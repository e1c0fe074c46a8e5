// The standalone's engine, with one thread in the place of an audio driver and another in that of a MIDI device.
// It takes daw.c's arguments, ignores the bundle, and prints its own deeds in the same way.
#include <pthread.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "common.h"
#include "core/files.h"
#include "standalone/engine.h"
#include "standalone/midi_queue.h"

enum { FRAMES = 128, FEED_SIZE = 64 };

static atomic_bool is_stopping;
static atomic_uint notes_out, recoveries;

// [audio] Only a running plugin sends its notes back.
static void hear(void *has_sent_note, uint32_t offset, const uint8_t *bytes, uint32_t size) {
  (void)offset, (void)size;
  *(bool *)has_sent_note |= bytes[0] >> 4 == 9;
}

// [audio]
static void *drive_audio(void *seed) {
  seed_dice((uintptr_t)seed);
  for (bool is_down = false; !PEEK(is_stopping); usleep(roll(500))) {
    float left[FRAMES] = {0}, right[FRAMES] = {0};
    bool has_sent_note = false;
    const bool faults = !is_down && one_in(200);
    const engine_block_t block = {1 + roll(FRAMES),         false, (const float *[]){left, right, NULL},
                                  (float *[]){left, right}, hear,  &has_sent_note};
    start_watching();
    engine_begin(&block);
    engine_midi(0, (uint8_t[]){0x90, faults ? FAULT_NOTE : roll(NAN_NOTE), 100}, 3);
    engine_end();
    stop_watching();
    if (is_down && has_sent_note) POKE(recoveries, PEEK(recoveries) + 1);
    is_down = faults || (is_down && !has_sent_note);
  }
  return NULL;
}

// [any thread but audio]
static void *drive_midi(void *seed) {
  static midi_stream_t stream;
  seed_dice((uintptr_t)seed);
  for (uint8_t bytes[MAX_MIDI_MESSAGE]; !PEEK(is_stopping); usleep(roll(2000))) {
    const uint32_t size = roll(32);
    for (uint32_t i = 0; i < size; i++) bytes[i] = one_in(4) ? 0x80 + roll(0x80) : roll(NAN_NOTE);
    midi_receive(&stream, bytes, size);
    while (midi_take(OUTWARD, bytes)) POKE(notes_out, PEEK(notes_out) + (bytes[0] >> 4 == 9));
  }
  return NULL;
}

static void load(truce_core_t *core, const char *path) {
  size_t size;
  uint8_t *bytes = one_in(2) ? truce_save_state(core, &size) : truce_read_file(path, TRUCE_MAX_STATE_SIZE, &size);
  if (!bytes || !truce_load_state(core, bytes, size)) fail("a load was refused");
  free(bytes);
}

// The linker's --wrap puts this in the place of the app's own.
int __wrap_main(int count, char **arguments) {
  seed_dice(strtoull(arguments[2], NULL, 10));
  truce_module_start();
  truce_core_t *core = truce_create();
  engine_init(core, 0);
  if (!engine_activate((timing_t){48000, FRAMES}) || !truce_start_feeds(core)) fail("the app did not start");
  pthread_t audio, midi;
  pthread_create(&audio, NULL, drive_audio, (void *)(uintptr_t)roll(UINT32_MAX));
  pthread_create(&midi, NULL, drive_midi, (void *)(uintptr_t)roll(UINT32_MAX));

  unsigned loads = 0, feeds = 0, seen = 0;
  const time_t end = time(NULL) + atoi(arguments[3]);
  while (time(NULL) < end + (loads && feeds && PEEK(notes_out) && PEEK(recoveries) ? 0 : MOST_EXTRA_SECONDS)) {
    if (one_in(20)) load(core, arguments[FIRST_STATE_ARGUMENT + roll(count - FIRST_STATE_ARGUMENT)]), loads++;
    if (one_in(20)) engine_release_notes(roll(2));
    const uint32_t index = roll(truce_plugin.bypass_index + 1);
    truce_set_param(core, index, index == truce_plugin.bypass_index ? one_in(4) : roll(100));
    engine_set_transport(20 + roll(300), !one_in(8));
    feeds += truce_read_feed(core, 0, &seen, (float[FEED_SIZE]){0});
    usleep(roll(4000));
  }
  is_stopping = true;
  pthread_join(audio, NULL);
  pthread_join(midi, NULL);
  truce_destroy(core);
  truce_module_stop();
  printf("{\"blocks\":%u,\"notes_out\":%u,\"recoveries\":%u,\"loads\":%u,\"feeds\":%u}\n", engine_blocks(), notes_out,
         recoveries, loads, feeds);
  return 0;
}
