// Usage: daw <bundle> <seed> <seconds> <sound file> <state file>...
// Runs for at least that long, and until every deed is done. Prints how many of each, as JSON.
#include "daw.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "host/system.h"

deeds_t deeds;
static char **state_paths;
static uint32_t state_count;

const host_param_t *any_param(const host_instance_t *instance) {
  // VST3 lists thousands of MIDI proxies after the plugin's own.
  const uint32_t count = instance->info.param_count;
  return &instance->info.params[roll(count > 7 && !one_in(8) ? 7 : count)];
}

double any_value(const host_param_t *param) { return param->min + roll_share() * (param->max - param->min); }

static void save(host_instance_t *instance, host_stream_t *stream) {
  *stream = (host_stream_t){.chunk = one_in(2) ? 23 : 0};
  if (!host_save(instance, stream)) fail("a save was refused");
  stream->position = 0;
  COUNT(saves);
}

static void save_and_drop(host_instance_t *instance) {
  host_stream_t stream;
  save(instance, &stream);
  free(stream.bytes);
}

static void load(host_instance_t *instance) {
  host_stream_t stream = {0};
  if (one_in(2))
    save(instance, &stream);
  else if (!host_read_file(state_paths[roll(state_count)], &stream))
    fail("a state file cannot be read");
  const bool is_damaged = one_in(4);
  if (is_damaged && one_in(2))
    stream.size = roll((uint32_t)stream.size);
  else if (is_damaged)
    stream.bytes[roll((uint32_t)stream.size)] ^= 1 << roll(8);
  if (host_load(instance, &stream) == is_damaged) fail(is_damaged ? "damaged state was taken" : "a load was refused");
  is_damaged ? COUNT(refused_loads) : COUNT(loads);
  free(stream.bytes);
}

// LV2's values are in the ports, which are the audio thread's.
static void use_params(host_instance_t *instance) {
  if (is_format(instance, &host_lv2)) return;
  const host_param_t *param = any_param(instance);
  char text[HOST_TEXT_BYTES];
  host_format_param(instance, param->id, host_get_param(instance, param->id), text);
  host_parse_param(instance, param->id, text, &(double){0});
  if (is_format(instance, &host_vst3) || !instance->active) host_set_param(instance, param->id, any_value(param));
  host_latency(instance);
  host_tail(instance);
}

static void activate(host_instance_t *instance) {
  static const double rates[] = {1234.5678, 8000, 44100, 48000, 192000};
  static const uint32_t lengths[] = {1, 32, 256, 1024, 16384};
  // An offline render may wait for a recovery.
  const host_setup_t setup = {ANY_OF(rates), ANY_OF(lengths), .offline = !WATCHES_REALTIME && one_in(4)};
  if (!host_activate(instance, setup)) fail("an activation was refused");
  COUNT(activations);
}

static host_instance_t *create(host_library_t *library) {
  host_instance_t *instance =
      host_create(library, (host_options_t){.fixed_windows = one_in(4), .midi_only = one_in(4)});
  if (!instance) fail("an instance was refused");
  COUNT(instances);
  return instance;
}

static void destroy(host_instance_t *instance) {
  if (!host_destroy(instance)) fail("the plugin kept hold of the host");
}

// Instances share a thread and the plugin that makes their text.
static void run_neighbour(host_library_t *library) {
  host_role = HOST_MAIN_THREAD;
  track_t track = {.instance = create(library)};
  activate(track.instance);
  play_block(&track, one_in(2));
  use_params(track.instance);
  destroy(track.instance);
  host_role = HOST_OTHER_THREAD;
}

// Hosts save in the background, and VST3 hosts load and read parameters there too. CLAP allows none of it.
static void work_aside(void *context) {
  track_t *track = context;
  host_instance_t *instance = track->instance;
  for (seed_dice(track->side_seed); !PEEK(track->is_stopping); host_sleep(roll(4))) {
    if (one_in(30)) run_neighbour(instance->library);
    if (is_format(instance, &host_clap)) continue;
    if (one_in(8)) save_and_drop(instance);
    if (is_format(instance, &host_lv2))
      work_for_lv2(instance);
    else
      one_in(20) ? load(instance) : use_params(instance);
  }
}

static void take_edits(track_t *track) {
  host_events_t *edits = &track->instance->edits;
  for (const host_event_t *edit = edits->items; edit && edit < edits->items + edits->count; edit++) {
    if (edit->kind != HOST_PARAM) continue;
    uint32_t bits;
    memcpy(&bits, &(float){(float)edit->value}, sizeof bits);
    POKE(track->echo, (uint64_t)edit->id << 32 | bits);
    COUNT(edits);
  }
  host_events_clear(edits);
}

static void work_in_front(track_t *track, uint32_t steps) {
  host_instance_t *instance = track->instance;
  for (; steps > 0; steps--, host_sleep(roll(3))) {
    if (one_in(6)) save_and_drop(instance);
    if (one_in(10)) load(instance);
    use_params(instance);
    use_editors(instance);
    if (!instance->active && !is_format(instance, &host_lv2)) host_flush_edits(instance);
    const char *misbehaviour = one_in(2) ? host_idle(instance).misbehaviour : NULL;
    if (misbehaviour) fail(misbehaviour);
    take_edits(track);
  }
}

// Each time on new threads, since a host may move a plugin between them.
static void play_for_a_while(track_t *track) {
  track->audio_seed = roll(UINT32_MAX);
  track->side_seed = roll(UINT32_MAX);
  track->is_stopping = false;
  host_thread_t *audio = host_start_thread(play_track, track), *side = host_start_thread(work_aside, track);
  work_in_front(track, 5 + roll(30));
  track->is_stopping = true;
  host_join_thread(audio);
  host_join_thread(side);
}

static void reactivate(track_t *track) {
  host_instance_t *instance = track->instance;
  if (is_format(instance, &host_lv2) && instance->active && one_in(2)) {
    host_reset(instance);
    return;
  }
  if (!one_in(3)) {
    host_deactivate(instance);
    const uint32_t width = 1 + roll(2);
    host_set_layout(instance, &(host_layout_t){{2, 1}, {{width, 1}, {width}}}, one_in(2));
    work_in_front(track, roll(4));
  }
  // An LV2 activation makes a new instance, which its UI cannot outlive.
  if (is_format(instance, &host_lv2)) close_editors(instance);
  activate(instance);
}

static void live_one_life(const char *bundle, const char *sound_path) {
  const char *error;
  host_library_t *library = host_open(bundle, &error);
  if (!library) fail(error);
  complete_lv2(library, sound_path);
  track_t track = {.instance = create(library)};
  for (uint32_t rounds = 2 + roll(3); rounds > 0; rounds--) {
    reactivate(&track);
    play_for_a_while(&track);
  }
  if (is_format(track.instance, &host_lv2) || one_in(2)) close_editors(track.instance);
  destroy(track.instance);
  host_close(library);
}

int main(int count, char **arguments) {
  if (count <= FIRST_STATE_ARGUMENT) fail("too few arguments");
  state_paths = arguments + FIRST_STATE_ARGUMENT;
  state_count = (uint32_t)count - FIRST_STATE_ARGUMENT;
  seed_dice(strtoull(arguments[2], NULL, 10));
  const time_t end = time(NULL) + atoi(arguments[3]);
#define AND_DONE(name) &&deeds.name > 0
  while (time(NULL) < end + (true DEEDS(AND_DONE) ? 0 : MOST_EXTRA_SECONDS)) live_one_life(arguments[1], arguments[4]);
  const char *separator = "{";
#define PRINT(name) printf("%s\"" #name "\":%u", separator, deeds.name), separator = ",";
  DEEDS(PRINT)
  puts("}");
}
