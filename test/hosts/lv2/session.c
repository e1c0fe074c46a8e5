// A host made of lilv and LV2's own headers. It reads one command a line, with tabs between the words, and answers each
// with one line of JSON. Usage: session <plugin URI>
#define _DEFAULT_SOURCE
#include <dlfcn.h>
#include <lilv/lilv.h>
#include <lv2/atom/forge.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/options/options.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>
#include <lv2/ui/ui.h>
#include <lv2/worker/worker.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_PORTS = 64, BUFFER_BYTES = 65536, SHOWN_FRAMES = 8 };

static char *uris[512];
static LV2_URID map_uri(void *handle, const char *uri) {
  for (LV2_URID id = 1;; id++) {
    if (!uris[id]) uris[id] = strdup(uri);
    if (strcmp(uris[id], uri) == 0) return id;
  }
}
static const char *unmap_uri(void *handle, LV2_URID id) { return uris[id]; }
static LV2_URID_Map map = {NULL, map_uri};
static LV2_URID_Unmap unmap = {NULL, unmap_uri};
#define ID(uri) map_uri(NULL, uri)

static LilvWorld *world;
static const LilvPlugin *plugin;
static LilvInstance *instance;
static _Alignas(8) float ports[MOST_PORTS][BUFFER_BYTES / 4];
static LV2_Atom_Forge forge;
static LV2_Atom_Forge_Frame sequence;

static const LilvPort *port_at(uint32_t index) { return lilv_plugin_get_port_by_index(plugin, index); }
static bool is_a(uint32_t index, const char *uri) {
  return lilv_port_is_a(plugin, port_at(index), lilv_new_uri(world, uri));
}
static const char *symbol_of(uint32_t index) {
  return lilv_node_as_string(lilv_port_get_symbol(plugin, port_at(index)));
}
static float *port_named(const char *symbol) {
  return ports[lilv_port_get_index(plugin, lilv_plugin_get_port_by_symbol(plugin, lilv_new_string(world, symbol)))];
}

// Work is done at once, as in a host that freewheels.
static const LV2_Worker_Interface *worker(void) {
  return lilv_instance_get_extension_data(instance, LV2_WORKER__interface);
}
static LV2_Worker_Status respond(void *handle, uint32_t size, const void *data) {
  return worker()->work_response(instance->lv2_handle, size, data);
}
static LV2_Worker_Status schedule_work(void *handle, uint32_t size, const void *data) {
  return worker()->work(instance->lv2_handle, respond, NULL, size, data);
}
static LV2_Worker_Schedule schedule = {NULL, schedule_work};
static const LV2_Feature *const FEATURES[] = {&(LV2_Feature){LV2_URID__map, &map},
                                              &(LV2_Feature){LV2_WORKER__schedule, &schedule}, NULL};

static void start_events(void) {
  lv2_atom_forge_set_buffer(&forge, (uint8_t *)port_named("lv2_events_in"), BUFFER_BYTES);
  lv2_atom_forge_sequence_head(&forge, &sequence, 0);
}

static void print_messages(const LV2_Atom_Sequence *events) {
  const char *comma = "";
  LV2_ATOM_SEQUENCE_FOREACH(events, event) {
    const LV2_Atom_Object *object = (const LV2_Atom_Object *)&event->body;
    const LV2_Atom_URID *key = NULL;
    const LV2_Atom *path = NULL;
    lv2_atom_object_get(object, ID(LV2_PATCH__property), &key, ID(LV2_PATCH__value), &path, 0);
    printf("%s\"%s", comma, strchr(uris[object->body.otype], '#') + 1);
    if (key && path->type == forge.Path) printf(" %s %s", uris[key->body], (const char *)(path + 1));
    printf("\"");
    comma = ",";
  }
}

// Audio inputs are all ones.
static void run(uint32_t frames) {
  const uint32_t count = lilv_plugin_get_num_ports(plugin);
  for (uint32_t i = 0; i < count; i++)
    for (uint32_t frame = 0; frame < frames && is_a(i, LV2_CORE__AudioPort); frame++) ports[i][frame] = 1;
  *(LV2_Atom *)port_named("lv2_events_out") = (LV2_Atom){BUFFER_BYTES - 8, forge.Chunk};
  lilv_instance_run(instance, frames);
  start_events();
  for (uint32_t i = 0; i < count; i++) {
    if (is_a(i, LV2_CORE__ControlPort)) printf("\"%s\":%.9g,", symbol_of(i), ports[i][0]);
    if (!is_a(i, LV2_CORE__AudioPort)) continue;
    printf("\"%s\":[", symbol_of(i));
    for (int frame = 0; frame < SHOWN_FRAMES; frame++) printf("%s%.9g", frame ? "," : "", ports[i][frame]);
    printf("],");
  }
  printf("\"messages\":[");
  print_messages((const LV2_Atom_Sequence *)port_named("lv2_events_out"));
  printf("]");
}

// After the class come a key, a letter for the type and a value, any number of times.
static void send(char **words) {
  LV2_Atom_Forge_Frame frame;
  lv2_atom_forge_frame_time(&forge, 0);
  lv2_atom_forge_object(&forge, &frame, 0, ID(*words++));
  for (; words[0]; words += 3) {
    lv2_atom_forge_key(&forge, ID(words[0]));
    if (*words[1] == 'u') lv2_atom_forge_urid(&forge, ID(words[2]));
    if (*words[1] == 'p') lv2_atom_forge_path(&forge, words[2], strlen(words[2]));
    if (*words[1] == 'f') lv2_atom_forge_float(&forge, atof(words[2]));
    if (*words[1] == 'i') lv2_atom_forge_int(&forge, atoi(words[2]));
    if (*words[1] == 'l') lv2_atom_forge_long(&forge, atol(words[2]));
  }
  lv2_atom_forge_pop(&forge, &frame);
}

static const void *get_port(const char *symbol, void *context, uint32_t *size, uint32_t *type) {
  *size = sizeof(float), *type = forge.Float;
  return port_named(symbol);
}

static void set_port(const char *symbol, void *context, const void *value, uint32_t size, uint32_t type) {
  *port_named(symbol) = type == forge.Float ? *(const float *)value : *(const int32_t *)value;
}

static void save(const char *folder) {
  LilvState *state = lilv_state_new_from_instance(plugin, instance, &map, NULL, folder, folder, folder, get_port, NULL,
                                                  LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE, NULL);
  lilv_state_set_label(state, "Saved 高");
  lilv_state_save(world, &map, &unmap, state, NULL, folder, "state.ttl");
}

static void load(const char *name) {
  LilvNode *uri = name[0] == '/' ? NULL : lilv_new_uri(world, name);
  if (uri) lilv_world_load_resource(world, uri);
  lilv_state_restore(uri ? lilv_state_new_from_world(world, &map, uri)
                         : lilv_state_new_from_file(world, &map, NULL, name),
                     instance, set_port, NULL, 0, NULL);
}

static const LV2UI_Descriptor *ui;
static void *ui_handle;
static char heard[BUFFER_BYTES];
#define HEAR(format, ...) sprintf(heard + strlen(heard), "%s\"" format "\"", heard[0] ? "," : "", __VA_ARGS__)

static void write_port(void *controller, uint32_t port, uint32_t size, uint32_t protocol, const void *value) {
  HEAR("write %s", symbol_of(port));
  ports[port][0] = *(const float *)value;
}
static void touch(void *handle, uint32_t port, bool grabbed) {
  HEAR("%s %s", grabbed ? "grab" : "release", symbol_of(port));
}
static int resize(void *handle, int width, int height) { return HEAR("size %d %d", width, height), 0; }

static void open_ui(uintptr_t parent, float scale) {
  static LV2UI_Touch touching = {NULL, touch};
  static LV2UI_Resize resizing = {NULL, resize};
  const LV2_Options_Option options[] = {{0, 0, ID(LV2_UI__scaleFactor), sizeof scale, forge.Float, &scale}, {0}};
  const LV2_Feature *features[] = {&(LV2_Feature){LV2_INSTANCE_ACCESS_URI, instance->lv2_handle},
                                   &(LV2_Feature){LV2_UI__parent, (void *)parent},
                                   &(LV2_Feature){LV2_UI__touch, &touching},
                                   &(LV2_Feature){LV2_UI__resize, &resizing},
                                   &(LV2_Feature){LV2_OPTIONS__options, (void *)options},
                                   NULL};
  void *library = dlopen(lilv_file_uri_parse(lilv_node_as_uri(lilv_plugin_get_library_uri(plugin)), NULL), RTLD_NOW);
  void *widget = NULL;
  if (ui_handle) ui->cleanup(ui_handle);
  ui = ((LV2UI_DescriptorFunction)dlsym(library, "lv2ui_descriptor"))(0);
  ui_handle = ui->instantiate(ui, lilv_instance_get_uri(instance), "", write_port, NULL, &widget, features);
  printf("\"uri\":\"%s\",\"window\":%lu", ui->URI, (unsigned long)widget);
}

static void idle(void) {
  for (int i = 0; i < 5; i++, usleep(16000))
    ((const LV2UI_Idle_Interface *)ui->extension_data(LV2_UI__idleInterface))->idle(ui_handle);
  printf("\"heard\":[%s]", heard);
  heard[0] = 0;
}

static void obey(const char *command, char **words) {
  if (strcmp(command, "set") == 0) *port_named(words[0]) = atof(words[1]);
  if (strcmp(command, "run") == 0) run(atoi(words[0]));
  if (strcmp(command, "send") == 0) send(words);
  if (strcmp(command, "save") == 0) save(words[0]);
  if (strcmp(command, "load") == 0) load(words[0]);
  if (strcmp(command, "open") == 0) open_ui(atol(words[0]), atof(words[1]));
  if (strcmp(command, "idle") == 0) idle();
  if (strcmp(command, "resize") == 0)
    ((const LV2UI_Resize *)ui->extension_data(LV2_UI__resize))->ui_resize(ui_handle, atoi(words[0]), atoi(words[1]));
}

int main(int count, char **arguments) {
  lilv_world_load_all(world = lilv_world_new());
  plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), lilv_new_uri(world, arguments[1]));
  instance = lilv_plugin_instantiate(plugin, 48000, FEATURES);
  float defaults[MOST_PORTS];
  lilv_plugin_get_port_ranges_float(plugin, NULL, NULL, defaults);
  for (uint32_t i = 0; i < lilv_plugin_get_num_ports(plugin); i++) {
    ports[i][0] = isnan(defaults[i]) ? 0 : defaults[i];
    lilv_instance_connect_port(instance, i, ports[i]);
  }
  lv2_atom_forge_init(&forge, &map);
  start_events();
  lilv_instance_activate(instance);
  for (char line[4096], *rest; (rest = fgets(line, sizeof line, stdin)); fflush(stdout)) {
    char *words[64] = {0};
    line[strcspn(line, "\n")] = 0;
    for (int i = 0; rest; i++) words[i] = strsep(&rest, "\t");
    printf("{");
    obey(words[0], words + 1);
    printf("}\n");
  }
  if (ui_handle) ui->cleanup(ui_handle);
  lilv_instance_deactivate(instance);
  lilv_instance_free(instance);
}
