// The LV2 backend: the bundle, and an instance's life.
#include "lv2_backend.h"

#include <stdlib.h>
#include <string.h>

#include "system.h"

#define FIRST_SAMPLE_RATE 48000

typedef const LV2_Descriptor *entry_t(uint32_t index);

static turtle_node_t *read_in(const char *bundle, const char *name) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", bundle, name);
  return turtle_read(path);
}

static const turtle_node_t *first_plugin(const turtle_node_t *file) {
  const turtle_node_t *subject = file ? file->properties : NULL;
  while (subject && !turtle_find(subject, "a", "lv2:Plugin")) subject = subject->next;
  return subject;
}

static void locate(char *to, size_t capacity, const char *bundle, const char *stem) {
  (void)stem;
  turtle_node_t *manifest = read_in(bundle, "manifest.ttl");
  const turtle_node_t *binary = turtle_find(first_plugin(manifest), "lv2:binary", NULL);
  snprintf(to, capacity, "%s/%s", bundle, binary ? binary->text : "(manifest.ttl names no binary)");
  turtle_free(manifest);
}

// The library's `entry` is the descriptor, and its `factory` the file that describes the plugin.
static const char *open_library(host_library_t *library, const char *bundle) {
  entry_t *entry = (entry_t *)host_find_symbol(library->handle, "lv2_descriptor");
  if (!entry) return "the library does not export lv2_descriptor";
  const LV2_Descriptor *descriptor = library->entry = entry(0);
  if (!descriptor) return "the library holds no plugin";
  turtle_node_t *manifest = read_in(bundle, "manifest.ttl");
  const turtle_node_t *listed = turtle_find(manifest, NULL, descriptor->URI);
  library->factory = listed ? read_in(bundle, turtle_text(listed, "rdfs:seeAlso")) : NULL;
  turtle_free(manifest);
  if (!listed) return "manifest.ttl and the library give different URIs";
  if (turtle_find(library->factory, NULL, descriptor->URI)) return NULL;
  turtle_free(library->factory);
  return "the plugin's Turtle is missing or damaged";
}

static void close_library(host_library_t *library) { turtle_free(library->factory); }

static const char *probe_factory(host_library_t *library) {
  entry_t *entry = (entry_t *)host_find_symbol(library->handle, "lv2_descriptor");
  if (entry(1)) return "it described a plugin past the end of its list";
  const LV2_Descriptor *descriptor = library->entry;
  if (descriptor->extension_data(LV2_STATE__interface "x")) return "it gave an extension for an unknown URI";
  void *bare = descriptor->instantiate(descriptor, FIRST_SAMPLE_RATE, "", (const LV2_Feature *[]){NULL});
  if (!bare) return "it needs a feature that it calls optional";
  descriptor->cleanup(bare);
  return NULL;
}

static uint32_t map_uri(void *instance, const char *uri) {
  char **uris = ((lv2_instance_t *)instance)->uris;
  for (uint32_t i = 0; i < LV2_MOST_URIS; i++) {
    if (!uris[i]) uris[i] = strcpy(host_allocate(strlen(uri) + 1), uri);
    if (strcmp(uris[i], uri) == 0) return i + 1;
  }
  return 0;
}

static bool instantiate(lv2_instance_t *self, double sample_rate, uint32_t max_frames) {
  const LV2_Options_Option options[] = {
      {0, 0, lv2_urid(self, LV2_BUF_SIZE__maxBlockLength), sizeof max_frames, lv2_urid(self, LV2_ATOM__Int),
       &max_frames},
      {0},
  };
  const LV2_Feature map = {LV2_URID__map, &self->map}, limits = {LV2_OPTIONS__options, (void *)options};
  void *handle =
      self->descriptor->instantiate(self->descriptor, sample_rate, "", (const LV2_Feature *[]){&map, &limits, NULL});
  if (!handle) return false;
  if (self->handle) self->descriptor->cleanup(self->handle);
  self->handle = handle;
  self->sample_rate = sample_rate;
  return true;
}

static bool create(host_instance_t *instance) {
  lv2_instance_t *self = as_lv2(instance);
  self->descriptor = instance->library->entry;
  self->map = (LV2_URID_Map){self, map_uri};
  return instantiate(self, FIRST_SAMPLE_RATE, 0);
}

static bool destroy(host_instance_t *instance) {
  lv2_instance_t *self = as_lv2(instance);
  if (self->handle) self->descriptor->cleanup(self->handle);
  for (uint32_t i = 0; i < self->port_count; i++) free(self->ports[i].events);
  free(self->ports);
  for (uint32_t i = 0; i < LV2_MOST_URIS; i++) free(self->uris[i]);
  return true;
}

static bool set_layout(host_instance_t *instance, const host_layout_t *layout, bool by_request) {
  (void)by_request;
  for (int direction = HOST_INPUT; direction <= HOST_OUTPUT; direction++) {
    if (layout->counts[direction] != instance->info.bus_counts[direction]) return false;
    for (uint32_t bus = 0; bus < layout->counts[direction]; bus++)
      if (layout->channels[direction][bus] != instance->info.buses[direction][bus].channels) return false;
  }
  return true;
}

static void deactivate(host_instance_t *instance) {
  as_lv2(instance)->descriptor->deactivate(as_lv2(instance)->handle);
}

// The rate and the longest block are fixed at instantiation, so the state moves to a new instance.
static bool activate(host_instance_t *instance) {
  lv2_instance_t *self = as_lv2(instance);
  if (instance->setup.wide) return false;
  if (instance->active) deactivate(instance);
  host_stream_t state = {0};
  bool moved = host_lv2_save(instance, &state);
  state.position = 0;
  moved = moved && instantiate(self, instance->setup.sample_rate, instance->setup.max_frames);
  moved = moved && host_lv2_load(instance, &state);
  free(state.bytes);
  if (moved || instance->active) self->descriptor->activate(self->handle);
  return moved;
}

static void idle(host_instance_t *instance) { (void)instance; }
static void set_processing(host_instance_t *instance, bool on) { (void)instance, (void)on; }

static void reset(host_instance_t *instance) {
  if (!instance->active) return;
  deactivate(instance);
  as_lv2(instance)->descriptor->activate(as_lv2(instance)->handle);
}

static void prepare(host_instance_t *instance, const host_block_t *block) { as_lv2(instance)->block = *block; }

static uint64_t constant_mask(host_instance_t *instance, uint32_t bus) {
  (void)instance, (void)bus;
  return 0;
}

static void set_param(host_instance_t *instance, uint32_t id, double value) {
  host_flush(instance, &(host_event_t){.kind = HOST_PARAM, .id = id, .value = value}, 1);
}

static uint32_t latency(host_instance_t *instance) {
  host_flush(instance, NULL, 0);
  return as_lv2(instance)->latency ? (uint32_t)as_lv2(instance)->latency->value : 0;
}

// LV2 has no word for it.
static uint32_t tail(host_instance_t *instance) {
  (void)instance;
  return 0;
}

void host_lv2_lock(lv2_instance_t *self) {
  for (const unsigned ticket = self->next_ticket++; self->served_ticket != ticket;) host_sleep(1);
}

void host_lv2_unlock(lv2_instance_t *self) { self->served_ticket++; }

const host_backend_t host_lv2 = {
    .extension = ".lv2",
    .locate = locate,
    .open = open_library,
    .close = close_library,
    .probe_factory = probe_factory,
    .instance_size = sizeof(lv2_instance_t),
    .create = create,
    .destroy = destroy,
    .describe = host_lv2_describe,
    .set_layout = set_layout,
    .activate = activate,
    .deactivate = deactivate,
    .idle = idle,
    .set_processing = set_processing,
    .reset = reset,
    .prepare = prepare,
    .process = host_lv2_process,
    .constant_mask = constant_mask,
    .flush = host_lv2_flush,
    .get_param = host_lv2_get_param,
    .set_param = set_param,
    .format_param = host_lv2_format_param,
    .parse_param = host_lv2_parse_param,
    .save = host_lv2_save,
    .load = host_lv2_load,
    .latency = latency,
    .tail = tail,
};
