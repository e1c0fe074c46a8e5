#include "sound.h"

#include <string.h>

#include "engine.h"
#include "lanes.h"
#include "midi_links.h"
#include "options.h"
#include "system.h"
#include "words.h"

enum { STALLED_WATCHES = 5, RELEASE_WAITS = 100, RELEASE_WAIT_MS = 5 };

sound_t sound;

static uint32_t seen_blocks, silent_watches;

// Says it once, however often it is tried again.
static void set_problem(direction_t direction, const char *problem) {
  if (*problem && strcmp(problem, sound.problems[direction]) != 0) words_say("%s", problem);
  words_format(sound.problems[direction], PROBLEM_TEXT, "%s", problem);
}

// "" picks the default.
static const char *pick(const audio_driver_t *driver, direction_t direction, const char *wanted) {
  static devices_t devices;
  devices.count = 0;
  const char *problem = driver->list(direction, &devices);
  if (problem) return problem;
  const device_t *found = *wanted ? devices_find(&devices, wanted) : devices.count ? devices.items : NULL;
  if (!found && *wanted && driver->opens_any_id) found = devices_add(&devices, wanted, wanted, true);
  if (found) sound.devices[direction] = *found;
  return found ? NULL : *wanted ? "there is no such device" : "there is no device";
}

static const char *play(const audio_driver_t *driver, const char *output) {
  const char *problem = pick(driver, OUTWARD, output);
  if (problem) return problem;
  timing_t timing = {(uint32_t)option_number(OPTION_SAMPLE_RATE), (uint32_t)option_number(OPTION_BUFFER)};
  problem = driver->open(&sound.devices[OUTWARD], &timing);
  if (timing.frames > MAX_BUFFER_FRAMES) timing.frames = MAX_BUFFER_FRAMES;
  if (!problem && !engine_activate(timing)) problem = "the plugin cannot run at its sample rate";
  lanes_prepare(timing.frames);
  if (!problem) problem = driver->start();
  if (problem) {
    driver->close();
    return problem;
  }
  sound.driver = driver;
  sound.timing = timing;
  sound.is_playing = true;
  silent_watches = 0;
  return NULL;
}

// Tries one driver, or with null each in turn, and writes why none would play.
static bool play_any(const audio_driver_t *only, const char *output, char reasons[PROBLEM_TEXT]) {
  reasons[0] = 0;
  for (const audio_driver_t *const *driver = audio_drivers; *driver; driver++) {
    if (only && *driver != only) continue;
    const char *problem = play(*driver, output);
    if (!problem) return true;
    words_format(reasons, PROBLEM_TEXT, "%s%s%s: %s", reasons, *reasons ? "; " : "", (*driver)->name, problem);
  }
  return false;
}

static const audio_driver_t *wanted_driver(void) {
  const audio_driver_t *const *driver = audio_drivers;
  while (*driver && !words_match((*driver)->key, option_text(OPTION_DRIVER))) driver++;
  return *driver;
}

// `kept` is a driver that must not give way to another, or null.
static void start(const audio_driver_t *kept) {
  // An output that a flag names may belong to another driver than the saved one.
  const bool is_any = option_is_given(OPTION_OUTPUT) && !option_is_given(OPTION_DRIVER);
  const audio_driver_t *driver = kept ? kept : is_any ? NULL : wanted_driver();
  const audio_driver_t *fallback = kept || option_is_given(OPTION_DRIVER) ? driver : NULL;
  const char *output = option_text(OPTION_OUTPUT);
  const bool may_fall_back = !option_is_given(OPTION_OUTPUT) && (*output || driver != fallback);
  char reasons[PROBLEM_TEXT], unused[PROBLEM_TEXT], problem[PROBLEM_TEXT] = "";
  if (!play_any(driver, output, reasons)) {
    if (may_fall_back && play_any(fallback, "", unused))
      words_format(problem, sizeof problem, "The chosen output cannot be used (%s), so the default plays.", reasons);
    else if (*output)
      words_format(problem, sizeof problem, "No sound: the output \"%s\" cannot be used (%s).", output, reasons);
    else
      words_format(problem, sizeof problem, "No sound: there is no audio output (%s).", reasons);
  }
  set_problem(OUTWARD, problem);
  if (!sound.is_playing) return;
  sound_update_input();
  midi_links_update(sound.driver);
  words_say("Playing through %s (%s) at %u Hz, %u frames.", sound.devices[OUTWARD].name, sound.driver->name,
            sound.timing.sample_rate, sound.timing.frames);
}

void sound_start(void) { start(NULL); }

static void close_input(void) {
  if (sound.is_listening) sound.driver->close_input();
  sound.is_listening = false;
}

// No other input ever stands in: it could be the microphone beside the speakers.
void sound_update_input(void) {
  close_input();
  char problem[PROBLEM_TEXT] = "";
  if (sound.is_playing && option_is_on(OPTION_INPUT_ENABLED) && engine_main_channels(INWARD) > 0) {
    const char *input = option_text(OPTION_INPUT), *reason = pick(sound.driver, INWARD, input);
    if (!reason && (reason = sound.driver->open_input(&sound.devices[INWARD], sound.timing)))
      sound.driver->close_input();
    sound.is_listening = !reason;
    if (reason)
      words_format(problem, sizeof problem, "The input \"%s\" cannot be used (%s).", *input ? input : "default",
                   reason);
  }
  set_problem(INWARD, problem);
}

void sound_release_sent_notes(void) {
  if (!sound.is_playing || !truce_plugin.note_output_ports) return;
  engine_release_notes(OUTWARD);
  for (int i = 0; i < RELEASE_WAITS && engine_is_releasing(); i++) system_sleep(RELEASE_WAIT_MS);
  // Whatever reads them has had its turn once another block has ended.
  const uint32_t blocks = engine_blocks();
  for (int i = 0; i < RELEASE_WAITS && engine_blocks() == blocks; i++) system_sleep(RELEASE_WAIT_MS);
}

void sound_stop(void) {
  if (!sound.is_playing) return;
  sound_release_sent_notes();
  midi_links_leave(sound.driver);
  close_input();
  sound.driver->close();
  sound.is_playing = false;
}

static void report_loss(direction_t direction) {
  char problem[PROBLEM_TEXT];
  words_format(problem, sizeof problem, "%s \"%s\" (%s) has stopped.",
               direction == INWARD ? "The input" : "No sound: the output", sound.devices[direction].name,
               sound.driver->name);
  set_problem(direction, problem);
  // What plays next may be speakers where there were headphones.
  option_choose(OPTION_INPUT_ENABLED, "off");
}

void sound_watch(void) {
  if (!sound.is_playing) {
    // After JACK has stopped, ALSA would take the card and keep it from starting again.
    start(sound.driver);
    return;
  }
  const uint32_t blocks = engine_blocks();
  silent_watches = blocks == seen_blocks ? silent_watches + 1 : 0;
  seen_blocks = blocks;
  if (!sound.driver->is_alive(OUTWARD) || silent_watches == STALLED_WATCHES) {
    report_loss(OUTWARD);
    sound_stop();
  } else if (sound.is_listening && !sound.driver->is_alive(INWARD)) {
    report_loss(INWARD);
    close_input();
  }
}
