// An LV2 host's UI and worker, fitted around the descriptor that host/ uses.
#include <stdlib.h>
#include <string.h>

#include "daw.h"
#include "host/lv2_backend.h"
#include "host/system.h"
#include "lv2/abi/ui.h"
#include "lv2/abi/worker.h"

// Holds one message on its way between two threads. Full while `size` is not 0.
typedef struct {
  atomic_uint size;
  uint8_t bytes[8192];
} slot_t;

// Stands in for the plugin's handle.
typedef struct {
  void *plugin;
  lv2_instance_t *host;
  LV2_Worker_Schedule schedule;
  slot_t request, response;
  LV2_Atom_Sequence *events;
} worker_t;

static const LV2_Descriptor *real;
static const LV2UI_Descriptor *ui;
static const LV2_Worker_Interface *real_worker;
static const LV2_State_Interface *real_state;
static const char *sound;

static void *plugin_of(void *worker) { return ((worker_t *)worker)->plugin; }

// [any one thread]
static uint32_t post(void *context, uint32_t size, const void *bytes) {
  slot_t *slot = context;
  if (slot->size > 0) return LV2_WORKER_ERR_UNKNOWN;
  memcpy(slot->bytes, bytes, size);
  slot->size = size;
  return LV2_WORKER_SUCCESS;
}

void work_for_lv2(host_instance_t *instance) {
  worker_t *self = as_lv2(instance)->handle;
  if (self->request.size == 0) return;
  real_worker->work(self->plugin, post, &self->response, self->request.size, self->request.bytes);
  self->request.size = 0;
}

// [main] host/ gives the map first, and then the options.
static void *instantiate(const LV2_Descriptor *descriptor, double rate, const char *bundle,
                         const LV2_Feature *const *given) {
  (void)descriptor;
  worker_t *self = host_allocate(sizeof *self);
  self->host = ((const LV2_URID_Map *)given[0]->data)->handle;
  self->schedule = (LV2_Worker_Schedule){&self->request, post};
  const LV2_Feature worker = {LV2_WORKER__schedule, &self->schedule};
  self->plugin = real->instantiate(real, rate, bundle, (const LV2_Feature *[]){given[0], given[1], &worker, NULL});
  return self;
}

static uint32_t find_file_key(lv2_instance_t *host) {
  uint32_t index = 0;
  while (!strstr(host->uris[index], "#file-")) index++;
  return index + 1;
}

// [audio]
static void ask_for_file(worker_t *self) {
  const uint32_t size = one_in(4) ? 1 : (uint32_t)strlen(sound) + 1;
  struct {
    LV2_Atom_Event event;
    LV2_Atom_Object_Body object;
    LV2_Atom_Property_Body property;
    uint32_t key, padding;
    LV2_Atom_Property_Body value;
    char path[1024];
  } set = {
      .event.body = {sizeof set - sizeof set.event, lv2_urid(self->host, LV2_ATOM__Object)},
      .object.otype = lv2_urid(self->host, one_in(4) ? LV2_PATCH__Get : LV2_PATCH__Set),
      .property = {lv2_urid(self->host, LV2_PATCH__property), 0, {4, lv2_urid(self->host, LV2_ATOM__URID)}},
      .key = find_file_key(self->host),
      .value = {lv2_urid(self->host, LV2_PATCH__value), 0, {size, lv2_urid(self->host, LV2_ATOM__Path)}},
  };
  memcpy(set.path, sound, size - 1);
  const uint32_t used = sizeof(LV2_Atom) + self->events->atom.size;
  if (used + sizeof set > LV2_EVENT_BYTES) return;
  memcpy((uint8_t *)self->events + used, &set, sizeof set);
  self->events->atom.size += sizeof set;
}

// [audio]
static void run(void *worker, uint32_t frames) {
  worker_t *self = worker;
  if (one_in(100)) ask_for_file(self);
  real->run(self->plugin, frames);
  if (self->response.size == 0) return;
  real_worker->work_response(self->plugin, self->response.size, self->response.bytes);
  self->response.size = 0;
}

// The rest of the descriptor only passes each call on, on the thread that LV2 gives it.
static void connect_port(void *worker, uint32_t port, void *data) {
  if (port == 0) ((worker_t *)worker)->events = data;
  real->connect_port(plugin_of(worker), port, data);
}

static void activate(void *worker) { real->activate(plugin_of(worker)); }
static void deactivate(void *worker) { real->deactivate(plugin_of(worker)); }

static void cleanup(void *worker) {
  real->cleanup(plugin_of(worker));
  free(worker);
}

static uint32_t save(void *worker, lv2_store_t *store, void *host, uint32_t flags, const LV2_Feature *const *features) {
  return real_state->save(plugin_of(worker), store, host, flags, features);
}

static uint32_t restore(void *worker, lv2_retrieve_t *retrieve, void *host, uint32_t flags,
                        const LV2_Feature *const *features) {
  return real_state->restore(plugin_of(worker), retrieve, host, flags, features);
}

static const void *extension_data(const char *uri) {
  static const LV2_State_Interface state = {save, restore};
  return strcmp(uri, LV2_STATE__interface) == 0 ? &state : NULL;
}

// From here on, all is [main]. A UI is made with its window, so it has no size before that.
static void write_port(void *controller, uint32_t port, uint32_t size, uint32_t protocol, const void *value) {
  (void)protocol;
  host_editor_t *editor = controller;
  const host_param_t *param = as_lv2(editor->instance)->ports[port].param;
  if (param) host_note_edit(editor->instance, HOST_PARAM, param->id, param->bypass ? 0 : *(const float *)value);
  ui->port_event(editor->view, port, size, 0, value);
}

static bool attach(host_editor_t *editor, uintptr_t parent) {
  const LV2_Feature access = {LV2_INSTANCE_ACCESS_URI, plugin_of(as_lv2(editor->instance)->handle)};
  const LV2_Feature *features[] = {&access, &(LV2_Feature){LV2_UI__parent, (void *)parent}, NULL};
  return (editor->view = ui->instantiate(ui, real->URI, "", write_port, editor, &(void *){0}, features));
}

static bool create(host_editor_t *editor) { return editor; }
static void destroy(host_editor_t *editor) { ui->cleanup(editor->view); }
static host_size_t size(host_editor_t *editor) { return (void)editor, (host_size_t){280, 360}; }

static void detach(host_editor_t *editor) {
  ((const LV2UI_Show_Interface *)ui->extension_data(LV2_UI__showInterface))->hide(editor->view);
}

static bool set_size(host_editor_t *editor, host_size_t size) {
  return !((const LV2UI_Resize *)ui->extension_data(LV2_UI__resize))->ui_resize(editor->view, size.width, size.height);
}

static bool set_scale(host_editor_t *editor, double scale) {
  lv2_instance_t *host = as_lv2(editor->instance);
  const LV2_Options_Option options[] = {
      {0, 0, lv2_urid(host, LV2_UI__scaleFactor), sizeof scale, lv2_urid(host, LV2_ATOM__Double), &scale}, {0}};
  return !((const LV2_Options_Interface *)ui->extension_data(LV2_OPTIONS__interface))->set(editor->view, options);
}

// LV2 has no such call.
static bool press_key(host_editor_t *editor, uint16_t character, int16_t code) {
  (void)editor, (void)character, (void)code;
  return false;
}

static void run_timers(host_instance_t *instance) {
  const LV2UI_Idle_Interface *idling = ui->extension_data(LV2_UI__idleInterface);
  for (uint32_t i = 0; i < HOST_MAX_EDITORS; i++)
    if (instance->editors[i].instance) idling->idle(instance->editors[i].view);
}

void complete_lv2(host_library_t *library, const char *sound_path) {
  static const host_editor_calls_t calls = {.create = create,
                                            .destroy = destroy,
                                            .attach = attach,
                                            .detach = detach,
                                            .size = size,
                                            .set_size = set_size,
                                            .set_scale = set_scale,
                                            .press_key = press_key,
                                            .run_timers = run_timers};
  static host_backend_t backend;
  static LV2_Descriptor descriptor;
  if (library->backend != &host_lv2) return;
  sound = sound_path;
  real = library->entry;
  real_worker = real->extension_data(LV2_WORKER__interface);
  real_state = real->extension_data(LV2_STATE__interface);
  ui = ((const LV2UI_Descriptor *(*)(uint32_t))host_find_symbol(library->handle, "lv2ui_descriptor"))(0);
  descriptor =
      (LV2_Descriptor){real->URI, instantiate, connect_port, activate, run, deactivate, cleanup, extension_data};
  backend = host_lv2;
  backend.editor = &calls;
  library->entry = &descriptor;
  library->backend = &backend;
}
