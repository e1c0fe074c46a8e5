// libFuzzer's way into each parser. FUZZ_TARGET picks one, and each aborts when its property fails. One thread.
#include <math.h>
#include <sanitizer/lsan_interface.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/params.h"
#include "core/text.h"
#include "editor/internal.h"
#include "lv2/instance.h"
#include "presets/record.h"
#include "standalone/options.h"
#include "standalone/store.h"

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "FAILED: %s\n", #condition), abort()))

enum { FRAMES = 32, STATE_SIZE_AT = 16, MOST_URIS = 64 };

static truce_core_t *core;

// Paths in an input lead nowhere outside the working folder.
void *__real_truce_os_open_file(const char *path, uint64_t *size);
void *__wrap_truce_os_open_file(const char *path, uint64_t *size) {
  const char *home = getenv("HOME");
  const bool is_inside = !strstr(path, "..") && (*path != '/' || strncmp(path, home, strlen(home)) == 0);
  return __real_truce_os_open_file(is_inside ? path : "missing", size);
}

static void write_file(const char *path, const uint8_t *bytes, size_t size) {
  remove(path); // ext4 flushes a file that is written over, which is slow
  FILE *file = fopen(path, "wb");
  REQUIRE(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

static void play(void) {
  float samples[FRAMES];
  const truce_block_t block = {.frames = FRAMES, .outputs = (void *[]){samples, NULL}};
  truce_begin_block(core, &block);
  truce_end_block(core);
  for (int i = 0; i < FRAMES; i++) REQUIRE(isfinite(samples[i]));
  truce_service(core);
}

// Puts the size and the checksum right, which a fuzzer would never guess.
__attribute__((no_sanitize("coverage"))) static void seal(uint8_t *state, uint32_t size) {
  if (size < STATE_SIZE_AT + 8) return;
  memcpy(state + STATE_SIZE_AT, &size, 4);
  uint32_t crc = UINT32_MAX;
  for (uint32_t i = 0; i < 8 * (size - 4); i++) crc = crc >> 1 ^ ((crc ^ state[i / 8] >> i % 8) & 1 ? 0xedb88320 : 0);
  memcpy(state + size - 4, &(uint32_t){~crc}, 4);
}

// What loads can be saved, and that loads too.
static void fuzz_state(uint8_t *bytes, size_t size) {
  truce_state_decode(bytes, size, &(truce_state_t){0});
  seal(bytes, (uint32_t)size);
  if (!truce_load_state(core, bytes, size)) return;
  play();
  uint8_t *saved = truce_save_state(core, &size);
  REQUIRE(saved && truce_load_state(core, saved, size));
  free(saved);
}

static void fuzz_preset(uint8_t *bytes, size_t size) {
  for (size_t at = 0; at + 4 < size; at++)
    if (memcmp(bytes + at, "OAST", 4) == 0) seal(bytes + at, (uint32_t)(size - at)), at = size;
  write_file("input", bytes, size);
  truce_preset_t preset;
  void *file = truce_read_preset("input", &preset);
  if (!file) return;
  for (int i = 0; i < TRUCE_PRESET_TEXT_COUNT; i++) truce_copy_text((char[16]){0}, 16, preset.texts[i]);
  truce_load_preset(core, preset.state, preset.state_size);
  free(file);
}

// A value is in its range, and its text reads back as the same text.
static void fuzz_text(uint8_t *bytes, size_t size) {
  char *text = memcpy(calloc(1, size + 1), bytes, size), shown[64], again[64];
  for (uint32_t index = 0; index <= truce_plugin.bypass_index; index++) {
    double value;
    if (!truce_param_parse(index, text, &value)) continue;
    REQUIRE(value >= truce_plugin.params[index].min && value <= truce_plugin.params[index].max);
    REQUIRE(truce_param_format(index, value, shown, sizeof shown) && truce_param_parse(index, shown, &value));
    REQUIRE(truce_param_format(index, value, again, sizeof again) && strcmp(shown, again) == 0);
  }
  free(text);
}

// A file is used or refused, and never faults the plugin.
static void fuzz_sound(uint8_t *bytes, size_t size) {
  write_file("input", bytes, size);
  REQUIRE(truce_set_file(core, 0, "input"));
  play();
  char report[1024];
  REQUIRE(!truce_take_report(core, report, sizeof report) || strstr(report, "input"));
}

// Numbers in order of first use, which fuzz-seeds.ts counts on.
static uint32_t map_uri(void *context, const char *uri) {
  char **uris = context;
  uint32_t index = 0;
  while (uris[index] && strcmp(uris[index], uri) != 0) index++;
  if (!uris[index]) uris[index] = strdup(uri);
  return index + 1;
}

static instance_t *lv2;

static uint32_t work_at_once(void *context, uint32_t size, const void *message) {
  return truce_lv2_worker.work(lv2, truce_lv2_worker.work_response, lv2, size, message);
}

// The input is the body of a sequence. Its length also sets the room for output.
static void fuzz_atoms(uint8_t *bytes, size_t size) {
  const LV2_Descriptor *lv2_descriptor(uint32_t index), *plugin = lv2_descriptor(0);
  if (!lv2) {
    static char *uris[MOST_URIS];
    static LV2_Worker_Schedule worker = {NULL, work_at_once};
    const LV2_Feature map = {LV2_URID__map, &(LV2_URID_Map){uris, map_uri}}, work = {LV2_WORKER__schedule, &worker};
    lv2 = plugin->instantiate(plugin, 48000, "", (const LV2_Feature *[]){&map, &work, NULL});
    plugin->activate(lv2);
  }
  LV2_Atom *in = malloc(sizeof *in + size), *out = malloc(sizeof *out + size);
  *in = (LV2_Atom){(uint32_t)size, lv2->urids.sequence};
  *out = (LV2_Atom){(uint32_t)size, lv2->urids.chunk};
  memcpy(in + 1, bytes, size);
  plugin->connect_port(lv2, PORT_EVENTS_IN, in);
  plugin->connect_port(lv2, PORT_EVENTS_OUT, out);
  plugin->run(lv2, FRAMES);
  REQUIRE(out->size <= size);
  truce_service(lv2->core);
  free(in);
  free(out);
}

// Whatever is kept is a value that the option would take as a flag.
static void fuzz_settings(uint8_t *bytes, size_t size) {
  char path[TRUCE_MAX_PATH];
  snprintf(path, sizeof path, "%s/truce/%s/%s/standalone.conf", getenv("XDG_DATA_HOME"), truce_plugin.vendor_stem,
           truce_plugin.file_stem);
  static bool has_folder;
  if (!has_folder) has_folder = truce_write_file(path, "", 0);
  write_file(path, bytes, size);
  // An app loads once, and keeps a copy of the state to its end.
  __lsan_disable();
  store_load(core);
  __lsan_enable();
  for (option_t option = 0; option < SAVED_OPTIONS; option++) {
    REQUIRE(!*option_chosen(option) || !option_refuse(option, option_chosen(option)));
    option_restore(option, "");
  }
}

static truce_slice_t drawing;

uint32_t __wrap_truce_panel_import_draw_canvas(truce_panel_t *panel, uint32_t canvas, float width, float height,
                                               uint32_t address, uint32_t capacity) {
  memcpy(panel->memory + address, drawing.bytes, drawing.size);
  return drawing.size;
}

// No drawing faults the panel.
static void fuzz_canvas(uint8_t *bytes, size_t size) {
  static truce_editor_t *editor;
  if (!editor) {
    editor = truce_editor_create(core, &(truce_editor_owner_t){0});
    truce_panel_resize(editor->panel, editor->natural.width, editor->natural.height);
  }
  drawing = (truce_slice_t){bytes, (uint32_t)size};
  truce_panel_paint(editor->panel, 0, true);
  REQUIRE(!editor->panel->faulted);
}

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
  static const struct {
    const char *name;
    void (*run)(uint8_t *bytes, size_t size);
  } targets[] = {{"state", fuzz_state}, {"preset", fuzz_preset},     {"text", fuzz_text},    {"sound", fuzz_sound},
                 {"atoms", fuzz_atoms}, {"settings", fuzz_settings}, {"canvas", fuzz_canvas}};
  static size_t target;
  if (!core) {
    while (strcmp(targets[target].name, getenv("FUZZ_TARGET")) != 0) target++;
    truce_module_start();
    REQUIRE((core = truce_create()) && truce_activate(core, 48000, FRAMES, 0));
  }
  uint8_t *bytes = memcpy(malloc(size), input, size);
  targets[target].run(bytes, size);
  free(bytes);
  return 0;
}
