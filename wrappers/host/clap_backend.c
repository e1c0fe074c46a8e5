// The CLAP backend: the library, an instance's life, parameters and state.
#include "clap_backend.h"

#include <math.h>
#include <stdlib.h>

#include "system.h"

static void locate(char *to, size_t capacity, const char *bundle, const char *stem) {
#ifdef __APPLE__
  snprintf(to, capacity, "%s/Contents/MacOS/%s", bundle, stem);
#else
  (void)stem;
  snprintf(to, capacity, "%s", bundle);
#endif
}

static const char *open_library(host_library_t *library, const char *bundle) {
  const clap_plugin_entry_t *entry = host_find_symbol(library->handle, "clap_entry");
  if (!entry) return "the library does not export clap_entry";
  if (!entry->init(bundle)) return "the library refused to start";
  const clap_plugin_factory_t *factory = entry->get_factory(CLAP_FACTORY_ID);
  library->entry = entry;
  library->factory = (void *)factory;
  if (factory && factory->get_plugin_count(factory) > 0 && factory->get_plugin_descriptor(factory, 0)) return NULL;
  entry->deinit();
  return "the library holds no plugin";
}

static void close_library(host_library_t *library) { ((const clap_plugin_entry_t *)library->entry)->deinit(); }

static const char *probe_factory(host_library_t *library) {
  const clap_plugin_entry_t *entry = library->entry;
  const clap_plugin_factory_t *factory = library->factory;
  if (!entry->init("")) return "the library refused a second start";
  entry->deinit();
  if (!entry->get_factory(CLAP_FACTORY_ID)) return "two starts and one stop left the library stopped";
  if (entry->get_factory(CLAP_FACTORY_ID "x")) return "it gave a factory for an unknown id";
  if (factory->get_plugin_descriptor(factory, factory->get_plugin_count(factory)))
    return "it described a plugin past the end of its list";
  char id[HOST_TEXT_BYTES];
  snprintf(id, sizeof id, "%sx", factory->get_plugin_descriptor(factory, 0)->id);
  clap_host_t host = host_clap_callbacks(NULL);
  const clap_plugin_t *stray = factory->create_plugin(factory, &host, id);
  if (!stray) return NULL;
  stray->destroy(stray);
  return "it created a plugin for an id with a suffix";
}

static bool create(host_instance_t *instance) {
  clap_instance_t *self = as_clap(instance);
  const clap_plugin_factory_t *factory = instance->library->factory;
  self->host = host_clap_callbacks(self);
  self->plugin = factory->create_plugin(factory, &self->host, factory->get_plugin_descriptor(factory, 0)->id);
  if (!self->plugin || !self->plugin->init(self->plugin)) return false;
  self->params = clap_extension(instance, CLAP_EXT_PARAMS);
  return true;
}

static bool destroy(host_instance_t *instance) {
  clap_instance_t *self = as_clap(instance);
  if (self->plugin) self->plugin->destroy(self->plugin);
  free(self->events);
  return !self->has_timer;
}

static bool activate(host_instance_t *instance) {
  clap_instance_t *self = as_clap(instance);
  if (instance->setup.wide && !instance->info.wide) return false;
  const clap_plugin_render_t *render = clap_extension(instance, CLAP_EXT_RENDER);
  if (render) render->set(self->plugin, instance->setup.offline ? CLAP_RENDER_OFFLINE : CLAP_RENDER_REALTIME);
  self->activating = true;
  bool activated = self->plugin->activate(self->plugin, instance->setup.sample_rate, 1, instance->setup.max_frames);
  self->activating = false;
  return activated;
}

static void deactivate(host_instance_t *instance) { as_clap(instance)->plugin->deactivate(as_clap(instance)->plugin); }

static void idle(host_instance_t *instance) {
  const clap_plugin_t *plugin = as_clap(instance)->plugin;
  if (instance->heard.callbacks > 0) plugin->on_main_thread(plugin);
}

static void set_processing(host_instance_t *instance, bool on) {
  const clap_plugin_t *plugin = as_clap(instance)->plugin;
  if (!on)
    plugin->stop_processing(plugin);
  else if (!plugin->start_processing(plugin))
    instance->heard.misbehaviour = "it refused to start processing";
}

static void reset(host_instance_t *instance) { as_clap(instance)->plugin->reset(as_clap(instance)->plugin); }

static double get_param(host_instance_t *instance, uint32_t id) {
  clap_instance_t *self = as_clap(instance);
  double value;
  return self->params && self->params->get_value(self->plugin, id, &value) ? value : NAN;
}

static void set_param(host_instance_t *instance, uint32_t id, double value) {
  host_event_t event = {
      .kind = HOST_PARAM, .port = -1, .channel = -1, .note = -1, .note_id = -1, .id = id, .value = value};
  host_flush(instance, &event, 1);
}

static bool format_param(host_instance_t *instance, uint32_t id, double value, char text[HOST_TEXT_BYTES]) {
  clap_instance_t *self = as_clap(instance);
  return self->params && self->params->value_to_text(self->plugin, id, value, text, HOST_TEXT_BYTES);
}

static bool parse_param(host_instance_t *instance, uint32_t id, const char *text, double *value) {
  clap_instance_t *self = as_clap(instance);
  return self->params && self->params->text_to_value(self->plugin, id, text, value);
}

static int64_t read_stream(const clap_istream_t *stream, void *bytes, uint64_t size) {
  return (int64_t)host_stream_read(stream->ctx, bytes, size);
}

static int64_t write_stream(const clap_ostream_t *stream, const void *bytes, uint64_t size) {
  return (int64_t)host_stream_write(stream->ctx, bytes, size);
}

static bool save(host_instance_t *instance, host_stream_t *stream) {
  const clap_plugin_state_t *state = clap_extension(instance, CLAP_EXT_STATE);
  return state && state->save(as_clap(instance)->plugin, &(clap_ostream_t){stream, write_stream});
}

static bool load(host_instance_t *instance, host_stream_t *stream) {
  const clap_plugin_state_t *state = clap_extension(instance, CLAP_EXT_STATE);
  return state && state->load(as_clap(instance)->plugin, &(clap_istream_t){stream, read_stream});
}

static uint32_t get_frames(host_instance_t *instance, const char *id) {
  const clap_plugin_latency_t *extension = clap_extension(instance, id);
  return extension ? extension->get(as_clap(instance)->plugin) : 0;
}

static uint32_t latency(host_instance_t *instance) { return get_frames(instance, CLAP_EXT_LATENCY); }
static uint32_t tail(host_instance_t *instance) { return get_frames(instance, CLAP_EXT_TAIL); }

const host_backend_t host_clap = {
    .extension = ".clap",
    .locate = locate,
    .open = open_library,
    .close = close_library,
    .probe_factory = probe_factory,
    .instance_size = sizeof(clap_instance_t),
    .create = create,
    .destroy = destroy,
    .describe = host_clap_describe,
    .set_layout = host_clap_set_layout,
    .activate = activate,
    .deactivate = deactivate,
    .idle = idle,
    .set_processing = set_processing,
    .reset = reset,
    .prepare = host_clap_prepare,
    .process = host_clap_process,
    .constant_mask = host_clap_constant_mask,
    .flush = host_clap_flush,
    .get_param = get_param,
    .set_param = set_param,
    .format_param = format_param,
    .parse_param = parse_param,
    .save = save,
    .load = load,
    .latency = latency,
    .tail = tail,
    .editor = &host_clap_editor,
};
