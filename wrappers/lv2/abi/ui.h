// LV2 1.18: a plugin's own user interface. Calls that give an int give 0 for success.
#pragma once

#include <stdbool.h>

#include "plugin.h"

#define LV2_UI(name) "http://lv2plug.in/ns/extensions/ui#" name

#define LV2_INSTANCE_ACCESS_URI LV2_EXTENSION("instance-access")
#define LV2_UI__idleInterface LV2_UI("idleInterface")
#define LV2_UI__parent LV2_UI("parent")
#define LV2_UI__resize LV2_UI("resize")
#define LV2_UI__scaleFactor LV2_UI("scaleFactor")
#define LV2_UI__showInterface LV2_UI("showInterface")
#define LV2_UI__touch LV2_UI("touch")

// Protocol 0 is one float, for a control port.
typedef void lv2_write_t(void *controller, uint32_t port, uint32_t size, uint32_t protocol, const void *value);

typedef struct LV2UI_Descriptor LV2UI_Descriptor;
struct LV2UI_Descriptor {
  const char *URI;
  void *(*instantiate)(const LV2UI_Descriptor *, const char *plugin_uri, const char *bundle, lv2_write_t *,
                       void *controller, void **widget, const LV2_Feature *const *);
  void (*cleanup)(void *ui);
  void (*port_event)(void *ui, uint32_t port, uint32_t size, uint32_t protocol, const void *value);
  const void *(*extension_data)(const char *uri);
};

// As a feature it resizes the host's window. As the UI's extension it is called with the UI for its handle.
typedef struct {
  void *handle;
  int (*ui_resize)(void *handle, int width, int height);
} LV2UI_Resize;

typedef struct {
  void *handle;
  void (*touch)(void *handle, uint32_t port, bool grabbed);
} LV2UI_Touch;

// Gives 1 once the user has closed the window.
typedef struct {
  int (*idle)(void *ui);
} LV2UI_Idle_Interface;

typedef struct {
  int (*show)(void *ui);
  int (*hide)(void *ui);
} LV2UI_Show_Interface;
