#include "live.h"

#include "editor/editor.h"
#include "engine.h"
#include "midi_links.h"
#include "options.h"
#include "settings_menu.h"
#include "sound.h"
#include "store.h"
#include "system.h"
#include "words.h"

enum { WINDOW_PAUSE_MS = 16, IDLE_PAUSE_MS = 50, WATCH_SECONDS = 1 };

// State is saved soon after an edit, so that a crash or a power cut loses little.
static bool is_edited;

static void note_edit(void *context, truce_edit_step_t step, uint32_t index, double value) {
  (void)context, (void)index, (void)value;
  is_edited |= step == TRUCE_EDIT_END;
}

static void note_change(void *context) {
  (void)context;
  is_edited = true;
}

static truce_editor_t *open_editor(truce_core_t *core) {
  static const truce_editor_owner_t OWNER = {
      .edit = note_edit, .state_changed = note_change, .settings = &settings_menu};
  if (option_is_on(OPTION_NO_WINDOW) || option_is_on(OPTION_HEADLESS)) return NULL;
  truce_editor_t *editor = truce_editor_create(core, &OWNER);
  if (!editor) return NULL;
  if (truce_editor_open(editor, 0)) return editor;
  words_say("There is no display, so there is no window.");
  truce_editor_destroy(editor);
  return NULL;
}

// A window can show the problem and offer other devices. Without one, or when a flag was wrong, it is better to stop.
static bool can_go_on(bool has_window) {
  const bool is_named = option_is_given(OPTION_OUTPUT) || option_is_given(OPTION_DRIVER);
  if (!sound.is_playing && (!has_window || is_named))
    return words_fail("It cannot play without an output. Connect one, or pick one that --list-devices shows.");
  if (*sound.problems[INWARD] && (!has_window || option_is_given(OPTION_INPUT)))
    return words_fail("Pick an input that --list-devices shows, or leave out --input-enabled.");
  return true;
}

static void watch(truce_core_t *core) {
  sound_watch();
  midi_links_update(sound.is_playing ? sound.driver : NULL);
  if (is_edited) store_save_state(core);
  is_edited = false;
}

static void serve(truce_core_t *core, truce_editor_t *editor) {
  if (!editor) {
    system_need_terminal();
    if (engine_main_channels(INWARD) > 0 && !sound.is_listening)
      words_say("The input is muted, against feedback. --input-enabled on lets it through.");
    words_say("Ctrl+C stops it.");
  }
  double watched = system_seconds();
  while (!system_wants_quit() && (!editor || truce_window_poll(truce_editor_window(editor)))) {
    midi_links_pump();
    if (truce_take_notices(core, TRUCE_NOTICE_SERVICE)) truce_service(core);
    if (system_seconds() - watched >= WATCH_SECONDS) {
      watch(core);
      watched = system_seconds();
    }
    system_sleep(editor ? WINDOW_PAUSE_MS : IDLE_PAUSE_MS);
  }
}

bool live_run(truce_core_t *core) {
  sound_start();
  truce_editor_t *editor = open_editor(core);
  const bool is_started = can_go_on(editor != NULL);
  if (is_started) serve(core, editor);
  truce_editor_destroy(editor);
  // Before the devices close, since a driver in trouble may never return.
  if (is_started) store_save_state(core);
  sound_stop();
  midi_links_leave(NULL);
  return is_started;
}
