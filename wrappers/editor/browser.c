// A file port's menu, which is a file browser.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/text.h"
#include "internal.h"

enum { PLACE_ROW, CLEAR_ROW, TYPE_ROW, UP_ROW, FIRST_ENTRY_ROW };

static bool is_separator(char letter) { return letter == '/' || letter == TRUCE_PATH_SEPARATOR; }

static char *last_name(char *path) {
  char *name = path;
  for (; *path; path++) {
    if (is_separator(*path)) name = path + 1;
  }
  return name;
}

static bool get_path(const truce_browser_t *browser, char path[TRUCE_MAX_PATH]) {
  return truce_get_file(browser->editor->core, browser->port, path, TRUCE_MAX_PATH);
}

static bool title(void *context, char *text, size_t capacity) {
  char path[TRUCE_MAX_PATH];
  const bool failed = get_path(context, path);
  truce_copy_text(text, capacity, *path ? last_name(path) : "No file");
  return failed;
}

static bool is_sound(const char *name) {
  static const char extensions[][6] = {".wav", ".wave", ".aif", ".aiff", ".aifc"};
  const char *dot = strrchr(name, '.');
  for (size_t i = 0; dot && i < sizeof extensions / sizeof *extensions; i++) {
    if (truce_compare_text(dot, extensions[i]) == 0) return true;
  }
  return false;
}

// `name` is inside the folder, or with an empty folder a whole path.
static void enter_folder(truce_browser_t *browser, const char *name) {
  const size_t length = strlen(browser->folder), added = strlen(name);
  if (added == 0 || length + added + 2 > sizeof browser->folder) return;
  memcpy(browser->folder + length, name, added + 1);
  if (!is_separator(name[added - 1])) memcpy(browser->folder + length + added, (char[]){TRUCE_PATH_SEPARATOR, 0}, 2);
}

static uint32_t open_rows(void *context) {
  truce_browser_t *browser = context;
  if (!browser->is_browsing) {
    get_path(browser, browser->folder);
    *last_name(browser->folder) = '\0';
    char home[TRUCE_MAX_PATH];
    if (!*browser->folder) enter_folder(browser, truce_find_folder(TRUCE_HOME_FOLDER, home) ? home : "/");
  }
  truce_listing_t *listing = &browser->listing;
  truce_free_listing(listing);
  *listing = truce_list_folder(browser->folder);
  uint32_t kept = 0;
  for (uint32_t i = 0; i < listing->count; i++) {
    const truce_entry_t entry = listing->entries[i];
    if (entry.is_folder || !truce_plugin.file_ports[browser->port].is_sound || is_sound(entry.name))
      listing->entries[kept++] = entry;
    else
      free(entry.name);
  }
  listing->count = kept;
  return FIRST_ENTRY_ROW + kept;
}

static bool path_of(const truce_browser_t *browser, const char *name, char path[TRUCE_MAX_PATH]) {
  return snprintf(path, TRUCE_MAX_PATH, "%s%s", browser->folder, name) < TRUCE_MAX_PATH;
}

static truce_row_kind_t read_row(void *context, uint32_t row, char *text, size_t capacity) {
  const truce_browser_t *browser = context;
  if (row >= FIRST_ENTRY_ROW + browser->listing.count) row = PLACE_ROW;
  if (row < FIRST_ENTRY_ROW) {
    const char *labels[] = {*browser->folder ? browser->folder : "Drives", "No file", "Type a path…", ".."};
    truce_copy_text(text, capacity, labels[row]);
    return row == PLACE_ROW ? TRUCE_ROW_HEADING : row == UP_ROW ? TRUCE_ROW_FOLDER : TRUCE_ROW_ITEM;
  }
  const truce_entry_t *entry = &browser->listing.entries[row - FIRST_ENTRY_ROW];
  truce_copy_text(text, capacity, entry->name);
  if (entry->is_folder) return TRUCE_ROW_FOLDER;
  char chosen[TRUCE_MAX_PATH], path[TRUCE_MAX_PATH];
  get_path(browser, chosen);
  return path_of(browser, entry->name, path) && strcmp(path, chosen) == 0 ? TRUCE_ROW_CHECKED : TRUCE_ROW_ITEM;
}

static truce_menu_step_t pick(truce_browser_t *browser, const char *path) {
  browser->is_browsing = false;
  if (truce_set_file(browser->editor->core, browser->port, path)) browser->editor->state_has_changed = true;
  return TRUCE_MENU_CLOSE;
}

static truce_menu_step_t choose(void *context, uint32_t row) {
  truce_browser_t *browser = context;
  if (row == CLEAR_ROW) return pick(browser, "");
  if (row == TYPE_ROW) return TRUCE_MENU_ASK_TEXT;
  if (row == UP_ROW && strlen(browser->folder) > 1) {
    browser->folder[strlen(browser->folder) - 1] = '\0';
    *last_name(browser->folder) = '\0';
  } else if (row - FIRST_ENTRY_ROW < browser->listing.count) {
    const truce_entry_t *entry = &browser->listing.entries[row - FIRST_ENTRY_ROW];
    char path[TRUCE_MAX_PATH];
    if (entry->is_folder)
      enter_folder(browser, entry->name);
    else if (path_of(browser, entry->name, path))
      return pick(browser, path);
  }
  browser->is_browsing = true;
  return TRUCE_MENU_REFRESH;
}

// A folder that holds anything is entered, and any other path is taken for a file.
static truce_menu_step_t enter(void *context, const char *text) {
  truce_browser_t *browser = context;
  char path[TRUCE_MAX_PATH];
  const bool is_absolute = is_separator(text[0]) || (TRUCE_PATH_SEPARATOR != '/' && text[0] && text[1] == ':');
  if (is_absolute) *browser->folder = '\0';
  if (!*text || !path_of(browser, text, path)) return TRUCE_MENU_CLOSE;
  truce_free_listing(&browser->listing);
  browser->listing = truce_list_folder(path);
  if (browser->listing.count == 0) return pick(browser, path);
  enter_folder(browser, text);
  browser->is_browsing = true;
  return TRUCE_MENU_REFRESH;
}

const truce_menu_t truce_browser_calls = {NULL, title, open_rows, read_row, choose, enter};
