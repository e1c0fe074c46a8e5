#include <stdatomic.h>
#include <stdlib.h>

#include "files_system.h"
#include "os.h"
#include "text.h"

#define MOST_ENTRIES 65536
#define ENTRIES_AT_A_TIME 256

bool truce_add_entry(truce_listing_t *listing, const char *name, bool is_folder) {
  if (name[0] == '.') return true;
  if (listing->count % ENTRIES_AT_A_TIME == 0) {
    truce_entry_t *grown = realloc(listing->entries, (listing->count + ENTRIES_AT_A_TIME) * sizeof *grown);
    if (!grown) return false;
    listing->entries = grown;
  }
  char *copy = truce_duplicate_text(name);
  if (copy) listing->entries[listing->count++] = (truce_entry_t){copy, is_folder};
  return copy && listing->count < MOST_ENTRIES;
}

static int compare_entries(const void *first, const void *second) {
  const truce_entry_t *a = first, *b = second;
  return a->is_folder != b->is_folder ? b->is_folder - a->is_folder : truce_compare_text(a->name, b->name);
}

truce_listing_t truce_list_folder(const char *path) {
  truce_listing_t listing = {0};
  truce_system_list(path, &listing);
  if (listing.count) qsort(listing.entries, listing.count, sizeof *listing.entries, compare_entries);
  return listing;
}

void truce_free_listing(truce_listing_t *listing) {
  while (listing->count) free(listing->entries[--listing->count].name);
  free(listing->entries);
  listing->entries = NULL;
}

uint8_t *truce_read_file(const char *path, size_t limit, size_t *size) {
  uint64_t length;
  FILE *file = truce_os_open_file(path, &length);
  if (!file) return NULL;
  *size = (size_t)length;
  uint8_t *bytes = length <= limit ? calloc(1, *size + 1) : NULL;
  if (bytes && fread(bytes, 1, *size, file) != *size) {
    free(bytes);
    bytes = NULL;
  }
  fclose(file);
  return bytes;
}

bool truce_write_file(const char *path, const void *bytes, size_t size) {
  static atomic_uint writes;
  char staged[TRUCE_MAX_PATH];
  size_t name_start = 0;
  for (size_t i = 0; path[i]; i++) {
    if (i + 32 >= sizeof staged) return false;
    if (path[i] == '/' || path[i] == TRUCE_PATH_SEPARATOR) {
      staged[i] = '\0';
      truce_system_make_folder(staged);
      name_start = i + 1;
    }
    staged[i] = path[i];
  }
  // Hidden, so that one left by a crash is in no listing.
  snprintf(staged + name_start, 32, ".truce-%u-%u", (unsigned)truce_system_process_id(), writes++);
  return truce_system_replace(path, staged, bytes, size);
}
