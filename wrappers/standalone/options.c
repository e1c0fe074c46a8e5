#include "options.h"

#include <stdlib.h>
#include <string.h>

#include "core/files.h"
#include "core/text.h"
#include "engine.h"
#include "system.h"
#include "words.h"

typedef enum { TEXT, WHOLE, NUMBER, ON_OFF, SWITCH, ACTION } kind_t;

static const struct {
  const char *name, *operand;
  kind_t kind;
  const char *help, *initial;
  double min, max;
} OPTIONS[OPTION_COUNT] = {
    [OPTION_DRIVER] = {"driver", "NAME", TEXT, .help = "Audio driver (default: the first that works)"},
    [OPTION_OUTPUT] = {"output", "NAME", TEXT, .help = "Audio output: a device's name, or a part of it"},
    [OPTION_INPUT] = {"input", "NAME", TEXT, .help = "Audio input, heard only with --input-enabled on"},
    [OPTION_SAMPLE_RATE] = {"sample-rate", "HZ", WHOLE, "Sample rate (default: the device's)", NULL, 8000, 384000},
    [OPTION_BUFFER] = {"buffer", "FRAMES", WHOLE, "Buffer size", "256", 16, MAX_BUFFER_FRAMES},
    [OPTION_MIDI_INPUT] = {"midi-input", "NAME", TEXT, "MIDI input: a device, all or none", .initial = "all"},
    [OPTION_MIDI_OUTPUT] = {"midi-output", "NAME", TEXT, "MIDI output: a device or none", .initial = "none"},
    [OPTION_BPM] = {"bpm", "TEMPO", NUMBER, "Tempo", "120", 20, 999},
    [OPTION_TRANSPORT] = {"transport", "on|off", ON_OFF, "Whether the transport runs", .initial = "on"},
    [OPTION_INPUT_ENABLED] = {"input-enabled", "on|off", ON_OFF, "Hear the input; mind feedback", .initial = "off"},
    [OPTION_BUS_LAYOUT] = {"bus-layout", "INDEX", WHOLE, "One of --list-bus-layouts", "0", 0, 0},
    [OPTION_STATE] = {"state", "FILE", TEXT, .help = "Start from this saved state"},
    [OPTION_PRESET] = {"preset", "NAME", TEXT, .help = "Start from this preset"},
    [OPTION_FRESH] = {"fresh", "", SWITCH, .help = "Neither read nor write the saved settings and state"},
    [OPTION_NO_WINDOW] = {"no-window", "", SWITCH, .help = "Play without the editor, until Ctrl+C"},
    [OPTION_HEADLESS] = {"headless", "", SWITCH, .help = "The same"},
    [OPTION_RAW_OUTPUT] = {"raw-output", "FILE", TEXT, .help = "Use no device: render interleaved 32-bit floats"},
    [OPTION_RAW_INPUT] = {"raw-input", "FILE", TEXT, .help = "  from these"},
    [OPTION_FRAMES] = {"frames", "COUNT", WHOLE, "  for this long (default: the input's length)", NULL, 0, 4e9},
    [OPTION_RAW_MIDI_INPUT] = {"raw-midi-input", "FILE", TEXT, .help = "  playing lines such as: 4800 90 3c 7f"},
    [OPTION_RAW_MIDI_OUTPUT] = {"raw-midi-output", "FILE", TEXT, .help = "  writing the plugin's MIDI likewise"},
    [OPTION_SAVE_STATE] = {"save-state", "FILE", TEXT, .help = "Write the state here on leaving"},
    [OPTION_LIST_DEVICES] = {"list-devices", "", ACTION, .help = "List the audio and MIDI devices"},
    [OPTION_LIST_MIDI] = {"list-midi", "", ACTION, .help = "List the MIDI devices"},
    [OPTION_LIST_PRESETS] = {"list-presets", "", ACTION, .help = "List the presets"},
    [OPTION_LIST_BUS_LAYOUTS] = {"list-bus-layouts", "", ACTION, .help = "List the plugin's channel layouts"},
    [OPTION_CHECK] = {"check", "", ACTION, .help = "Test the plugin with no device, and print JSON lines"},
    [OPTION_VERSION] = {"version", "", ACTION, .help = "Print the version"},
    [OPTION_HELP] = {"help", "", ACTION, .help = "Print this"},
};

static char given[OPTION_COUNT][TRUCE_MAX_PATH], chosen[OPTION_COUNT][DEVICE_TEXT];

const char *option_name(option_t option) { return OPTIONS[option].name; }

option_t option_named(const char *name) {
  option_t option = 0;
  while (option < OPTION_COUNT && strcmp(OPTIONS[option].name, name) != 0) option++;
  return option;
}

static bool means_on(const char *value) {
  return words_match(value, "on") || words_match(value, "true") || words_match(value, "yes") || !strcmp(value, "1");
}

static bool means_off(const char *value) {
  return words_match(value, "off") || words_match(value, "false") || words_match(value, "no") || !strcmp(value, "0");
}

static const char *refuse_driver(const char *value) {
  static char keys[64];
  keys[0] = 0;
  for (const audio_driver_t *const *driver = audio_drivers; *driver; driver++) {
    if (words_match(value, (*driver)->key)) return NULL;
    words_format(keys, sizeof keys, "%s%s%s", keys, *keys ? " or " : "", (*driver)->key);
  }
  return keys;
}

const char *option_refuse(option_t option, const char *value) {
  const kind_t kind = OPTIONS[option].kind;
  if (option == OPTION_DRIVER) return refuse_driver(value);
  if (kind == TEXT) return *value && strlen(value) < sizeof *given ? NULL : "a name";
  if (kind >= ON_OFF) return means_on(value) || means_off(value) ? NULL : "on or off";

  const double min = OPTIONS[option].min;
  const double max = option == OPTION_BUS_LAYOUT ? truce_plugin.layout_count - 1 : OPTIONS[option].max;
  char *end;
  const double number = strtod(value, &end);
  if (end != value && !*end && number >= min && number <= max && (kind == NUMBER || number == (uint32_t)number))
    return NULL;
  static char range[64];
  words_format(range, sizeof range, "a %snumber from %.0f to %.0f", kind == WHOLE ? "whole " : "", min, max);
  return range;
}

static bool give(option_t option, const char *source, const char *value) {
  const char *expected = option_refuse(option, value);
  if (expected) return words_fail("%s must be %s, not \"%s\".", source, expected, value);
  truce_copy_text(given[option], sizeof *given, value);
  return true;
}

static bool read_variable(option_t option) {
  char name[64], value[TRUCE_MAX_PATH];
  words_format(name, sizeof name, "TRUCE_STANDALONE_%s", OPTIONS[option].name);
  for (char *c = name; *c; c++) *c = *c == '-' ? '_' : *c >= 'a' ? *c - 'a' + 'A' : *c;
  return !system_variable(name, value, sizeof value) || give(option, name, words_trim(value));
}

bool options_parse(int count, char **arguments) {
  for (int i = 1; i < count; i++) {
    char *flag = arguments[i], *value = strchr(flag, '=');
    // Old versions of Finder pass a process number.
    if (strncmp(flag, "-psn_", strlen("-psn_")) == 0) continue;
    if (value) *value++ = 0;
    const bool is_long = strncmp(flag, "--", 2) == 0;
    const option_t option = is_long ? option_named(flag + 2) : strcmp(flag, "-h") == 0 ? OPTION_HELP : OPTION_COUNT;
    if (option == OPTION_COUNT) return words_fail("There is no option %s. --help lists them.", flag);
    const bool takes_value = OPTIONS[option].kind < SWITCH;
    if (takes_value && !value && i + 1 < count && strncmp(arguments[i + 1], "--", 2) != 0) value = arguments[++i];
    if (takes_value && !value) return words_fail("%s needs a value: %s %s", flag, flag, OPTIONS[option].operand);
    if (!give(option, flag, value ? value : "on")) return false;
  }
  for (option_t option = 0; option < OPTION_COUNT; option++)
    if (!*given[option] && OPTIONS[option].kind != ACTION && !read_variable(option)) return false;

  for (option_t option = OPTION_RAW_INPUT; option <= OPTION_RAW_MIDI_OUTPUT; option++)
    if (*given[option] && !*given[OPTION_RAW_OUTPUT])
      return words_fail("--%s works only with --raw-output.", OPTIONS[option].name);
  return true;
}

void options_print_help(void) {
  printf("%s %s, by %s\n\nOptions:\n", truce_plugin.name, truce_plugin.version, truce_plugin.vendor);
  for (option_t option = 0; option < OPTION_COUNT; option++) {
    char usage[48];
    words_format(usage, sizeof usage, "--%s %s", OPTIONS[option].name, OPTIONS[option].operand);
    printf("  %-24s %s", usage, OPTIONS[option].help);
    if (OPTIONS[option].initial) printf(" (default: %s)", OPTIONS[option].initial);
    printf("\n");
  }
  printf("\nA variable can stand in for a flag: TRUCE_STANDALONE_SAMPLE_RATE for --sample-rate.\n"
         "Both last for one run. What you choose in the window is saved.\n");
}

const char *option_text(option_t option) {
  if (*given[option]) return given[option];
  return *chosen[option] || !OPTIONS[option].initial ? chosen[option] : OPTIONS[option].initial;
}

double option_number(option_t option) { return strtod(option_text(option), NULL); }
bool option_is_on(option_t option) { return means_on(option_text(option)); }
bool option_is_given(option_t option) { return *given[option]; }
const char *option_chosen(option_t option) { return chosen[option]; }
void option_restore(option_t option, const char *value) { truce_copy_text(chosen[option], sizeof *chosen, value); }

void option_choose(option_t option, const char *value) {
  option_restore(option, value);
  given[option][0] = 0;
}
