#include "state_format.h"

#include <stdlib.h>
#include <string.h>

#include "core.h"
#include "params.h"

// Numbers are copied as they are, because every target is little-endian, like the format.
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the state format is little-endian");

#define MAGIC "OAST"
#define FORMAT_VERSION 1
#define SIZE_OFFSET 16
#define VALUE_SIZE 12
// Magic, format version, tag, size, state version, three counts and the checksum.
#define EMPTY_SIZE 40
#define LONGEST_PATH 32768

static uint32_t crc32(const uint8_t *bytes, size_t size) {
  uint32_t table[256];
  for (uint32_t byte = 0; byte < 256; byte++) {
    table[byte] = byte;
    for (int bit = 0; bit < 8; bit++) table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xedb88320 : 0);
  }
  uint32_t crc = UINT32_MAX;
  for (size_t i = 0; i < size; i++) crc = crc >> 8 ^ table[(crc ^ bytes[i]) & 0xff];
  return ~crc;
}

// Reading past the end leaves `rest.bytes` null, and gives zeros from then on.
static truce_slice_t take(truce_slice_t *rest, uint64_t size) {
  if (!rest->bytes || size > rest->size) return *rest = (truce_slice_t){0};
  const truce_slice_t taken = {rest->bytes, (uint32_t)size};
  *rest = (truce_slice_t){rest->bytes + size, rest->size - (uint32_t)size};
  return taken;
}

static uint32_t take_u32(truce_slice_t *rest) {
  uint32_t value = 0;
  const truce_slice_t field = take(rest, sizeof value);
  if (field.bytes) memcpy(&value, field.bytes, sizeof value);
  return value;
}

static bool take_same(truce_slice_t *rest, const void *expected, size_t size) {
  const truce_slice_t field = take(rest, size);
  return field.bytes && memcmp(field.bytes, expected, size) == 0;
}

double truce_state_value(const truce_state_t *state, uint32_t position, uint32_t *id) {
  double value;
  memcpy(id, state->values + (size_t)position * VALUE_SIZE, sizeof *id);
  memcpy(&value, state->values + (size_t)position * VALUE_SIZE + sizeof *id, sizeof value);
  return value;
}

void truce_state_values(const truce_state_t *state, double *values) {
  for (uint32_t i = 0; i < truce_plugin.param_count; i++) values[i] = truce_plugin.params[i].initial;
  for (uint32_t i = 0, id; i < state->value_count; i++) {
    const double value = truce_state_value(state, i, &id);
    const int32_t index = truce_param_find(id);
    if (index >= 0) values[index] = truce_param_clamp((uint32_t)index, value);
  }
}

truce_slice_t truce_state_path(const truce_state_t *state, uint32_t port_id) {
  truce_slice_t rest = state->files;
  for (uint32_t i = 0; i < state->file_count; i++) {
    const uint32_t id = take_u32(&rest);
    const truce_slice_t path = take(&rest, take_u32(&rest));
    if (id == port_id) return path;
  }
  return (truce_slice_t){0};
}

bool truce_state_decode(const uint8_t *bytes, size_t size, truce_state_t *state) {
  truce_slice_t rest = {bytes, size > TRUCE_MAX_STATE_SIZE ? TRUCE_MAX_STATE_SIZE : (uint32_t)size};
  const uint32_t available = rest.size;
  if (!take_same(&rest, MAGIC, 4) || take_u32(&rest) != FORMAT_VERSION) return false;
  if (!take_same(&rest, &truce_plugin.state_tag, sizeof truce_plugin.state_tag)) return false;
  const uint32_t total = take_u32(&rest);
  if (total < EMPTY_SIZE || total > available) return false;
  const uint32_t checksum = crc32(bytes, total - 4);
  if (memcmp(bytes + total - 4, &checksum, 4) != 0) return false;
  rest.size -= available - total + 4;

  state->version = take_u32(&rest);
  state->value_count = take_u32(&rest);
  state->values = take(&rest, (uint64_t)state->value_count * VALUE_SIZE).bytes;
  state->custom = take(&rest, take_u32(&rest));
  state->file_count = take_u32(&rest);
  state->files = rest;
  for (uint32_t i = 0; i < state->file_count && rest.bytes; i++) {
    take_u32(&rest);
    const truce_slice_t path = take(&rest, take_u32(&rest));
    if (path.size > LONGEST_PATH || (path.size && memchr(path.bytes, 0, path.size))) return false;
  }
  if (!rest.bytes) return false;
  for (uint32_t i = 0, id; i < state->value_count; i++) {
    if (!__builtin_isfinite(truce_state_value(state, i, &id))) return false;
  }
  return true;
}

static uint8_t *put(uint8_t *at, const void *bytes, size_t size) {
  if (size) memcpy(at, bytes, size);
  return at + size;
}

static uint8_t *put_u32(uint8_t *at, size_t value) { return put(at, &(uint32_t){(uint32_t)value}, 4); }

static size_t size_of_paths(char *const *paths) {
  size_t size = 0;
  for (uint32_t port = 0; port < truce_plugin.file_port_count; port++)
    size += paths[port] ? 8 + strlen(paths[port]) : 0;
  return size;
}

// Writes the files at `at`, then the size and the checksum.
static uint8_t *finish(uint8_t *bytes, size_t size, uint8_t *at, char *const *paths) {
  uint32_t count = 0;
  uint8_t *next = at + 4;
  for (uint32_t port = 0; port < truce_plugin.file_port_count; port++) {
    if (!paths[port]) continue;
    const size_t length = strlen(paths[port]);
    next = put(put_u32(put_u32(next, truce_plugin.file_ports[port].id), length), paths[port], length);
    count++;
  }
  put_u32(at, count);
  put_u32(bytes + SIZE_OFFSET, size);
  put_u32(next, crc32(bytes, size - 4));
  return bytes;
}

uint8_t *truce_state_encode(const double *values, truce_slice_t custom, char *const *paths, size_t *size) {
  const uint32_t value_count = truce_plugin.bypass_index + 1;
  *size = EMPTY_SIZE + (size_t)value_count * VALUE_SIZE + custom.size + size_of_paths(paths);
  uint8_t *bytes = *size <= TRUCE_MAX_STATE_SIZE ? malloc(*size) : NULL;
  if (!bytes) return NULL;

  put(put_u32(put(bytes, MAGIC, 4), FORMAT_VERSION), &truce_plugin.state_tag, sizeof truce_plugin.state_tag);
  uint8_t *at = put_u32(put_u32(bytes + SIZE_OFFSET + 4, truce_plugin.state_version), value_count);
  for (uint32_t i = 0; i < truce_plugin.param_count; i++) {
    const uint32_t index = truce_plugin.params_by_id[i];
    if (index < value_count) at = put(put_u32(at, truce_plugin.params[index].id), &values[index], sizeof *values);
  }
  return finish(bytes, *size, put(put_u32(at, custom.size), custom.bytes, custom.size), paths);
}

uint8_t *truce_state_with_paths(const uint8_t *bytes, const truce_state_t *state, char *const *paths, size_t *size) {
  const size_t kept = (size_t)(state->custom.bytes - bytes) + state->custom.size;
  *size = kept + 8 + size_of_paths(paths);
  uint8_t *copy = *size <= TRUCE_MAX_STATE_SIZE ? malloc(*size) : NULL;
  return copy ? finish(copy, *size, put(copy, bytes, kept), paths) : NULL;
}
