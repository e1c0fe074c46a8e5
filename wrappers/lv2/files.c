// File ports as properties. The host sets and gets them with messages on the audio thread, and its worker does the
// loading and the asking, since both may block.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "instance.h"
#include "keys.h"

// In place of a port: the worker is to respond with every path.
#define LIST_PATHS UINT32_MAX

// To the worker and back. It is sent only as far as the path's null.
typedef struct {
  uint32_t port;
  char path[TRUCE_MAX_PATH];
} message_t;

static uint32_t size_of(const message_t *message) {
  return (uint32_t)(offsetof(message_t, path) + strlen(message->path) + 1);
}

// A host's copy may have any alignment.
static bool receive(message_t *message, uint32_t size, const void *bytes) {
  if (size <= offsetof(message_t, path) || size > sizeof *message) return false;
  memcpy(message, bytes, size);
  return size == size_of(message) && (message->port == LIST_PATHS || message->port < truce_plugin.file_port_count);
}

bool truce_lv2_open_files(instance_t *self, const LV2_URID_Map *map) {
  if (truce_plugin.file_port_count == 0) return true;
  self->files = calloc(truce_plugin.file_port_count, sizeof *self->files);
  self->announced_revision = truce_revision(self->core);
  for (uint32_t port = 0; self->files && map && port < truce_plugin.file_port_count; port++) {
    char suffix[32];
    snprintf(suffix, sizeof suffix, TRUCE_LV2_FILE_KEY_FORMAT, truce_plugin.file_ports[port].id);
    char *uri = truce_lv2_own_uri(suffix);
    if (!uri) return false;
    self->files[port].key = map->map(map->handle, uri);
    free(uri);
  }
  return self->files != NULL;
}

static bool schedule(const instance_t *self, uint32_t port, const char *path, size_t length) {
  message_t message;
  message.port = port;
  memcpy(message.path, path, length);
  message.path[length] = 0;
  return self->worker->schedule_work(self->worker->handle, size_of(&message), &message) == LV2_WORKER_SUCCESS;
}

static void take_set(const instance_t *self, const LV2_Atom *set) {
  const urids_t *urids = &self->urids;
  const LV2_Atom *key = truce_lv2_property(set, urids->property), *path = truce_lv2_property(set, urids->value);
  if (!key || key->type != urids->urid || key->size != sizeof(uint32_t)) return;
  if (!path || (path->type != urids->path && path->type != urids->string)) return;
  const char *text = (const char *)(path + 1), *end = memchr(text, 0, path->size);
  const size_t length = end ? (size_t)(end - text) : path->size;
  for (uint32_t port = 0; port < truce_plugin.file_port_count && length < TRUCE_MAX_PATH; port++)
    if (self->files[port].key == *(const uint32_t *)(key + 1)) schedule(self, port, text, length);
}

static bool announce(const instance_t *self, const file_port_t *file) {
  const urids_t *urids = &self->urids;
  const uint32_t size = (uint32_t)strlen(file->path) + 1;
  const struct {
    LV2_Atom_Object_Body object;
    LV2_Atom_Property_Body property;
    uint32_t key, padding;
    LV2_Atom_Property_Body value;
  } start = {
      .object = {.otype = urids->set},
      .property = {.key = urids->property, .value = {sizeof file->key, urids->urid}},
      .key = file->key,
      .value = {.key = urids->value, .value = {size, urids->path}},
  };
  uint8_t *body = truce_lv2_append(&self->outputs[0], 0, urids->object, sizeof start + (uint32_t)lv2_padded(size), 0);
  if (!body) return false;
  memcpy(body, &start, sizeof start);
  memcpy(body + sizeof start, file->path, size);
  return true;
}

// A host that is not in real time may do the work inside schedule_work, which is why no block may be open.
void truce_lv2_exchange_files(instance_t *self) {
  const LV2_Atom_Event *event;
  for (reader_t reader = self->inputs[0]; (event = truce_lv2_peek(&reader)); truce_lv2_skip(&reader)) {
    const uint32_t class = truce_lv2_class_of(&self->urids, &event->body);
    if (class == self->urids.set) take_set(self, &event->body);
    if (class == self->urids.get) self->was_asked_for_files = true;
  }
  const uint32_t revision = truce_revision(self->core);
  if ((self->was_asked_for_files || revision != self->announced_revision) && schedule(self, LIST_PATHS, "", 0)) {
    self->was_asked_for_files = false;
    self->announced_revision = revision;
  }
  for (uint32_t port = 0; port < truce_plugin.file_port_count; port++) {
    file_port_t *file = &self->files[port];
    if (file->is_news && announce(self, file)) file->is_news = false;
  }
}

// [main]
static uint32_t work(void *instance, lv2_respond_t *respond, void *host, uint32_t size, const void *bytes) {
  instance_t *self = instance;
  message_t message;
  if (!receive(&message, size, bytes)) return LV2_WORKER_ERR_UNKNOWN;
  if (message.port != LIST_PATHS) {
    if (!truce_set_file(self->core, message.port, message.path)) return LV2_WORKER_ERR_UNKNOWN;
    self->state_changed = true;
    return LV2_WORKER_SUCCESS;
  }
  for (message.port = 0; message.port < truce_plugin.file_port_count; message.port++) {
    truce_get_file(self->core, message.port, message.path, sizeof message.path);
    respond(host, size_of(&message), &message);
  }
  return LV2_WORKER_SUCCESS;
}

// [audio] The output port is ours only during a run, so the path waits for the next.
static uint32_t take_response(void *instance, uint32_t size, const void *bytes) {
  const instance_t *self = instance;
  message_t message;
  if (!receive(&message, size, bytes) || message.port == LIST_PATHS) return LV2_WORKER_ERR_UNKNOWN;
  file_port_t *file = &self->files[message.port];
  memcpy(file->path, message.path, size - offsetof(message_t, path));
  file->is_news = true;
  return LV2_WORKER_SUCCESS;
}

const LV2_Worker_Interface truce_lv2_worker = {work, take_response, NULL};
