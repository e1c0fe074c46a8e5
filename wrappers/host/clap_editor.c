// A CLAP plugin's editor, and what it can ask of the host. Everything here is [main].
#include "clap_backend.h"

enum { TIMER_ID = 7 };

static const clap_plugin_t *plugin_of(const host_editor_t *editor) { return as_clap(editor->instance)->plugin; }
static const clap_plugin_gui_t *gui_of(const host_editor_t *editor) { return editor->view; }

static bool create(host_editor_t *editor) {
  const clap_plugin_gui_t *gui = clap_extension(editor->instance, CLAP_EXT_GUI);
  editor->view = (void *)gui;
  return gui && editor == editor->instance->editors &&
         gui->is_api_supported(plugin_of(editor), CLAP_NATIVE_WINDOW_API, false) &&
         gui->create(plugin_of(editor), CLAP_NATIVE_WINDOW_API, false);
}

static void destroy(host_editor_t *editor) { gui_of(editor)->destroy(plugin_of(editor)); }

static bool attach(host_editor_t *editor, uintptr_t parent) {
  return gui_of(editor)->set_parent(plugin_of(editor), &(clap_window_t){CLAP_NATIVE_WINDOW_API, parent}) &&
         gui_of(editor)->show(plugin_of(editor));
}

static void detach(host_editor_t *editor) { gui_of(editor)->hide(plugin_of(editor)); }

static host_size_t get_size(host_editor_t *editor) {
  host_size_t size;
  return gui_of(editor)->get_size(plugin_of(editor), &size.width, &size.height) ? size : (host_size_t){0};
}

static bool is_resizable(host_editor_t *editor) { return gui_of(editor)->can_resize(plugin_of(editor)); }

static host_size_t constrain(host_editor_t *editor, host_size_t size) {
  return gui_of(editor)->adjust_size(plugin_of(editor), &size.width, &size.height) ? size : (host_size_t){0};
}

static bool set_size(host_editor_t *editor, host_size_t size) {
  return gui_of(editor)->set_size(plugin_of(editor), size.width, size.height);
}

static bool set_scale(host_editor_t *editor, double scale) {
  return gui_of(editor)->set_scale(plugin_of(editor), scale);
}

// CLAP has no such call.
static bool press_key(host_editor_t *editor, uint16_t character, int16_t code) {
  (void)editor, (void)character, (void)code;
  return false;
}

static void run_timers(host_instance_t *instance) {
  const clap_plugin_timer_support_t *timers = clap_extension(instance, CLAP_EXT_TIMER_SUPPORT);
  if (timers && as_clap(instance)->has_timer) timers->on_timer(as_clap(instance)->plugin, TIMER_ID);
}

static bool is_meter(const host_info_t *info, uint32_t id) {
  for (uint32_t i = 0; i < info->param_count; i++)
    if (info->params[i].id == id) return info->params[i].read_only;
  return false;
}

static void flush_edits(host_instance_t *instance) {
  if (!atomic_exchange(&as_clap(instance)->wants_flush, false)) return;
  host_flush(instance, NULL, 0);
  for (uint32_t i = 0; i < instance->output_events.count; i++) {
    const host_event_t *event = &instance->output_events.items[i];
    if (!is_meter(&instance->info, event->id)) host_note_edit(instance, event->kind, event->id, event->value);
  }
}

const host_editor_calls_t host_clap_editor = {create,    destroy,  attach,    detach,    get_size,   is_resizable,
                                              constrain, set_size, set_scale, press_key, run_timers, flush_edits};

// There is room for one timer, and it fires in each host_run_editors() whatever its period.
static bool register_timer(const clap_host_t *host, uint32_t milliseconds, uint32_t *timer) {
  (void)milliseconds;
  clap_instance_t *self = host->host_data;
  if (self->has_timer) return false;
  *timer = TIMER_ID;
  return self->has_timer = true;
}

static bool unregister_timer(const clap_host_t *host, uint32_t timer) {
  clap_instance_t *self = host->host_data;
  if (!self->has_timer || timer != TIMER_ID) return false;
  self->has_timer = false;
  return true;
}

static bool request_resize(const clap_host_t *host, uint32_t width, uint32_t height) {
  host_editor_t *editor = ((host_instance_t *)host->host_data)->editors;
  return editor->instance && host_grant_size(editor, (host_size_t){width, height});
}

static void ignore_hints(const clap_host_t *host) { (void)host; }
static void ignore_closing(const clap_host_t *host, bool destroyed) { (void)host, (void)destroyed; }

static bool refuse(const clap_host_t *host) {
  (void)host;
  return false;
}

const clap_host_timer_support_t host_clap_timers = {register_timer, unregister_timer};
const clap_host_gui_t host_clap_gui = {ignore_hints, request_resize, refuse, refuse, ignore_closing};
