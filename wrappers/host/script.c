// The script's loop, and the commands that are not about blocks.
#include "script.h"

#include <stdlib.h>
#include <string.h>

#include "json.h"

static void create(script_t *script) {
  const char *bundle = script_find(script, "bundle"), *error = NULL;
  host_library_t *library = host_open(bundle ? bundle : script->bundle, &error);
  if (!library) script_fail("%s", error);
  host_options_t options = {.no_run_loop = script_flag(script, "noRunLoop"),
                            .fixed_windows = script_flag(script, "fixedWindows"),
                            .midi_only = script_flag(script, "midiOnly")};
  host_instance_t *instance = host_create(library, options);
  if (!instance) script_fail("the plugin could not be created, or could not describe itself");
  script->instances = host_resize(script->instances, (script->instance_count + 1) * sizeof *script->instances);
  json_number("instance", script->instance_count);
  script->instances[script->instance_count++] = instance;
}

// Each instance has opened the library for itself, so the last one of a bundle unloads it.
static bool release(script_t *script, host_instance_t *instance) {
  for (uint32_t i = 0; i < script->instance_count; i++)
    if (script->instances[i] == instance) script->instances[i] = NULL;
  host_library_t *library = instance->library;
  bool let_go = host_destroy(instance);
  host_close(library);
  return let_go;
}

static void destroy(script_t *script) { json_bool("ok", release(script, script_instance(script))); }

static void set_layout(script_t *script) {
  host_layout_t layout;
  layout.counts[HOST_INPUT] = script_list(script, "inputs", layout.channels[HOST_INPUT], HOST_MAX_BUSES);
  layout.counts[HOST_OUTPUT] = script_list(script, "outputs", layout.channels[HOST_OUTPUT], HOST_MAX_BUSES);
  json_bool("ok", host_set_layout(script_instance(script), &layout, script_flag(script, "byRequest")));
}

static void activate(script_t *script) {
  host_setup_t setup = {
      .sample_rate = script_number(script, "sampleRate", 48000),
      .max_frames = (uint32_t)script_number(script, "maxFrames", 512),
      .wide = script_flag(script, "wide"),
      .offline = script_flag(script, "offline"),
  };
  json_bool("ok", host_activate(script_instance(script), setup));
}

static void deactivate(script_t *script) { host_deactivate(script_instance(script)); }
static void set_processing(script_t *script) {
  host_set_processing(script_instance(script), script_flag(script, "on"));
}
static void reset(script_t *script) { host_reset(script_instance(script)); }
static void pause_for(script_t *script) { host_sleep((uint32_t)script_number(script, "ms", 0)); }
static void latency(script_t *script) { json_number("frames", host_latency(script_instance(script))); }
static void tail(script_t *script) { json_number("frames", host_tail(script_instance(script))); }

static void idle(script_t *script) {
  host_notices_t notices = host_idle(script_instance(script));
  if (notices.misbehaviour) script_fail("%s", notices.misbehaviour);
  json_number("restarts", notices.restarts);
  json_number("callbacks", notices.callbacks);
  json_number("latencyChanges", notices.latency_changes);
  json_number("tailChanges", notices.tail_changes);
  json_number("valueRescans", notices.value_rescans);
  json_number("infoRescans", notices.info_rescans);
  json_number("dirtyMarks", notices.dirty_marks);
  json_text("log", notices.log);
}

static uint32_t param_id(script_t *script) { return (uint32_t)script_number(script, "id", 0); }

static void get(script_t *script) { json_number("value", host_get_param(script_instance(script), param_id(script))); }

static void set(script_t *script) {
  host_set_param(script_instance(script), param_id(script), script_number(script, "value", 0));
}

static void format(script_t *script) {
  char text[HOST_TEXT_BYTES];
  if (host_format_param(script_instance(script), param_id(script), script_number(script, "value", 0), text))
    json_text("text", text);
}

static void parse(script_t *script) {
  double value;
  if (host_parse_param(script_instance(script), param_id(script), script_text(script, "text"), &value))
    json_number("value", value);
}

static void save(script_t *script) {
  const char *path = script_text(script, "file");
  host_stream_t stream = {.chunk = (size_t)script_number(script, "chunk", 0)};
  bool saved = host_save(script_instance(script), &stream);
  if (!host_write_file(path, stream.bytes, stream.size)) script_fail("cannot write %s", path);
  free(stream.bytes);
  json_bool("ok", saved);
}

static void load(script_t *script) {
  const char *path = script_text(script, "file");
  host_stream_t stream = {0};
  if (!host_read_file(path, &stream)) script_fail("cannot read %s", path);
  stream.chunk = (size_t)script_number(script, "chunk", 0);
  stream.position = (size_t)script_number(script, "position", 0);
  json_bool("ok", host_load(script_instance(script), &stream));
  free(stream.bytes);
}

static const struct {
  const char *name;
  script_command_t *run;
} COMMANDS[] = {
    {"create", create},
    {"destroy", destroy},
    {"describe", script_describe},
    {"layout", set_layout},
    {"activate", activate},
    {"deactivate", deactivate},
    {"processing", set_processing},
    {"reset", reset},
    {"process", script_process},
    {"flush", script_flush},
    {"loop", script_loop},
    {"join", script_join},
    {"idle", idle},
    {"wait", pause_for},
    {"latency", latency},
    {"tail", tail},
    {"get", get},
    {"set", set},
    {"format", format},
    {"parse", parse},
    {"save", save},
    {"load", load},
    {"openEditor", script_open_editor},
    {"closeEditor", script_close_editor},
    {"destroyParent", script_destroy_parent},
    {"resizeEditor", script_resize_editor},
    {"scaleEditor", script_scale_editor},
    {"pressKey", script_press_key},
    {"runEditors", script_run_editors},
};

static void run_line(script_t *script, char *line) {
  const char *name = script_parse(script, line);
  if (!name) return;
  if (strcmp(name, "event") == 0) {
    script_add_event(script);
    return;
  }
  for (size_t i = 0; i < sizeof COMMANDS / sizeof *COMMANDS; i++) {
    if (strcmp(name, COMMANDS[i].name) != 0) continue;
    json_begin_line();
    COMMANDS[i].run(script);
    json_end_line();
    return;
  }
  script_fail("there is no command %s", name);
}

// Leaves a null-terminated line in `line`. False at the end of the file.
static bool read_line(FILE *file, host_stream_t *line) {
  line->position = 0;
  for (char piece[4096]; fgets(piece, sizeof piece, file);) {
    host_stream_write(line, piece, strlen(piece));
    if (strchr(piece, '\n')) break;
  }
  return line->position > 0 && host_stream_write(line, "", 1);
}

bool host_run_script(const char *bundle, const char *path) {
  FILE *file = strcmp(path, "-") == 0 ? stdin : host_open_file(path, "r");
  if (!file) script_fail("cannot read %s", path);
  script_t script = {.bundle = bundle};
  host_stream_t line = {0};
  while (read_line(file, &line)) run_line(&script, (char *)line.bytes);
  free(line.bytes);

  if (script.job.loop.thread) host_stop_loop(&script.job.loop);
  bool let_go = true;
  for (uint32_t i = 0; i < script.instance_count; i++)
    if (script.instances[i]) let_go &= release(&script, script.instances[i]);
  free(script.instances);
  host_events_free(&script.events);
  return let_go;
}
