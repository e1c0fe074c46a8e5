// The VST3 backend: the library, an instance's life, parameters and state.
#include "vst3_backend.h"

#include "system.h"

#if defined(_WIN32) && defined(__aarch64__)
#define BINARY "%s/Contents/arm64-win/%s.vst3"
#elif defined(_WIN32)
#define BINARY "%s/Contents/x86_64-win/%s.vst3"
#elif defined(__APPLE__)
#define BINARY "%s/Contents/MacOS/%s"
#elif defined(__aarch64__)
#define BINARY "%s/Contents/aarch64-linux/%s.so"
#else
#define BINARY "%s/Contents/x86_64-linux/%s.so"
#endif

#if defined(_WIN32)
static const char ENTRY[] = "InitDll", EXIT[] = "ExitDll";
#elif defined(__APPLE__)
static const char ENTRY[] = "bundleEntry", EXIT[] = "bundleExit";
#else
static const char ENTRY[] = "ModuleEntry", EXIT[] = "ModuleExit";
#endif

static void locate(char *to, size_t capacity, const char *bundle, const char *stem) {
  snprintf(to, capacity, BINARY, bundle, stem);
}

// Linux passes the library's handle, Windows nothing, and macOS a CFBundleRef, which this host does not have.
static bool enter(host_library_t *library) {
  bool (*entry)(void *) = host_find_symbol(library->handle, ENTRY);
#ifdef __linux__
  return entry(library->handle);
#else
  return entry(NULL);
#endif
}

static void leave(host_library_t *library) {
  bool (*exit_library)(void) = host_find_symbol(library->handle, EXIT);
  exit_library();
}

static void close_library(host_library_t *library) {
  if (library->factory) vst3_release(library->factory);
  leave(library);
}

static const char *open_library(host_library_t *library, const char *bundle) {
  (void)bundle;
  void *(*get_factory)(void) = host_find_symbol(library->handle, "GetPluginFactory");
  if (!get_factory || !host_find_symbol(library->handle, ENTRY) || !host_find_symbol(library->handle, EXIT))
    return "the library does not export all three of VST3's entry points";
  if (!enter(library)) return "the library refused to start";
  library->factory = get_factory();
  if (library->factory && host_vst3_find_class(library, &(vst3_class_info_t){0}) >= 0) return NULL;
  close_library(library);
  return "the library holds no plugin";
}

static void *create_component(host_library_t *library, const uint8_t class_id[16]) {
  const vst3_factory_t **factory = library->factory;
  uint8_t interface_id[16];
  vst3_reorder_id(interface_id, VST3_COMPONENT_ID.bytes);
  void *component = NULL;
  return (*factory)->create_instance(factory, class_id, interface_id, &component) == VST3_OK ? component : NULL;
}

static const char *probe_factory(host_library_t *library) {
  const vst3_factory_t **factory = library->factory;
  if (!enter(library)) return "the library refused a second start";
  leave(library);
  vst3_class_info_t class;
  if ((*factory)->get_class_info(factory, (*factory)->count_classes(factory), &class) == VST3_OK)
    return "it described a class past the end of its list";
  host_vst3_find_class(library, &class);
  class.class_id[15] ^= 1;
  void *stray = &class;
  if ((*factory)->unknown.query(factory, class.class_id, &stray) != VST3_NO_INTERFACE || stray)
    return "it did not answer kNoInterface for an unknown interface";
  stray = create_component(library, class.class_id);
  if (!stray) return NULL;
  vst3_release(stray);
  return "it created a plugin for an unknown class id";
}

static bool create(host_instance_t *instance) {
  vst3_instance_t *self = as_vst3(instance);
  host_vst3_init_callbacks(self);
  vst3_class_info_t class;
  host_vst3_find_class(instance->library, &class);
  self->component = create_component(instance->library, class.class_id);
  if (!self->component || (*self->component)->initialize(self->component, &self->context) != VST3_OK) return false;
  self->processor = vst3_query(self->component, VST3_PROCESSOR_ID);
  self->controller = vst3_query(self->component, VST3_CONTROLLER_ID);
  self->midi_mapping = vst3_query(self->controller, VST3_MIDI_MAPPING_ID);
  return self->processor && self->controller &&
         (*self->controller)->set_component_handler(self->controller, (void *)&self->handler) == VST3_OK;
}

static bool destroy(host_instance_t *instance) {
  vst3_instance_t *self = as_vst3(instance);
  host_vst3_clear_lists(self);
  if (!self->component) return true;
  if (self->midi_mapping) vst3_release(self->midi_mapping);
  if (self->controller) vst3_release(self->controller);
  if (self->processor) vst3_release(self->processor);
  (*self->component)->terminate(self->component);
  uint32_t references = vst3_release(self->component);
  // A view may outlive the rest, and each one may hold the plugin.
  for (uint32_t i = 0; i < HOST_MAX_EDITORS; i++) {
    if (instance->editors[i].instance && references > 0) references--;
    host_destroy_editor(&instance->editors[i], false);
  }
  host_events_free(&self->unplayed_edits);
  return references == 0 && !host_vst3_is_held(self);
}

static bool set_layout(host_instance_t *instance, const host_layout_t *layout, bool by_request) {
  (void)by_request;
  const vst3_processor_t **processor = as_vst3(instance)->processor;
  uint64_t speakers[2][HOST_MAX_BUSES];
  for (int direction = HOST_INPUT; direction <= HOST_OUTPUT; direction++)
    for (uint32_t bus = 0; bus < layout->counts[direction]; bus++)
      speakers[direction][bus] = vst3_usual_speakers(layout->channels[direction][bus]);
  return (*processor)
             ->set_bus_arrangements(processor, speakers[HOST_INPUT], (int32_t)layout->counts[HOST_INPUT],
                                    speakers[HOST_OUTPUT], (int32_t)layout->counts[HOST_OUTPUT]) == VST3_OK;
}

static bool activate(host_instance_t *instance) {
  vst3_instance_t *self = as_vst3(instance);
  const vst3_component_t **component = self->component;
  vst3_process_setup_t setup = {
      .process_mode = instance->setup.offline ? VST3_OFFLINE : VST3_REALTIME,
      .symbolic_sample_size = instance->setup.wide ? VST3_SAMPLE_64 : VST3_SAMPLE_32,
      .max_block_size = (int32_t)instance->setup.max_frames,
      .sample_rate = instance->setup.sample_rate,
  };
  if ((*self->processor)->setup_processing(self->processor, &setup) != VST3_OK) return false;
  for (int32_t media = VST3_MEDIA_AUDIO; media <= VST3_MEDIA_EVENTS; media++)
    for (int32_t direction = VST3_INPUT; direction <= VST3_OUTPUT; direction++)
      for (int32_t bus = 0; bus < (*component)->get_bus_count(component, media, direction); bus++)
        (*component)->activate_bus(component, media, direction, bus, true);
  // As in JUCE hosts, the latency is read before activation.
  (*self->processor)->get_latency_samples(self->processor);
  return (*component)->set_active(component, true) == VST3_OK;
}

static void deactivate(host_instance_t *instance) {
  (*as_vst3(instance)->component)->set_active(as_vst3(instance)->component, false);
}

static void set_processing(host_instance_t *instance, bool on) {
  (*as_vst3(instance)->processor)->set_processing(as_vst3(instance)->processor, on);
}

static void reset(host_instance_t *instance) {
  set_processing(instance, false);
  set_processing(instance, true);
}

static double get_param(host_instance_t *instance, uint32_t id) {
  const vst3_controller_t **controller = as_vst3(instance)->controller;
  double normalised = (*controller)->get_parameter_normalised(controller, id);
  return (*controller)->normalised_parameter_to_plain(controller, id, normalised);
}

static void set_param(host_instance_t *instance, uint32_t id, double value) {
  const vst3_controller_t **controller = as_vst3(instance)->controller;
  double normalised = (*controller)->plain_parameter_to_normalised(controller, id, value);
  (*controller)->set_parameter_normalised(controller, id, normalised);
}

static bool format_param(host_instance_t *instance, uint32_t id, double value, char text[HOST_TEXT_BYTES]) {
  const vst3_controller_t **controller = as_vst3(instance)->controller;
  vst3_char_t wide[VST3_TEXT_UNITS] = {0};
  double normalised = (*controller)->plain_parameter_to_normalised(controller, id, value);
  if ((*controller)->get_parameter_string_for_value(controller, id, normalised, wide) != VST3_OK) return false;
  host_vst3_to_utf8(text, wide);
  // As a DAW shows it, with the unit.
  for (uint32_t index = 0; index < instance->info.param_count; index++) {
    const host_param_t *param = &instance->info.params[index];
    size_t used = strlen(text);
    if (param->id == id && param->unit[0]) snprintf(text + used, HOST_TEXT_BYTES - used, " %s", param->unit);
  }
  return true;
}

static bool parse_param(host_instance_t *instance, uint32_t id, const char *text, double *value) {
  const vst3_controller_t **controller = as_vst3(instance)->controller;
  vst3_char_t wide[VST3_TEXT_UNITS];
  host_vst3_to_utf16(wide, text);
  double normalised;
  if ((*controller)->get_parameter_value_for_string(controller, id, wide, &normalised) != VST3_OK) return false;
  *value = (*controller)->normalised_parameter_to_plain(controller, id, normalised);
  return true;
}

static bool save(host_instance_t *instance, host_stream_t *stream) {
  vst3_lent_stream_t lent = host_vst3_lend_stream(stream);
  return (*as_vst3(instance)->component)->get_state(as_vst3(instance)->component, (void *)&lent) == VST3_OK;
}

// As in Live, a load counts only if the controller accepts the component's state too.
static bool load(host_instance_t *instance, host_stream_t *stream) {
  vst3_instance_t *self = as_vst3(instance);
  vst3_lent_stream_t lent = host_vst3_lend_stream(stream);
  size_t start = stream->position;
  if ((*self->component)->set_state(self->component, (void *)&lent) != VST3_OK) return false;
  stream->position = start;
  return (*self->controller)->set_component_state(self->controller, (void *)&lent) == VST3_OK;
}

static uint32_t latency(host_instance_t *instance) {
  return (*as_vst3(instance)->processor)->get_latency_samples(as_vst3(instance)->processor);
}

static uint32_t tail(host_instance_t *instance) {
  return (*as_vst3(instance)->processor)->get_tail_samples(as_vst3(instance)->processor);
}

const host_backend_t host_vst3 = {
    .extension = ".vst3",
    .locate = locate,
    .open = open_library,
    .close = close_library,
    .probe_factory = probe_factory,
    .instance_size = sizeof(vst3_instance_t),
    .create = create,
    .destroy = destroy,
    .describe = host_vst3_describe,
    .set_layout = set_layout,
    .activate = activate,
    .deactivate = deactivate,
    .idle = host_vst3_run_timers,
    .set_processing = set_processing,
    .reset = reset,
    .prepare = host_vst3_prepare,
    .process = host_vst3_process,
    .constant_mask = host_vst3_constant_mask,
    .flush = host_vst3_flush,
    .get_param = get_param,
    .set_param = set_param,
    .format_param = format_param,
    .parse_param = parse_param,
    .save = save,
    .load = load,
    .latency = latency,
    .tail = tail,
    .editor = &host_vst3_editor,
};
