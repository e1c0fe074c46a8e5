#include "store.h"

#include <stdlib.h>
#include <string.h>

#include "core/files.h"
#include "drivers.h"
#include "options.h"
#include "words.h"

#ifdef __APPLE__
#define SUBFOLDER "/Application Support"
#else
#define SUBFOLDER ""
#endif

static const char VERSION[] = "1", BYTE_ORDER_MARK[] = "\xef\xbb\xbf";
enum { LONGEST_SETTINGS = 1 << 20 };

static char settings_path[TRUCE_MAX_PATH], state_path[TRUCE_MAX_PATH];
static struct {
  uint8_t *bytes;
  size_t size;
} last_state;

// The next save replaces the file, and a later version of the app may be able to read it.
static void keep_copy(const char *path, const void *bytes, size_t size) {
  char copy[TRUCE_MAX_PATH];
  words_format(copy, sizeof copy, "%s.unread", path);
  if (truce_write_file(copy, bytes, size)) words_say("A copy is kept as %s.", copy);
}

// Splits "name = value" in place. Null for any other line.
static char *split(char *line) {
  char *equals = strchr(line, '=');
  if (!equals) return NULL;
  *equals = 0;
  words_trim(line);
  return words_trim(equals + 1);
}

// False when any of it could not be used.
static bool parse_settings(char *rest) {
  if (strncmp(rest, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0) rest += strlen(BYTE_ORDER_MARK);
  bool has_version = false, is_whole = true;
  char *line;
  for (int number = 1; (line = words_next_line(&rest)); number++) {
    if (!*line || *line == '#') continue;
    const char *value = split(line);
    if (!has_version) {
      has_version = value && strcmp(line, "version") == 0 && strcmp(value, VERSION) == 0;
      if (!has_version) break;
      continue;
    }
    const option_t option = value ? option_named(line) : OPTION_COUNT;
    const char *expected = option < SAVED_OPTIONS && *value ? option_refuse(option, value) : NULL;
    if (option >= SAVED_OPTIONS)
      words_say("%s:%d is not a setting, and is skipped.", settings_path, number);
    else if (expected)
      words_say("%s:%d is skipped: %s must be %s.", settings_path, number, line, expected);
    else
      option_restore(option, value);
    is_whole &= option < SAVED_OPTIONS && !expected;
  }
  if (!has_version) words_say("%s is damaged or from a later version, so the defaults are used.", settings_path);
  return has_version && is_whole;
}

static void load_settings(void) {
  size_t size;
  uint8_t *bytes = truce_read_file(settings_path, LONGEST_SETTINGS, &size);
  char *text = bytes ? malloc(size + 1) : NULL;
  if (text && !parse_settings(memcpy(text, bytes, size + 1))) keep_copy(settings_path, bytes, size);
  free(text);
  free(bytes);
}

static void load_state(truce_core_t *core) {
  size_t size;
  uint8_t *bytes = truce_read_file(state_path, TRUCE_MAX_STATE_SIZE, &size);
  if (bytes && !truce_load_state(core, bytes, size)) {
    words_say("%s is damaged or from a later version, so the plugin starts afresh.", state_path);
    keep_copy(state_path, bytes, size);
  }
  free(bytes);
  last_state.bytes = truce_save_state(core, &last_state.size);
}

void store_load(truce_core_t *core) {
  char folder[TRUCE_MAX_PATH];
  if (!truce_find_folder(TRUCE_DATA_FOLDER, folder)) {
    words_say("There is no home folder, so nothing will be saved.");
    return;
  }
  words_format(folder, sizeof folder, "%s" SUBFOLDER "/truce/%s/%s", folder, truce_plugin.vendor_stem,
               truce_plugin.file_stem);
  words_format(settings_path, sizeof settings_path, "%s/standalone.conf", folder);
  words_format(state_path, sizeof state_path, "%s/standalone.state", folder);
  load_settings();
  load_state(core);
}

static bool write_or_say(const char *path, const void *bytes, size_t size) {
  if (bytes && truce_write_file(path, bytes, size)) return true;
  words_say("%s could not be written. Check the folder's permissions and the free space.", path);
  return false;
}

void store_save_settings(void) {
  if (!*settings_path) return;
  char text[(SAVED_OPTIONS + 1) * (DEVICE_TEXT + 32)];
  words_format(text, sizeof text, "version = %s\n", VERSION);
  for (option_t option = 0; option < SAVED_OPTIONS; option++) {
    const size_t length = strlen(text);
    if (*option_chosen(option))
      words_format(text + length, sizeof text - length, "%s = %s\n", option_name(option), option_chosen(option));
  }
  write_or_say(settings_path, text, strlen(text));
}

void store_save_state(truce_core_t *core) {
  if (!*state_path) return;
  size_t size = 0;
  uint8_t *bytes = truce_save_state(core, &size);
  const bool is_same = bytes && last_state.bytes && size == last_state.size && !memcmp(bytes, last_state.bytes, size);
  if (is_same || !write_or_say(state_path, bytes, size)) {
    free(bytes);
    return;
  }
  free(last_state.bytes);
  last_state.bytes = bytes;
  last_state.size = size;
}

bool store_read_state(truce_core_t *core, const char *path) {
  size_t size;
  uint8_t *bytes = truce_read_file(path, TRUCE_MAX_STATE_SIZE, &size);
  if (!bytes) return words_fail("%s cannot be read.", path);
  const bool is_loaded = truce_load_state(core, bytes, size);
  free(bytes);
  return is_loaded || words_fail("%s is damaged, or is not this plugin's state.", path);
}

bool store_write_state(truce_core_t *core, const char *path) {
  size_t size = 0;
  uint8_t *bytes = truce_save_state(core, &size);
  const bool is_written = write_or_say(path, bytes, size);
  free(bytes);
  return is_written;
}
