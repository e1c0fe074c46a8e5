#include "store.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/os.h"
#include "core/plugin.h"
#include "core/text.h"
#include "factory.h"

// cli/presets/folders.ts has the same folders and depth.
#if defined(__APPLE__)
#define CHOSEN_FOLDER "%s/Audio/Presets/%s"
#define USUAL_FOLDER "%s/Audio/Presets/truce/%s/%s"
#elif defined(_WIN32)
#define CHOSEN_FOLDER "%s/%s"
#define USUAL_FOLDER "%s/truce/%s/%s/presets"
#else
#define CHOSEN_FOLDER "%s/truce/%s"
#define USUAL_FOLDER "%s/truce/%s/%s/presets"
#endif
#define DEEPEST 4

#define SUFFIX "." TRUCE_PRESET_EXTENSION
#define STEM_BYTES 200
#define MOST_NAMESAKES 1000

static bool fits(int length) { return length > 0 && length < TRUCE_MAX_PATH; }

bool truce_user_preset_folder(char path[TRUCE_MAX_PATH]) {
  char data[TRUCE_MAX_PATH];
  if (!truce_find_folder(TRUCE_DATA_FOLDER, data)) return false;
  if (*truce_user_subfolder) return fits(snprintf(path, TRUCE_MAX_PATH, CHOSEN_FOLDER, data, truce_user_subfolder));
  return fits(snprintf(path, TRUCE_MAX_PATH, USUAL_FOLDER, data, truce_plugin.vendor_stem, truce_plugin.file_stem));
}

// `lower` is in lower case, and has # for any digit.
static bool is_like(const char *text, const char *lower) {
  for (; *lower; text++, lower++) {
    if (*lower == '#' ? *text < '0' || *text > '9' : !*text || (*text | 0x20) != *lower) return false;
  }
  return !*text;
}

static bool has_suffix(const char *name) {
  const char *dot = strrchr(name, '.');
  return dot && is_like(dot + 1, TRUCE_PRESET_EXTENSION);
}

typedef struct {
  void (*visit)(void *context, const truce_found_preset_t *found);
  void *context;
  char path[TRUCE_MAX_PATH];
} walk_t;

static void visit_folder(walk_t *walk, const char *heading, int depth) {
  const size_t length = strlen(walk->path);
  truce_listing_t listing = truce_list_folder(walk->path);
  // Twice through, for the files and then the folders.
  for (uint32_t i = 0; i < 2 * listing.count; i++) {
    const truce_entry_t *entry = &listing.entries[i % listing.count];
    if (entry->is_folder != (i >= listing.count) || length + strlen(entry->name) + 2 > TRUCE_MAX_PATH) continue;
    walk->path[length] = '/';
    strcpy(walk->path + length + 1, entry->name);
    if (entry->is_folder) {
      if (depth < DEEPEST) visit_folder(walk, entry->name, depth + 1);
    } else if (has_suffix(entry->name)) {
      truce_found_preset_t found = {.path = walk->path, .heading = heading};
      void *bytes = truce_read_preset(walk->path, &found.preset);
      if (bytes) walk->visit(walk->context, &found);
      free(bytes);
    }
  }
  truce_free_listing(&listing);
}

void truce_visit_presets(void (*visit)(void *context, const truce_found_preset_t *found), void *context) {
  for (truce_found_preset_t found = {0}; truce_factory_preset(found.index, &found.preset); found.index++) {
    found.heading = found.preset.texts[TRUCE_PRESET_CATEGORY];
    visit(context, &found);
  }
  walk_t walk = {.visit = visit, .context = context};
  if (truce_user_preset_folder(walk.path)) visit_folder(&walk, "", 0);
}

// Fit for every system, since users pass these files around. A dot would hide a file, or end a Windows device's name.
static void make_stem(const char *name, char stem[STEM_BYTES]) {
  static const char devices[][5] = {"con", "prn", "aux", "nul", "com#", "lpt#"};
  truce_copy_text(stem, STEM_BYTES, name);
  for (char *at = stem; *at; at++) {
    if ((unsigned char)*at < ' ' || strchr("/\\:<>\"|?*.", *at)) *at = '-';
  }
#pragma nounroll
  for (size_t i = 0; i < sizeof devices / sizeof *devices; i++) {
    if (is_like(stem, devices[i])) strcat(stem, "_");
  }
}

bool truce_new_preset_path(const char *name, char path[TRUCE_MAX_PATH]) {
  char folder[TRUCE_MAX_PATH], stem[STEM_BYTES], number[16] = "";
  if (!truce_user_preset_folder(folder)) return false;
  make_stem(name, stem);
  for (int next = 2; next < MOST_NAMESAKES; next++) {
    if (!fits(snprintf(path, TRUCE_MAX_PATH, "%s/%s%s" SUFFIX, folder, stem, number))) return false;
    uint64_t size;
    FILE *file = truce_os_open_file(path, &size);
    if (file)
      fclose(file);
    else if (errno == ENOENT)
      return true;
    snprintf(number, sizeof number, " %d", next);
  }
  return false;
}
