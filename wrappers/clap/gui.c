// The editor, inside the host's window. Everything here is [main].
//
// The editor is made when it is first wanted and then kept, so it opens again at the size that the user left it.
#include <string.h>

#include "instance.h"

enum { POLL_MS = 16 };

static void on_edit(void *instance, truce_edit_step_t step, uint32_t index, double value) {
  instance_t *self = instance;
  // An end asks again, in case the host has let an earlier request drop.
  const bool asks = truce_clap_post_edit(&self->edits, step, index, value) || step == TRUCE_EDIT_END;
  if (asks && self->host_params) self->host_params->request_flush(self->host);
}

static void on_state_changed(void *instance) {
  instance_t *self = instance;
  truce_clap_announce_load(self);
  const clap_host_state_t *state = self->host->get_extension(self->host, CLAP_EXT_STATE);
  if (state) state->mark_dirty(self->host);
}

// Null when memory runs out.
static truce_editor_t *editor_of(const clap_plugin_t *plugin) {
  instance_t *self = instance_of(plugin);
  if (!self->editor)
    self->editor = truce_editor_create(self->core, &(truce_editor_owner_t){self, on_edit, on_state_changed, NULL});
  return self->editor;
}

static truce_window_t *window_of(const clap_plugin_t *plugin) {
  truce_editor_t *editor = instance_of(plugin)->editor;
  return editor ? truce_editor_window(editor) : NULL;
}

static const clap_host_timer_support_t *timers_of(const instance_t *self) {
  return self->host->get_extension(self->host, CLAP_EXT_TIMER_SUPPORT);
}

// With no timer, a window on X11 would be dead. Refusing makes the host show its own controls instead.
static bool supports(const clap_plugin_t *plugin, const char *api, bool floating) {
  return api && !floating && strcmp(api, CLAP_NATIVE_WINDOW_API) == 0 &&
         (!TRUCE_WINDOW_NEEDS_POLLING || timers_of(instance_of(plugin)));
}

static bool prefer(const clap_plugin_t *plugin, const char **api, bool *floating) {
  *api = CLAP_NATIVE_WINDOW_API;
  *floating = false;
  return supports(plugin, *api, false);
}

static bool create(const clap_plugin_t *plugin, const char *api, bool floating) {
  return supports(plugin, api, floating) && editor_of(plugin);
}

static void close_window(const clap_plugin_t *plugin) {
  instance_t *self = instance_of(plugin);
  if (self->has_timer) timers_of(self)->unregister_timer(self->host, self->timer);
  self->has_timer = false;
  if (self->editor) truce_editor_close(self->editor);
}

static bool get_size(const clap_plugin_t *plugin, uint32_t *width, uint32_t *height) {
  truce_editor_t *editor = editor_of(plugin);
  if (!editor) return false;
  const truce_size_t size = truce_editor_size(editor);
  *width = size.width;
  *height = size.height;
  return true;
}

// REAPER sends the scale after it has made room for the window.
static bool set_scale(const clap_plugin_t *plugin, double scale) {
  truce_editor_t *editor = editor_of(plugin);
  if (!editor || !TRUCE_WINDOW_UNITS_ARE_PIXELS || !(scale > 0)) return false;
  const truce_size_t before = truce_editor_size(editor);
  truce_editor_set_scale(editor, scale);
  const truce_size_t after = truce_editor_size(editor);
  const clap_host_t *host = instance_of(plugin)->host;
  const clap_host_gui_t *gui = host->get_extension(host, CLAP_EXT_GUI);
  // If the host has no room, the whole editor must still show.
  if (window_of(plugin) && !TRUCE_SAME_SIZE(before, after) &&
      !(gui && gui->request_resize(host, after.width, after.height)))
    truce_editor_set_size(editor, before);
  return true;
}

static bool can_resize(const clap_plugin_t *plugin) {
  truce_editor_t *editor = editor_of(plugin);
  return editor && truce_editor_is_resizable(editor);
}

// CLAP wants a size that fits inside the offer, unless that is below the smallest. The editor's nearest may be larger.
static truce_size_t fit_inside(const truce_editor_t *editor, truce_size_t offer) {
  enum { ROUNDING_PIXELS = 3 };
  truce_size_t size = truce_editor_constrain(editor, offer);
  const double shape = (double)size.width / size.height, widest = offer.height * shape;
  double width = widest < offer.width ? widest + 1 : offer.width;
  for (int i = 0; i <= ROUNDING_PIXELS && width >= 0 && (size.width > offer.width || size.height > offer.height);
       i++, width--)
    size = truce_editor_constrain(editor, (truce_size_t){(uint32_t)width, (uint32_t)(width / shape + 0.5)});
  return size;
}

static bool adjust_size(const clap_plugin_t *plugin, uint32_t *width, uint32_t *height) {
  if (!can_resize(plugin)) return get_size(plugin, width, height);
  const truce_size_t size = fit_inside(editor_of(plugin), (truce_size_t){*width, *height});
  *width = size.width;
  *height = size.height;
  return true;
}

static bool get_resize_hints(const clap_plugin_t *plugin, clap_gui_resize_hints_t *hints) {
  const bool resizes = can_resize(plugin);
  *hints = (clap_gui_resize_hints_t){resizes, resizes, resizes, 0, 0};
  return get_size(plugin, &hints->aspect_ratio_width, &hints->aspect_ratio_height) &&
         adjust_size(plugin, &hints->aspect_ratio_width, &hints->aspect_ratio_height);
}

static bool set_size(const clap_plugin_t *plugin, uint32_t width, uint32_t height) {
  truce_editor_t *editor = editor_of(plugin);
  if (!editor || width == 0 || height == 0) return false;
  const truce_size_t size = {width, height};
  if (truce_editor_is_resizable(editor)) truce_editor_set_size(editor, size);
  return TRUCE_SAME_SIZE(size, truce_editor_size(editor));
}

static bool set_parent(const clap_plugin_t *plugin, const clap_window_t *parent) {
  instance_t *self = instance_of(plugin);
  close_window(plugin);
  if (!parent || !parent->ptr || !create(plugin, CLAP_NATIVE_WINDOW_API, false)) return false;
  if (!truce_editor_open(self->editor, parent->ptr)) return false;
  if (!TRUCE_WINDOW_NEEDS_POLLING) return true;
  self->has_timer = timers_of(self)->register_timer(self->host, POLL_MS, &self->timer);
  if (!self->has_timer) close_window(plugin);
  return self->has_timer;
}

// This and the next are for floating windows. Bitwig hides the editor's button unless every slot is filled.
static bool set_transient(const clap_plugin_t *plugin, const clap_window_t *owner) {
  (void)plugin, (void)owner;
  return false;
}

static void suggest_title(const clap_plugin_t *plugin, const char *title) { (void)plugin, (void)title; }

static bool set_visible(const clap_plugin_t *plugin, bool visible) {
  truce_window_t *window = window_of(plugin);
  if (window) truce_window_set_visible(window, visible);
  return window != NULL;
}

static bool show(const clap_plugin_t *plugin) { return set_visible(plugin, true); }
static bool hide(const clap_plugin_t *plugin) { return set_visible(plugin, false); }

static void on_timer(const clap_plugin_t *plugin, uint32_t timer) {
  truce_window_t *window = window_of(plugin);
  if (window && timer == instance_of(plugin)->timer) truce_window_poll(window);
}

void truce_clap_destroy_editor(instance_t *self) {
  // The end of a gesture that is cut short must not ask the host to flush a plugin that is going.
  self->host_params = NULL;
  close_window(&self->plugin);
  truce_editor_destroy(self->editor);
}

const clap_plugin_gui_t truce_clap_gui = {
    .is_api_supported = supports,
    .get_preferred_api = prefer,
    .create = create,
    .destroy = close_window,
    .set_scale = set_scale,
    .get_size = get_size,
    .can_resize = can_resize,
    .get_resize_hints = get_resize_hints,
    .adjust_size = adjust_size,
    .set_size = set_size,
    .set_parent = set_parent,
    .set_transient = set_transient,
    .suggest_title = suggest_title,
    .show = show,
    .hide = hide,
};

const clap_plugin_timer_support_t truce_clap_timers = {on_timer};
