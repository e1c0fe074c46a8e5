// From the watched file to a loaded library.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/files.h"
#include "core/text.h"
#include "internal.h"

#define DAMAGED "The build is incomplete or damaged"

static const window_calls_t window_calls = {truce_window_set_size, truce_window_claim_keys, truce_window_put,
                                            truce_window_flush, truce_window_system_scale};

// Of the last whole file, whether or not it would load.
static logic_header_t last_header;

void shell_forget_file(void) { last_header = (logic_header_t){0}; }

static uint32_t checksum_of(const uint8_t *bytes, size_t size) {
  uint32_t hash = 0x811c9dc5;
  for (size_t i = 0; i < size; i++) hash = (hash ^ bytes[i]) * 0x01000193;
  return hash;
}

// For the caller to free. Null when there is nothing new that can be used.
static uint8_t *read_library(logic_header_t *header, const char **problem) {
  uint64_t size = 0;
  FILE *file = truce_os_open_file(truce_shell_origin.logic_path, &size);
  if (!file) {
    *problem = "There is no build";
    return NULL;
  }
  const bool has_size = fread(header, sizeof *header, 1, file) == 1 && size == sizeof *header + header->size;
  const bool is_known = has_size && memcmp(header, &last_header, sizeof *header) == 0;
  uint8_t *bytes = has_size && !is_known ? malloc(header->size) : NULL;
  const bool is_read = bytes && fread(bytes, 1, header->size, file) == header->size;
  fclose(file);
  if (is_read && checksum_of(bytes, header->size) == header->checksum) return bytes;
  if (!is_known) *problem = DAMAGED;
  free(bytes);
  return NULL;
}

static logic_t *start(logic_t parts, const char params_key[16]) {
  logic_t *logic = malloc(sizeof *logic);
  if (!logic) return NULL;
  *logic = parts;
  logic->users = 1;
  if (!shell_seat_params(logic, params_key)) {
    free(logic);
    return NULL;
  }
  if (logic->library) {
    *logic->calls->window_calls = &window_calls;
    logic->calls->module_start();
  }
  return logic;
}

static void close_copy(void *library, char *path) {
  if (library) shell_close_library(library);
  if (path) shell_remove_file(path);
  free(path);
}

// A loader hands back the library that it already has for a name, so each load is of a copy with a new one. The address
// tells this shell from those of other formats in the same process.
static logic_t *load_copy(const uint8_t *bytes, const logic_header_t *header) {
  static uint32_t count;
  char name[TRUCE_MAX_PATH];
  const int length = snprintf(name, sizeof name, "%s-copies/%u-%p-%u.lib", truce_shell_origin.logic_path,
                              (unsigned)shell_process_id(), (void *)&count, (unsigned)++count);
  char *path = length < TRUCE_MAX_PATH ? truce_duplicate_text(name) : NULL;
  void *library = path && truce_write_file(path, bytes, header->size) ? shell_open_library(path) : NULL;
  const logic_calls_t *calls = library ? shell_find_export(library, LOGIC_EXPORT_NAME) : NULL;
  logic_t *logic = calls ? start((logic_t){.calls = calls, .library = library, .path = path}, header->params) : NULL;
  if (!logic) close_copy(library, path);
  return logic;
}

logic_t *shell_load_logic(const char **problem) {
  logic_header_t header;
  uint8_t *bytes = read_library(&header, problem);
  if (!bytes) return NULL;
  last_header = header;
  const bool fits = memcmp(header.fit, truce_shell_origin.header.fit, sizeof header.fit) == 0;
  logic_t *logic = fits ? load_copy(bytes, &header) : NULL;
  free(bytes);
  if (!fits)
    *problem = "The plugin must be reloaded: its buses, ports or version of truce-ts are not those of the build";
  else if (!logic)
    *problem = "This host cannot copy or load the build";
  return logic;
}

logic_t *shell_load_stand_in(void) {
  static logic_calls_t calls;
  calls = shell_stand_in;
  calls.plugin = truce_shell_origin.plugin;
  return start((logic_t){.calls = &calls}, truce_shell_origin.header.params);
}

void shell_release_logic(logic_t *logic) {
  if (--logic->users > 0) return;
  if (logic->library) logic->calls->module_stop();
  close_copy(logic->library, logic->path);
  free(logic->index_of);
  free(logic);
}
