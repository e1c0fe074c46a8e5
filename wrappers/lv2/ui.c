// The editor as an LV2 UI. It reads the instance's core directly, and writes ports so that the host follows.
// All of it is [ui].
#include "abi/ui.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "editor/editor.h"
#include "instance.h"

typedef struct {
  instance_t *plugin;
  truce_editor_owner_t owner;
  truce_editor_t *editor;
  bool is_embedded;
  lv2_write_t *write;
  void *controller;
  const LV2UI_Resize *resize;
  const LV2UI_Touch *touch;
} ui_t;

static void write_port(const ui_t *self, uint32_t index, double value) {
  const float held = truce_lv2_to_port(index, value);
  if (self->write) self->write(self->controller, port_of_param(&self->plugin->plan, index), sizeof held, 0, &held);
}

static void edit(void *ui, truce_edit_step_t step, uint32_t index, double value) {
  const ui_t *self = ui;
  if (step == TRUCE_EDIT_VALUE)
    write_port(self, index, value);
  else if (self->touch)
    self->touch->touch(self->touch->handle, port_of_param(&self->plugin->plan, index), step == TRUCE_EDIT_BEGIN);
}

static void state_changed(void *ui) {
  const ui_t *self = ui;
  for (uint32_t index = 0; index < truce_plugin.bypass_index; index++) {
    write_port(self, index, truce_get_param(self->plugin->core, index));
  }
  self->plugin->state_changed = true;
}

// A plugin that runs has read the port already, and an echo that comes late would undo a newer edit.
static void port_event(void *ui, uint32_t port, uint32_t size, uint32_t protocol, const void *value) {
  instance_t *plugin = ((ui_t *)ui)->plugin;
  const uint32_t index = port == PORT_ENABLED ? truce_plugin.bypass_index : port - plugin->plan.params;
  if (plugin->active || protocol != 0 || size != sizeof(float)) return;
  if (index > truce_plugin.bypass_index || port_of_param(&plugin->plan, index) != port) return;
  const float held = *(const float *)value;
  if (atomic_exchange(&plugin->seen[index], held) != held)
    truce_set_param(plugin->core, index, truce_lv2_from_port(index, held));
}

static void ask_for_size(const ui_t *self) {
  const truce_size_t size = truce_editor_size(self->editor);
  if (self->resize && self->is_embedded)
    self->resize->ui_resize(self->resize->handle, (int)size.width, (int)size.height);
}

static bool take_scale(const ui_t *self, const LV2_Options_Option *options) {
#ifdef __APPLE__
  // Cocoa measures in points.
  (void)self, (void)options;
  return false;
#else
  const urids_t *urids = &self->plugin->urids;
  const double scale = truce_lv2_option(urids, options, urids->scale_factor);
  if (scale > 0) truce_editor_set_scale(self->editor, scale);
  return scale > 0;
#endif
}

static void cleanup(void *ui) {
  truce_editor_destroy(((ui_t *)ui)->editor);
  free(ui);
}

// With no parent, the host is to show it as a window of its own.
static void *instantiate(const LV2UI_Descriptor *descriptor, const char *plugin_uri, const char *bundle,
                         lv2_write_t *write, void *controller, void **widget, const LV2_Feature *const *features) {
  (void)descriptor, (void)bundle;
  instance_t *plugin = truce_lv2_feature(features, LV2_INSTANCE_ACCESS_URI);
  ui_t *self = plugin && strcmp(plugin_uri, truce_plugin.lv2_uri) == 0 ? malloc(sizeof *self) : NULL;
  if (!self) return NULL;
  const uintptr_t parent = (uintptr_t)truce_lv2_feature(features, LV2_UI__parent);
  *self = (ui_t){
      .plugin = plugin,
      .owner = {.context = self, .edit = edit, .state_changed = state_changed},
      .is_embedded = parent != 0,
      .write = write,
      .controller = controller,
      .resize = truce_lv2_feature(features, LV2_UI__resize),
      .touch = truce_lv2_feature(features, LV2_UI__touch),
  };
  self->editor = truce_editor_create(plugin->core, &self->owner);
  if (self->editor) take_scale(self, truce_lv2_feature(features, LV2_OPTIONS__options));
  if (!self->editor || (parent && !truce_editor_open(self->editor, parent))) {
    cleanup(self);
    return NULL;
  }
  if (parent) truce_window_set_visible(truce_editor_window(self->editor), true);
  if (widget) *widget = parent ? (void *)truce_window_handle(truce_editor_window(self->editor)) : NULL;
  ask_for_size(self);
  return self;
}

static int idle(void *ui) {
  truce_window_t *window = truce_editor_window(((ui_t *)ui)->editor);
  return window && !truce_window_poll(window);
}

static int show(void *ui) {
  const ui_t *self = ui;
  if (!truce_editor_window(self->editor) && !truce_editor_open(self->editor, 0)) return 1;
  truce_window_set_visible(truce_editor_window(self->editor), true);
  return 0;
}

static int hide(void *ui) {
  const ui_t *self = ui;
  if (self->is_embedded)
    truce_window_set_visible(truce_editor_window(self->editor), false);
  else
    truce_editor_close(self->editor);
  return 0;
}

static int resize(void *ui, int width, int height) {
  const ui_t *self = ui;
  if (!self || width < 1 || height < 1 || !truce_editor_is_resizable(self->editor)) return 1;
  truce_editor_set_size(self->editor, (truce_size_t){(uint32_t)width, (uint32_t)height});
  return 0;
}

static uint32_t get_options(void *ui, LV2_Options_Option *options) {
  (void)ui, (void)options;
  return LV2_OPTIONS_ERR_BAD_KEY;
}

static uint32_t set_options(void *ui, const LV2_Options_Option *options) {
  if (!take_scale(ui, options)) return LV2_OPTIONS_ERR_BAD_KEY;
  ask_for_size(ui);
  return LV2_OPTIONS_SUCCESS;
}

static const void *extension_data(const char *uri) {
  static const LV2UI_Idle_Interface idling = {idle};
  static const LV2UI_Show_Interface showing = {show, hide};
  static const LV2UI_Resize resizing = {NULL, resize};
  static const LV2_Options_Interface options = {get_options, set_options};
  if (strcmp(uri, LV2_UI__idleInterface) == 0) return &idling;
  if (strcmp(uri, LV2_UI__showInterface) == 0) return &showing;
  if (strcmp(uri, LV2_UI__resize) == 0) return &resizing;
  return strcmp(uri, LV2_OPTIONS__interface) == 0 ? &options : NULL;
}

EXPORT const LV2UI_Descriptor *lv2ui_descriptor(uint32_t index) {
  static char uri[TRUCE_MAX_PATH];
  static const LV2UI_Descriptor descriptor = {uri, instantiate, cleanup, port_event, extension_data};
  if (!uri[0]) snprintf(uri, sizeof uri, "%s#ui", truce_plugin.lv2_uri);
  return index == 0 && truce_plugin.has_editor ? &descriptor : NULL;
}
