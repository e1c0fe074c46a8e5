// What the user can choose: by flag, by TRUCE_STANDALONE_<OPTION>, and for some in the window, which saves them. All of
// it is [main].
#pragma once

#include <stdbool.h>

typedef enum {
  OPTION_DRIVER,
  OPTION_OUTPUT,
  OPTION_INPUT,
  OPTION_SAMPLE_RATE,
  OPTION_BUFFER,
  OPTION_MIDI_INPUT,
  OPTION_MIDI_OUTPUT,
  OPTION_BPM,
  OPTION_TRANSPORT,
  // Those above are saved. The input is not, so that it is muted at every start.
  OPTION_INPUT_ENABLED,
  OPTION_BUS_LAYOUT,
  OPTION_STATE,
  OPTION_PRESET,
  OPTION_FRESH,
  OPTION_NO_WINDOW,
  OPTION_HEADLESS,
  OPTION_RAW_OUTPUT,
  OPTION_RAW_INPUT,
  OPTION_FRAMES,
  OPTION_RAW_MIDI_INPUT,
  OPTION_RAW_MIDI_OUTPUT,
  OPTION_SAVE_STATE,
  OPTION_LIST_DEVICES,
  OPTION_LIST_MIDI,
  OPTION_LIST_PRESETS,
  OPTION_LIST_BUS_LAYOUTS,
  OPTION_CHECK,
  OPTION_VERSION,
  OPTION_HELP,
  OPTION_COUNT,
} option_t;

#define SAVED_OPTIONS OPTION_INPUT_ENABLED

// Reads the flags and the environment. False, having said why, for one that is wrong.
bool options_parse(int count, char **arguments);
void options_print_help(void);

// As in a flag, without the dashes.
const char *option_name(option_t option);
// OPTION_COUNT when there is none.
option_t option_named(const char *name);
// Null when the value will do, or else what it must be.
const char *option_refuse(option_t option, const char *value);

// The first of: this run's flag or variable, the saved choice, the default. "" for none.
const char *option_text(option_t option);
double option_number(option_t option);
bool option_is_on(option_t option);
// Whether a flag or a variable gave it.
bool option_is_given(option_t option);

// The user's lasting choice, or "". Flags never change it.
const char *option_chosen(option_t option);
void option_restore(option_t option, const char *value);
// Takes the place of a flag too.
void option_choose(option_t option, const char *value);
