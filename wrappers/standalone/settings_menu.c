#include "settings_menu.h"

#include <string.h>

#include "core/text.h"
#include "engine.h"
#include "midi_links.h"
#include "options.h"
#include "sound.h"
#include "store.h"
#include "system.h"
#include "words.h"

// A page lists the values of one option, but for the first, which lists the options.
#define FIRST_PAGE OPTION_COUNT
// A problem is wrapped to fit the smallest editor.
enum { MAX_ROWS = 3 * MAX_DEVICES, PROBLEM_WIDTH = 28 };

static const char *const SAMPLE_RATES[] = {"44100", "48000", "88200", "96000", "176400", "192000"};
static const char *const BUFFER_SIZES[] = {"32", "64", "128", "256", "512", "1024", "2048"};

typedef struct {
  truce_row_kind_t kind;
  option_t option; // the page that a folder opens, or what an item sets
  char text[DEVICE_TEXT], value[DEVICE_TEXT];
  const audio_driver_t *driver; // of an output
} row_t;

static row_t rows[MAX_ROWS];
static uint32_t row_count;
static option_t next_page = FIRST_PAGE;
static devices_t devices;

static row_t *add_row(truce_row_kind_t kind, option_t option, const char *text, const char *value) {
  row_t *row = &rows[row_count < MAX_ROWS ? row_count++ : MAX_ROWS - 1];
  *row = (row_t){.kind = kind, .option = option};
  truce_copy_text(row->text, sizeof row->text, text);
  truce_copy_text(row->value, sizeof row->value, value);
  return row;
}

static row_t *add_item(option_t option, const char *text, const char *value, bool is_checked) {
  return add_row(is_checked ? TRUCE_ROW_CHECKED : TRUCE_ROW_ITEM, option, text, value);
}

static void add_switch(option_t option, const char *text, bool is_on) {
  add_item(option, text, is_on ? "off" : "on", is_on);
}

static void add_summary(truce_row_kind_t kind, option_t option, const char *label, const char *value) {
  words_format(add_row(kind, option, "", "")->text, DEVICE_TEXT, "%s: %s", label, *value ? value : "default");
}

static void add_problem(const char *text) {
  while (*text) {
    size_t length = strcspn(text, " ");
    for (size_t end = length; text[end] && (end += 1 + strcspn(text + end + 1, " ")) <= PROBLEM_WIDTH;) length = end;
    words_format(add_row(TRUCE_ROW_HEADING, FIRST_PAGE, "", "")->text, DEVICE_TEXT, "%.*s", (int)length, text);
    text += length + (text[length] != 0);
  }
}

static const char *whole_number(uint32_t number) {
  static char text[16];
  words_format(text, sizeof text, "%u", number);
  return text;
}

// What plays, or while nothing does, what is wished for.
static const char *timing_text(option_t option) {
  if (!sound.is_playing) return option_text(option);
  return whole_number(option == OPTION_BUFFER ? sound.timing.frames : sound.timing.sample_rate);
}

static void add_first_page(void) {
  for (int direction = OUTWARD; direction >= INWARD; direction--) {
    add_problem(sound.problems[direction]);
    add_problem(midi_links_problem((direction_t)direction));
  }
  add_summary(TRUCE_ROW_FOLDER, OPTION_OUTPUT, "Output", sound.is_playing ? sound.devices[OUTWARD].name : "none");
  if (sound.is_playing && engine_main_channels(INWARD) > 0) {
    add_summary(TRUCE_ROW_FOLDER, OPTION_INPUT, "Input", option_text(OPTION_INPUT));
    add_switch(OPTION_INPUT_ENABLED, "Hear the input", sound.is_listening);
  }
  if (truce_plugin.note_input_ports)
    add_summary(TRUCE_ROW_FOLDER, OPTION_MIDI_INPUT, "MIDI input", option_text(OPTION_MIDI_INPUT));
  if (truce_plugin.note_output_ports)
    add_summary(TRUCE_ROW_FOLDER, OPTION_MIDI_OUTPUT, "MIDI output", option_text(OPTION_MIDI_OUTPUT));
  const truce_row_kind_t kind = sound.is_playing && sound.driver->has_own_timing ? TRUCE_ROW_HEADING : TRUCE_ROW_FOLDER;
  add_summary(kind, OPTION_SAMPLE_RATE, "Sample rate", timing_text(OPTION_SAMPLE_RATE));
  add_summary(kind, OPTION_BUFFER, "Buffer size", timing_text(OPTION_BUFFER));
  add_summary(TRUCE_ROW_ITEM, OPTION_BPM, "Tempo", option_text(OPTION_BPM));
  add_switch(OPTION_TRANSPORT, "Transport runs", option_is_on(OPTION_TRANSPORT));
}

static void add_outputs(void) {
  for (const audio_driver_t *const *driver = audio_drivers; *driver; driver++) {
    devices.count = 0;
    const char *problem = (*driver)->list(OUTWARD, &devices);
    if (devices.count == 0)
      add_summary(TRUCE_ROW_HEADING, FIRST_PAGE, (*driver)->name, problem ? problem : "there is no device");
    else
      add_row(TRUCE_ROW_HEADING, FIRST_PAGE, (*driver)->name, "");
    for (const device_t *device = devices.items; device < devices.items + devices.count; device++) {
      const bool plays = sound.is_playing && sound.driver == *driver && !strcmp(device->id, sound.devices[OUTWARD].id);
      add_item(OPTION_OUTPUT, device->name, device->name, plays)->driver = *driver;
    }
  }
}

static void add_devices(option_t option) {
  const char *choice = option_text(option);
  devices.count = 0;
  if (option == OPTION_INPUT) {
    sound.driver->list(INWARD, &devices);
  } else {
    midi_links_list(sound.is_playing ? sound.driver : NULL, option == OPTION_MIDI_INPUT ? INWARD : OUTWARD, &devices);
    if (option == OPTION_MIDI_INPUT) add_item(option, "All", "all", words_match(choice, "all"));
    add_item(option, "None", "none", words_match(choice, "none"));
    if (words_match(choice, "all") || words_match(choice, "none")) choice = NULL;
  }
  const device_t *current = !choice ? NULL : *choice ? devices_find(&devices, choice) : devices.items;
  for (const device_t *device = devices.items; device < devices.items + devices.count; device++)
    add_item(option, device->name, device->name, device == current);
}

static void add_numbers(option_t option, const char *const *numbers, size_t count) {
  for (size_t i = 0; i < count; i++) add_item(option, numbers[i], numbers[i], !strcmp(numbers[i], timing_text(option)));
}

static uint32_t open_page(void *context) {
  (void)context;
  const option_t page = next_page;
  next_page = FIRST_PAGE;
  row_count = 0;
  if (page != FIRST_PAGE) add_row(TRUCE_ROW_FOLDER, FIRST_PAGE, "..", "");
  switch (page) {
  case FIRST_PAGE: add_first_page(); break;
  case OPTION_OUTPUT: add_outputs(); break;
  case OPTION_SAMPLE_RATE: add_numbers(page, SAMPLE_RATES, COUNT_OF(SAMPLE_RATES)); break;
  case OPTION_BUFFER: add_numbers(page, BUFFER_SIZES, COUNT_OF(BUFFER_SIZES)); break;
  default: add_devices(page);
  }
  return row_count;
}

static truce_row_kind_t read_row(void *context, uint32_t row, char *text, size_t capacity) {
  (void)context;
  truce_copy_text(text, capacity, rows[row].text);
  return rows[row].kind;
}

static void apply(option_t option, const char *value) {
  option_choose(option, value);
  store_save_settings();
  switch (option) {
  case OPTION_INPUT:
  case OPTION_INPUT_ENABLED: sound_update_input(); break;
  case OPTION_MIDI_OUTPUT: sound_release_sent_notes(); __attribute__((fallthrough));
  case OPTION_MIDI_INPUT: midi_links_update(sound.is_playing ? sound.driver : NULL); break;
  case OPTION_BPM:
  case OPTION_TRANSPORT: engine_set_transport(option_number(OPTION_BPM), option_is_on(OPTION_TRANSPORT)); break;
  default: sound_stop(); sound_start();
  }
}

static truce_menu_step_t choose(void *context, uint32_t index) {
  (void)context;
  const row_t *row = &rows[index];
  if (row->option == OPTION_BPM) return TRUCE_MENU_ASK_TEXT;
  if (row->kind == TRUCE_ROW_FOLDER) {
    next_page = row->option;
    return TRUCE_MENU_REFRESH;
  }
  if (row->driver) {
    // The input's name meant something only to the last driver, and the new output may be speakers.
    if (row->driver != sound.driver) option_choose(OPTION_INPUT, "");
    option_choose(OPTION_INPUT_ENABLED, "off");
    option_choose(OPTION_DRIVER, row->driver->key);
  }
  apply(row->option, row->value);
  return TRUCE_MENU_REFRESH;
}

static truce_menu_step_t enter_tempo(void *context, const char *typed) {
  (void)context;
  char text[32];
  truce_copy_text(text, sizeof text, typed);
  char *comma = strchr(text, ',');
  if (comma) *comma = '.';
  const char *tempo = words_trim(text);
  if (!option_refuse(OPTION_BPM, tempo)) apply(OPTION_BPM, tempo);
  return TRUCE_MENU_REFRESH;
}

static const char *trouble(void) {
  if (!sound.is_playing) return "No sound";
  if (*sound.problems[OUTWARD]) return "Other output";
  if (*sound.problems[INWARD]) return "No input";
  if (*midi_links_problem(INWARD) || *midi_links_problem(OUTWARD)) return "No MIDI";
  // Otherwise an effect would be silent with no word of why.
  return engine_main_channels(INWARD) > 0 && !sound.is_listening ? "Input muted" : NULL;
}

static bool title(void *context, char *text, size_t capacity) {
  (void)context;
  const char *problem = trouble();
  truce_copy_text(text, capacity, problem ? problem : "Settings");
  return problem != NULL;
}

const truce_menu_t settings_menu = {
    .title = title,
    .open = open_page,
    .row = read_row,
    .choose = choose,
    .enter = enter_tempo,
};
