#include "lists.h"

#include "drivers.h"
#include "presets/store.h"
#include "system.h"
#include "words.h"

static const char *const SIDES[] = {[INWARD] = "inputs", [OUTWARD] = "outputs"};
static devices_t devices;

static void print_devices(const char *kind, direction_t direction, const char *problem) {
  printf("%s %s:\n", kind, SIDES[direction]);
  for (uint32_t i = 0; i < devices.count; i++) printf("  %s\n", devices.items[i].name);
  if (devices.count == 0) printf("  (%s)\n", problem ? problem : "none");
  devices.count = 0;
}

void list_audio_devices(void) {
  for (const audio_driver_t *const *driver = audio_drivers; *driver; driver++) {
    print_devices((*driver)->name, OUTWARD, (*driver)->list(OUTWARD, &devices));
    print_devices((*driver)->name, INWARD, (*driver)->list(INWARD, &devices));
  }
}

void list_midi_devices(void) {
  for (direction_t direction = INWARD; direction <= OUTWARD; direction++) {
    for (const midi_driver_t *const *driver = midi_drivers; *driver; driver++) (*driver)->list(direction, &devices);
    print_devices("MIDI", direction, NULL);
  }
}

void list_bus_layouts(void) {
  for (uint32_t i = 0; i < truce_plugin.layout_count; i++) printf("%u  %s\n", i, truce_plugin.layouts[i].name);
}

static void name_preset(const truce_found_preset_t *found, char name[DEVICE_TEXT]) {
  words_format(name, DEVICE_TEXT, "%s%s%s", found->heading, *found->heading ? "/" : "",
               found->preset.texts[TRUCE_PRESET_NAME]);
}

static void print_preset(void *context, const truce_found_preset_t *found) {
  (void)context;
  char name[DEVICE_TEXT];
  name_preset(found, name);
  printf("%s\n", name);
}

void list_presets(void) { truce_visit_presets(print_preset, NULL); }

typedef struct {
  truce_core_t *core;
  const char *name;
  bool is_loaded;
} search_t;

static void load_if_named(void *context, const truce_found_preset_t *found) {
  search_t *search = context;
  char name[DEVICE_TEXT];
  name_preset(found, name);
  const truce_preset_t *preset = &found->preset;
  if (!search->is_loaded &&
      (words_match(search->name, name) || words_match(search->name, preset->texts[TRUCE_PRESET_NAME])))
    search->is_loaded = truce_load_preset(search->core, preset->state, preset->state_size);
}

bool load_named_preset(truce_core_t *core, const char *name) {
  search_t search = {.core = core, .name = name};
  truce_visit_presets(load_if_named, &search);
  return search.is_loaded || words_fail("There is no preset \"%s\" that it can load. --list-presets lists them.", name);
}
