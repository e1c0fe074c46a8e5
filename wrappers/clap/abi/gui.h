// CLAP 1.2: the editor's window, and timers on the main thread.
#pragma once

#include "plugin.h"

#define CLAP_EXT_GUI "clap.gui"
#define CLAP_EXT_TIMER_SUPPORT "clap.timer-support"

#if defined(_WIN32)
#define CLAP_NATIVE_WINDOW_API "win32"
#elif defined(__APPLE__)
#define CLAP_NATIVE_WINDOW_API "cocoa"
#else
#define CLAP_NATIVE_WINDOW_API "x11"
#endif

typedef struct {
  const char *api;
  uintptr_t ptr; // an HWND, an NSView or an X11 Window
} clap_window_t;

typedef struct {
  bool can_resize_horizontally, can_resize_vertically, preserve_aspect_ratio;
  uint32_t aspect_ratio_width, aspect_ratio_height;
} clap_gui_resize_hints_t;

typedef struct {
  bool (*is_api_supported)(const clap_plugin_t *, const char *api, bool floating);
  bool (*get_preferred_api)(const clap_plugin_t *, const char **api, bool *floating);
  bool (*create)(const clap_plugin_t *, const char *api, bool floating);
  void (*destroy)(const clap_plugin_t *);
  bool (*set_scale)(const clap_plugin_t *, double scale);
  bool (*get_size)(const clap_plugin_t *, uint32_t *width, uint32_t *height);
  bool (*can_resize)(const clap_plugin_t *);
  bool (*get_resize_hints)(const clap_plugin_t *, clap_gui_resize_hints_t *);
  bool (*adjust_size)(const clap_plugin_t *, uint32_t *width, uint32_t *height);
  bool (*set_size)(const clap_plugin_t *, uint32_t width, uint32_t height);
  bool (*set_parent)(const clap_plugin_t *, const clap_window_t *);
  bool (*set_transient)(const clap_plugin_t *, const clap_window_t *);
  void (*suggest_title)(const clap_plugin_t *, const char *title);
  bool (*show)(const clap_plugin_t *);
  bool (*hide)(const clap_plugin_t *);
} clap_plugin_gui_t;

typedef struct {
  void (*resize_hints_changed)(const clap_host_t *);
  bool (*request_resize)(const clap_host_t *, uint32_t width, uint32_t height);
  bool (*request_show)(const clap_host_t *);
  bool (*request_hide)(const clap_host_t *);
  void (*closed)(const clap_host_t *, bool destroyed);
} clap_host_gui_t;

typedef struct {
  void (*on_timer)(const clap_plugin_t *, uint32_t timer);
} clap_plugin_timer_support_t;

typedef struct {
  bool (*register_timer)(const clap_host_t *, uint32_t milliseconds, uint32_t *timer);
  bool (*unregister_timer)(const clap_host_t *, uint32_t timer);
} clap_host_timer_support_t;
