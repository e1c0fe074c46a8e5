// Saved state: the bytes of every other format, each file's path in a form that the host can move, and what the ports
// held where that was not their parameter's value. docs/lv2.md describes it. All of it is [main].
#include <stdlib.h>
#include <string.h>

#include "core/params.h"
#include "core/state_format.h"
#include "instance.h"

#define FLAGS (LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE)

typedef struct {
  uint32_t id;
  float value;
} stale_port_t;

typedef struct {
  instance_t *self;
  void *host;
  lv2_store_t *store;
  lv2_retrieve_t *retrieve;
  const LV2_Feature *const *features;
} call_t;

static char *copy_text(const void *text, size_t size) {
  char *copy = calloc(1, size + 1);
  return copy ? memcpy(copy, text, size) : NULL;
}

// Takes a path of ours, and gives the host's other form of it as one of ours.
static char *map_path(const call_t *call, char *path, bool to_absolute) {
  const LV2_State_Map_Path *map = truce_lv2_feature(call->features, LV2_STATE__mapPath);
  char *theirs = map && path ? (to_absolute ? map->absolute_path : map->abstract_path)(map->handle, path) : NULL;
  if (!theirs) return path;
  free(path);
  path = copy_text(theirs, strlen(theirs));
  const LV2_State_Free_Path *release = truce_lv2_feature(call->features, LV2_STATE__freePath);
  if (release) release->free_path(release->handle, theirs);
#ifndef _WIN32 // where the host's heap may not be ours
  else
    free(theirs);
#endif
  return path;
}

// The param index of the state's value at a position, or -1 when it has no input port.
static int32_t read_as_port(const truce_state_t *state, uint32_t position, stale_port_t *port) {
  const double value = truce_state_value(state, position, &port->id);
  const int32_t index = truce_param_find(port->id);
  if (index < 0 || (uint32_t)index > truce_plugin.bypass_index) return -1;
  port->value = truce_lv2_to_port((uint32_t)index, value);
  return index;
}

static void store_paths(const call_t *call, const truce_state_t *state) {
  for (uint32_t port = 0; port < truce_plugin.file_port_count; port++) {
    const truce_slice_t saved = truce_state_path(state, truce_plugin.file_ports[port].id);
    char *path = saved.size ? map_path(call, copy_text(saved.bytes, saved.size), false) : NULL;
    if (path)
      call->store(call->host, call->self->files[port].key, path, strlen(path) + 1, call->self->urids.path, FLAGS);
    free(path);
  }
}

// After a migration, a port holds the old value for as long as nobody moves it. It must not win when the song reopens.
static void store_stale_ports(const call_t *call, const truce_state_t *state, const float *seen) {
  stale_port_t *stale = malloc(state->value_count * sizeof *stale);
  size_t count = 0;
  for (uint32_t i = 0; stale && i < state->value_count; i++) {
    const int32_t index = read_as_port(state, i, &stale[count]);
    if (index >= 0 && seen[index] != stale[count].value) stale[count++].value = seen[index];
  }
  const urids_t *urids = &call->self->urids;
  if (count > 0) call->store(call->host, urids->stale_ports, stale, count * sizeof *stale, urids->chunk, FLAGS);
  free(stale);
}

// May overlap a run. The ports are noted first, so that one which moves meanwhile counts as moved after the save.
static uint32_t save(void *instance, lv2_store_t *store, void *host, uint32_t flags,
                     const LV2_Feature *const *features) {
  (void)flags;
  instance_t *self = instance;
  if (!self->urids.state) return LV2_STATE_ERR_NO_FEATURE;
  const call_t call = {self, host, .store = store, .features = features};
  float *seen = malloc((truce_plugin.bypass_index + 1) * sizeof *seen);
  for (uint32_t i = 0; seen && i <= truce_plugin.bypass_index; i++) seen[i] = self->seen[i];
  size_t size;
  uint8_t *bytes = seen ? truce_save_state(self->core, &size) : NULL;
  truce_state_t state;
  uint32_t status = LV2_STATE_ERR_UNKNOWN;
  if (bytes && truce_state_decode(bytes, size, &state)) {
    status = store(host, self->urids.state, bytes, size, self->urids.chunk, FLAGS);
    store_paths(&call, &state);
    store_stale_ports(&call, &state, seen);
  }
  free(bytes);
  free(seen);
  return status;
}

static const void *fetch(const call_t *call, uint32_t key, size_t *size, uint32_t *type) {
  uint32_t flags;
  return call->retrieve(call->host, key, size, type, &flags);
}

// Skips what is not a digit, such as line breaks and padding. Gives the new size.
static size_t decode_base64(uint8_t *bytes, size_t size) {
  static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  size_t written = 0;
  uint32_t bits = 0, count = 0;
  for (size_t i = 0; i < size; i++) {
    const char *digit = memchr(DIGITS, bytes[i], sizeof DIGITS - 1);
    if (!digit) continue;
    bits = bits << 6 | (uint32_t)(digit - DIGITS);
    if ((count += 6) >= 8) bytes[written++] = (uint8_t)(bits >> (count -= 8));
  }
  return written;
}

static uint8_t *default_state(char *const *no_paths, size_t *size) {
  double *values = malloc(truce_plugin.param_count * sizeof *values);
  for (uint32_t i = 0; values && i < truce_plugin.param_count; i++) values[i] = truce_plugin.params[i].initial;
  uint8_t *bytes = values ? truce_state_encode(values, (truce_slice_t){0}, no_paths, size) : NULL;
  free(values);
  return bytes;
}

// The bytes that `state` points into, for the caller to free. Null for damaged or foreign state.
static uint8_t *fetch_state(const call_t *call, char *const *no_paths, truce_state_t *state) {
  size_t size;
  const void *stored = fetch(call, call->self->urids.state, &size, &(uint32_t){0});
  uint8_t *bytes = stored ? (uint8_t *)copy_text(stored, size) : default_state(no_paths, &size);
  if (!bytes || truce_state_decode(bytes, size, state)) return bytes;
  // REAPER hands over a preset's bytes as the text that is in its file.
  if (truce_state_decode(bytes, decode_base64(bytes, size), state)) return bytes;
  free(bytes);
  return NULL;
}

// The host's path for a port, or failing that the one in the state. Null for none.
static char *fetch_path(const call_t *call, const truce_state_t *state, uint32_t port) {
  size_t size;
  uint32_t type;
  const char *stored = fetch(call, call->self->files[port].key, &size, &type);
  if (stored && type == call->self->urids.path && size > 0 && stored[0])
    return map_path(call, copy_text(stored, size), true);
  const truce_slice_t saved = truce_state_path(state, truce_plugin.file_ports[port].id);
  return saved.size ? copy_text(saved.bytes, saved.size) : NULL;
}

// The host restores the ports by itself. Those that come back as they were saved leave the state's values alone, which
// are more exact and may have been migrated.
static void expect_ports(const call_t *call, const truce_state_t *state) {
  instance_t *self = call->self;
  stale_port_t port;
  for (uint32_t i = 0; i <= truce_plugin.bypass_index; i++)
    self->seen[i] = truce_lv2_to_port(i, truce_plugin.params[i].initial);
  for (uint32_t i = 0; i < state->value_count; i++) {
    const int32_t index = read_as_port(state, i, &port);
    if (index >= 0) self->seen[index] = port.value;
  }
  size_t size;
  uint32_t type;
  const uint8_t *stale = fetch(call, self->urids.stale_ports, &size, &type);
  for (size_t at = 0; stale && type == self->urids.chunk && at + sizeof port <= size; at += sizeof port) {
    memcpy(&port, stale + at, sizeof port);
    const int32_t index = truce_param_find(port.id);
    if (index >= 0 && (uint32_t)index <= truce_plugin.bypass_index) self->seen[index] = port.value;
  }
}

static uint32_t restore(void *instance, lv2_retrieve_t *retrieve, void *host, uint32_t flags,
                        const LV2_Feature *const *features) {
  (void)flags;
  instance_t *self = instance;
  if (!self->urids.state) return LV2_STATE_ERR_NO_FEATURE;
  const call_t call = {self, host, .retrieve = retrieve, .features = features};
  char **paths = calloc(truce_plugin.file_port_count + 1, sizeof *paths);
  truce_state_t state;
  uint8_t *stored = paths ? fetch_state(&call, paths, &state) : NULL;
  for (uint32_t port = 0; stored && port < truce_plugin.file_port_count; port++)
    paths[port] = fetch_path(&call, &state, port);
  size_t size;
  uint8_t *moved = stored ? truce_state_with_paths(stored, &state, paths, &size) : NULL;
  const bool loaded = moved && truce_load_state(self->core, moved, size);
  if (loaded) expect_ports(&call, &state);

  for (uint32_t port = 0; paths && port < truce_plugin.file_port_count; port++) free(paths[port]);
  free(paths);
  free(stored);
  free(moved);
  return loaded ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
}

const LV2_State_Interface truce_lv2_state = {save, restore};
