// Folders and small files. Paths are UTF-8, and may use forward slashes everywhere. All of it is [any thread but
// audio].
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TRUCE_MAX_PATH 4096
#ifdef _WIN32
#define TRUCE_PATH_SEPARATOR '\\'
#else
#define TRUCE_PATH_SEPARATOR '/'
#endif

typedef struct {
  char *name;
  bool is_folder;
} truce_entry_t;

typedef struct {
  truce_entry_t *entries;
  uint32_t count;
} truce_listing_t;

// Folders first, then by name with no regard to ASCII case, and without hidden entries. Empty for a folder that cannot
// be read. On Windows, "" lists the drives.
truce_listing_t truce_list_folder(const char *path);
void truce_free_listing(truce_listing_t *listing);

// The bytes, with a null after them, for the caller to free. Null for a file that cannot be read or is over `limit`.
uint8_t *truce_read_file(const char *path, size_t limit, size_t *size);
// Makes the folders, writes beside the target, then renames. On false, what was there is whole.
bool truce_write_file(const char *path, const void *bytes, size_t size);

typedef enum {
  TRUCE_HOME_FOLDER,
  TRUCE_DATA_FOLDER, // $XDG_DATA_HOME or its default, %APPDATA%, or ~/Library
} truce_folder_t;

// False when the environment names none.
bool truce_find_folder(truce_folder_t folder, char path[TRUCE_MAX_PATH]);
