#include <stdlib.h>
#include <string.h>

#include "backend.h"
#include "system.h"

_Thread_local host_role_t host_role;

#define AS_AUDIO_THREAD(call)                                                                                          \
  do {                                                                                                                 \
    host_role_t role = host_role;                                                                                      \
    host_role = HOST_AUDIO_THREAD;                                                                                     \
    call;                                                                                                              \
    host_role = role;                                                                                                  \
  } while (0)

void host_copy_text(char to[HOST_TEXT_BYTES], const char *text) {
  snprintf(to, HOST_TEXT_BYTES, "%s", text ? text : "");
}

static bool is_separator(char character) {
#ifdef _WIN32
  if (character == '\\') return true;
#endif
  return character == '/';
}

host_library_t *host_open(const char *path, const char **error) {
  host_role = HOST_MAIN_THREAD;
  char bundle[2048], stem[2048], binary[4096];
  snprintf(bundle, sizeof bundle, "%s", path);
  char *name = bundle + strlen(bundle);
  while (name > bundle && is_separator(name[-1])) *--name = 0;
  while (name > bundle && !is_separator(name[-1])) name--;
  const char *extension = strrchr(name, '.');

  const host_backend_t *backends[] = {&host_clap, &host_vst3, &host_lv2}, *backend = NULL;
  for (size_t i = 0; extension && i < sizeof backends / sizeof *backends; i++)
    if (strcmp(extension, backends[i]->extension) == 0) backend = backends[i];
  if (!backend) {
    *error = "the name does not end in .clap, .vst3 or .lv2";
    return NULL;
  }
  snprintf(stem, sizeof stem, "%.*s", (int)(extension - name), name);
  backend->locate(binary, sizeof binary, bundle, stem);
  void *handle = host_load_library(binary, error);
  if (!handle) return NULL;

  host_library_t *library = host_allocate(sizeof *library);
  *library = (host_library_t){.backend = backend, .handle = handle};
  *error = backend->open(library, bundle);
  if (!*error) return library;
  host_unload_library(handle);
  free(library);
  return NULL;
}

void host_close(host_library_t *library) {
  library->backend->close(library);
  host_unload_library(library->handle);
  free(library);
}

const char *host_probe_factory(host_library_t *library) { return library->backend->probe_factory(library); }

static bool describe(host_instance_t *self) {
  host_info_t *info = &self->info;
  free(info->params);
  memset(info, 0, sizeof *info);
  if (!self->backend->describe(self)) return false;
  for (int direction = HOST_INPUT; direction <= HOST_OUTPUT; direction++)
    for (uint32_t bus = 0; bus < info->bus_counts[direction]; bus++)
      info->channel_counts[direction] += info->buses[direction][bus].channels;
  return true;
}

host_instance_t *host_create(host_library_t *library, host_options_t options) {
  host_instance_t *self = host_allocate(library->backend->instance_size);
  self->backend = library->backend;
  self->library = library;
  self->options = options;
  if (self->backend->create(self) && describe(self)) return self;
  host_destroy(self);
  return NULL;
}

bool host_destroy(host_instance_t *self) {
  host_deactivate(self);
  bool let_go = self->backend->destroy(self);
  for (uint32_t i = 0; i < HOST_MAX_EDITORS; i++) host_destroy_parent(&self->editors[i]);
  host_events_free(&self->output_events);
  host_events_free(&self->edits);
  free(self->info.params);
  free(self);
  return let_go;
}

bool host_set_layout(host_instance_t *self, const host_layout_t *layout, bool by_request) {
  bool accepted = self->backend->set_layout(self, layout, by_request);
  if (!describe(self)) self->heard.misbehaviour = "it described its buses inconsistently after a change of layout";
  return accepted;
}

bool host_activate(host_instance_t *self, host_setup_t setup) {
  host_setup_t previous = self->setup;
  self->setup = setup;
  if (!self->backend->activate(self)) {
    self->setup = previous;
    return false;
  }
  self->active = true;
  host_set_processing(self, true);
  return true;
}

void host_deactivate(host_instance_t *self) {
  if (!self->active) return;
  host_set_processing(self, false);
  self->active = false;
  self->backend->deactivate(self);
}

host_notices_t host_idle(host_instance_t *self) {
  host_pump_events();
  self->backend->idle(self);
  const uint32_t info_rescans = atomic_exchange(&self->heard.info_rescans, 0);
  if (info_rescans > 0 && !describe(self)) self->heard.misbehaviour = "it could not describe itself after a rescan";
  host_notices_t notices = {
      .restarts = atomic_exchange(&self->heard.restarts, 0),
      .callbacks = atomic_exchange(&self->heard.callbacks, 0),
      .latency_changes = atomic_exchange(&self->heard.latency_changes, 0),
      .tail_changes = atomic_exchange(&self->heard.tail_changes, 0),
      .value_rescans = atomic_exchange(&self->heard.value_rescans, 0),
      .info_rescans = info_rescans,
      .dirty_marks = atomic_exchange(&self->heard.dirty_marks, 0),
      .misbehaviour = atomic_exchange(&self->heard.misbehaviour, NULL),
  };
  memcpy(notices.log, self->heard.log, sizeof notices.log);
  self->heard.log[0] = 0;
  return notices;
}

void host_set_processing(host_instance_t *self, bool on) {
  if (!self->active || self->processing == on) return;
  self->processing = on;
  AS_AUDIO_THREAD(self->backend->set_processing(self, on));
}

void host_reset(host_instance_t *self) { AS_AUDIO_THREAD(self->backend->reset(self)); }

void host_prepare(host_instance_t *self, const host_block_t *block) {
  host_events_clear(&self->output_events);
  self->backend->prepare(self, block);
}

host_status_t host_process(host_instance_t *self) {
  host_status_t status;
  AS_AUDIO_THREAD(status = self->backend->process(self));
  return status;
}

uint64_t host_constant_mask(host_instance_t *self, uint32_t bus) { return self->backend->constant_mask(self, bus); }

void host_flush(host_instance_t *self, const host_event_t *events, uint32_t count) {
  host_events_clear(&self->output_events);
  if (self->active)
    AS_AUDIO_THREAD(self->backend->flush(self, events, count));
  else
    self->backend->flush(self, events, count);
}

double host_get_param(host_instance_t *self, uint32_t id) { return self->backend->get_param(self, id); }
void host_set_param(host_instance_t *self, uint32_t id, double value) { self->backend->set_param(self, id, value); }

bool host_format_param(host_instance_t *self, uint32_t id, double value, char text[HOST_TEXT_BYTES]) {
  text[0] = 0;
  return self->backend->format_param(self, id, value, text);
}

bool host_parse_param(host_instance_t *self, uint32_t id, const char *text, double *value) {
  return self->backend->parse_param(self, id, text, value);
}

bool host_save(host_instance_t *self, host_stream_t *stream) { return self->backend->save(self, stream); }
bool host_load(host_instance_t *self, host_stream_t *stream) { return self->backend->load(self, stream); }
uint32_t host_latency(host_instance_t *self) { return self->backend->latency(self); }
uint32_t host_tail(host_instance_t *self) { return self->backend->tail(self); }
