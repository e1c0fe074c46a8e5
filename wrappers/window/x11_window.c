// An X11 window's life, its size and its events.
#ifdef __linux__
#include <stdlib.h>
#include <string.h>

#include "x11.h"

enum {
  MAX_SIDE = 16384,
  EVENTS = XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE | XCB_EVENT_MASK_BUTTON_PRESS |
           XCB_EVENT_MASK_BUTTON_RELEASE | XCB_EVENT_MASK_LEAVE_WINDOW | XCB_EVENT_MASK_POINTER_MOTION |
           XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_FOCUS_CHANGE,
};

static uint32_t atom(truce_window_t *window, const char *name) {
  return truce_x11_reply_word(&window->x11, XCB(&window->x11, intern_atom, false, (uint16_t)strlen(name), name));
}

static void set_property(truce_window_t *window, uint32_t name, uint32_t type, uint8_t bits, size_t count,
                         const void *values) {
  XCB(&window->x11, change_property, XCB_PROP_MODE_REPLACE, window->id, name, type, bits, (uint32_t)count, values);
}

// Zero for a window that is gone.
static x11_size_t measure(truce_window_t *window, uint32_t id) {
  xcb_get_geometry_reply_t *reply = truce_x11_reply(&window->x11, XCB(&window->x11, get_geometry, id));
  const x11_size_t size = reply ? (x11_size_t){reply->width, reply->height} : (x11_size_t){0};
  free(reply);
  return size;
}

static uint32_t fit_side(uint32_t side) { return side < 1 ? 1 : side > MAX_SIDE ? MAX_SIDE : side; }

static void take_size(truce_window_t *window, x11_size_t size) {
  if (size.width == 0 || TRUCE_SAME_SIZE(size, window->size) || window->closed) return;
  window->size = size;
  truce_x11_new_pixmap(window);
  window->listener.resized(window->listener.context, size.width, size.height);
}

void truce_window_set_size(truce_window_t *window, uint32_t width, uint32_t height) {
  const uint32_t sides[] = {fit_side(width), fit_side(height)};
  XCB(&window->x11, configure_window, window->id, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, sides);
  take_size(window, measure(window, window->id));
}

// The events only say that something changed: the sizes in them may be older than the host's last call. Bitwig resizes
// the parent with no call at all. The host is never asked for a size in return, so no loop can start.
static void follow_sizes(truce_window_t *window) {
  const x11_size_t parent = window->parent ? measure(window, window->parent) : window->parent_size;
  // Toolkits leave a window at one pixel until they lay it out.
  const bool follows = !TRUCE_SAME_SIZE(parent, window->parent_size) && parent.width > 1 && parent.height > 1;
  window->parent_size = parent;
  if (follows)
    truce_window_set_size(window, parent.width, parent.height);
  else
    take_size(window, measure(window, window->id));
}

void truce_window_set_visible(truce_window_t *window, bool visible) {
  const uint32_t name = atom(window, "_XEMBED_INFO"), version_and_mapped[] = {0, visible};
  if (window->parent) set_property(window, name, name, 32, 2, version_and_mapped);
  (visible ? window->x11.xcb.map_window : window->x11.xcb.unmap_window)(window->x11.connection, window->id);
  // The host acts on another connection, and must find this done.
  measure(window, window->id);
}

static void introduce_to_window_manager(truce_window_t *window, const char *title) {
  const uint32_t utf8 = atom(window, "UTF8_STRING");
  set_property(window, XCB_ATOM_WM_NAME, utf8, 8, strlen(title), title);
  set_property(window, atom(window, "_NET_WM_NAME"), utf8, 8, strlen(title), title);
  window->close_message = atom(window, "WM_DELETE_WINDOW");
  set_property(window, atom(window, "WM_PROTOCOLS"), XCB_ATOM_ATOM, 32, 1, &window->close_message);
}

static bool create(truce_window_t *window, const char *title, uint32_t width, uint32_t height) {
  x11_t *x11 = &window->x11;
  const xcb_screen_t *screen = x11->screen;
  window->visual = truce_x11_find_visual(screen);
  if (!window->visual) return false;
  truce_x11_start_keys(x11);
  window->id = XCB(x11, generate_id);
  window->gc = XCB(x11, generate_id);
  // With a border and a colour map of its own, it can differ in depth from a translucent parent.
  const uint32_t attributes[] = {screen->black_pixel, screen->black_pixel, EVENTS, screen->default_colormap};
  XCB(x11, create_window, screen->root_depth, window->id, window->parent ? window->parent : screen->root, 0, 0,
      (uint16_t)fit_side(width), (uint16_t)fit_side(height), 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, screen->root_visual,
      XCB_CW_BACK_PIXEL | XCB_CW_BORDER_PIXEL | XCB_CW_EVENT_MASK | XCB_CW_COLORMAP, attributes);
  XCB(x11, create_gc, window->gc, screen->root, 0, NULL);
  if (window->parent) {
    XCB(x11, change_window_attributes, window->parent, XCB_CW_EVENT_MASK, &(uint32_t){XCB_EVENT_MASK_STRUCTURE_NOTIFY});
    window->parent_size = measure(window, window->parent);
  } else {
    introduce_to_window_manager(window, title);
  }
  truce_window_set_visible(window, true);
  take_size(window, measure(window, window->id));
  return window->size.width > 0;
}

truce_window_t *truce_window_open(uintptr_t parent, const char *title, uint32_t width, uint32_t height,
                                  const truce_window_listener_t *listener) {
  truce_window_t *window = calloc(1, sizeof *window);
  if (!window) return NULL;
  window->listener = *listener;
  window->parent = (uint32_t)parent;
  if (truce_x11_connect(&window->x11)) {
    if (create(window, title, width, height)) return window;
    XCB(&window->x11, disconnect);
  }
  free(window);
  return NULL;
}

// The server frees all that the connection made.
static void discard(truce_window_t *window) {
  truce_x11_stop_keys(window);
  XCB(&window->x11, disconnect);
  free(window);
}

void truce_window_close(truce_window_t *window) {
  window->closed = true;
  truce_window_claim_keys(window, false);
  XCB(&window->x11, destroy_window, window->id);
  measure(window, window->id); // waits for that
  if (!window->polling) discard(window);
}

uintptr_t truce_window_handle(const truce_window_t *window) { return window->id; }

// True when a size may have changed. Errors come this way too, such as for a window that went with its parent.
static bool handle_events(truce_window_t *window) {
  bool resized = false;
  for (x11_event_t *event = XCB(&window->x11, poll_for_event), *next; event; event = next) {
    next = XCB(&window->x11, poll_for_event);
    const int type = event->response_type & ~X11_SENT_BY_A_CLIENT;
    // A mouse can report a thousand moves a second, and each would be an edit for the host to record.
    const bool overtaken =
        type == XCB_MOTION_NOTIFY && next && next->response_type == type && next->state == event->state;
    if (type == XCB_CONFIGURE_NOTIFY)
      resized = true;
    else if (type == XCB_DESTROY_NOTIFY)
      window->close_requested = true;
    else if (type == XCB_CLIENT_MESSAGE)
      window->close_requested |=
          !window->parent && ((xcb_client_message_event_t *)event)->data[0] == window->close_message;
    else if (!overtaken)
      truce_x11_handle_input(window, event);
    free(event);
  }
  return resized;
}

// The listener calls the host, which may run its timers or close the window before it returns.
bool truce_window_poll(truce_window_t *window) {
  if (window->polling) return true;
  window->polling = true;
  truce_x11_watch_drag(window);
  if (handle_events(window)) follow_sizes(window);
  if (!window->closed) window->listener.tick(window->listener.context);
  window->polling = false;
  const bool stays = XCB(&window->x11, flush) > 0 && !window->close_requested && !window->closed;
  if (window->closed) discard(window);
  return stays;
}
#endif
