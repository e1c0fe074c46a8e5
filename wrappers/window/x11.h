// An X11 window, and the parts that make it up. Every function is [ui].
#pragma once

#include "library.h"
#include "window.h"
#include "xcb.h"

typedef struct {
  void *connection;
  const xcb_screen_t *screen;
  struct {
    XCB_FUNCTIONS(LIBRARY_POINTER)
  } xcb;
} x11_t;

#define XCB(x11, function, ...) (x11)->xcb.function((x11)->connection __VA_OPT__(, ) __VA_ARGS__)

typedef struct {
  uint32_t width, height;
} x11_size_t;

struct truce_window {
  x11_t x11;
  truce_window_listener_t listener;
  uint32_t id;
  uint32_t parent; // 0 for a window of its own
  x11_size_t size, parent_size;
  uint32_t close_message;
  bool polling, closed, close_requested;

  const xcb_visualtype_t *visual;
  uint32_t pixmap, gc;
  uint32_t left, top, right, bottom; // what was put since the last flush; empty when `right` is 0

  bool dragging, awaits_release, has_keys;
  uint32_t earlier_focus;
  void *dead_keys; // libxkbcommon's compose state, from the first dead key on
};

// x11_connection.c
bool truce_x11_connect(x11_t *x11);
// The caller frees it. Null after an error.
void *truce_x11_reply(x11_t *x11, unsigned request);
// The first word of a reply, which is all there is to an atom or the focus. 0 after an error.
uint32_t truce_x11_reply_word(x11_t *x11, unsigned request);

// x11_pixels.c
// Null for a screen that is not in true colour.
const xcb_visualtype_t *truce_x11_find_visual(const xcb_screen_t *screen);
// For the window's size, and black.
void truce_x11_new_pixmap(truce_window_t *window);

// x11_input.c
void truce_x11_handle_input(truce_window_t *window, x11_event_t *event);
// Once for each poll, before its events.
void truce_x11_watch_drag(truce_window_t *window);

// x11_keys.c
// From here on, key events tell which of the user's layouts is active.
void truce_x11_start_keys(x11_t *x11);
void truce_x11_stop_keys(truce_window_t *window);
// As in truce_input_t, or 0 for a key that types nothing.
uint32_t truce_x11_read_key(truce_window_t *window, const x11_event_t *event);
