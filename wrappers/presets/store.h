// Where presets are: the factory's in the binary, and the user's in a folder. Any thread but audio.
#pragma once

#include "core/files.h"
#include "record.h"

// It need not exist. False when the environment names no home.
bool truce_user_preset_folder(char path[TRUCE_MAX_PATH]);

typedef struct {
  truce_preset_t preset;
  const char *path; // null for a factory preset
  uint32_t index;   // of a factory preset
  const char
      *heading; // a factory preset's category, or the folder that holds a user's; "" for the user's folder itself
} truce_found_preset_t;

// Calls `visit` for every preset, in the menu's order. What it is given lasts for that call.
void truce_visit_presets(void (*visit)(void *context, const truce_found_preset_t *found), void *context);

// A path in the user's folder, after the name, that no file has.
bool truce_new_preset_path(const char *name, char path[TRUCE_MAX_PATH]);
