// The pointer, the keyboard and its focus.
#ifdef __linux__
#include <stdlib.h>

#include "x11.h"

enum { PRIMARY_BUTTON = 1, WHEEL_AWAY = 4, WHEEL_TOWARDS = 5 };

static bool deliver(truce_window_t *window, const x11_event_t *event, truce_input_kind_t kind, uint32_t key) {
  const truce_input_t input = {
      .kind = kind,
      .x = event->event_x,
      .y = event->event_y,
      .amount = kind != TRUCE_WHEEL           ? 0
                : event->detail == WHEEL_AWAY ? 1
                                              : -1,
      .key = key,
      .modifiers = (event->state & XCB_MOD_MASK_SHIFT ? TRUCE_SHIFT : 0) |
                   (event->state & XCB_MOD_MASK_CONTROL ? TRUCE_COMMAND : 0) |
                   (event->state & XCB_MOD_MASK_1 ? TRUCE_ALT : 0),
      .milliseconds = event->time,
  };
  return !window->closed && window->listener.input(window->listener.context, &input);
}

static uint32_t find_focus(truce_window_t *window) {
  return truce_x11_reply_word(&window->x11, XCB(&window->x11, get_input_focus));
}

// X11 gives keys to the window under the pointer, so without this the host's space bar would not work over the editor.
static void pass_key_to_host(truce_window_t *window, x11_event_t *event) {
  // One that the host itself sent would come straight back.
  if (!window->parent || (event->response_type & X11_SENT_BY_A_CLIENT)) return;
  event->event = window->parent;
  const uint32_t mask = event->response_type == XCB_KEY_PRESS ? XCB_EVENT_MASK_KEY_PRESS : XCB_EVENT_MASK_KEY_RELEASE;
  XCB(&window->x11, send_event, true, window->parent, mask, event);
}

static void lose_input(truce_window_t *window) {
  window->dragging = window->awaits_release = false;
  deliver(window, &(x11_event_t){0}, TRUCE_INPUT_LOST, 0);
}

// The release goes elsewhere when the window is hidden during a drag, and no event says so. One that is ours was sent
// before this answer, and so is among the events that are handled next.
void truce_x11_watch_drag(truce_window_t *window) {
  if (window->awaits_release) lose_input(window);
  if (!window->dragging) return;
  xcb_query_pointer_reply_t *pointer = truce_x11_reply(&window->x11, XCB(&window->x11, query_pointer, window->id));
  window->awaits_release = !pointer || !(pointer->mask & XCB_BUTTON_MASK_1);
  free(pointer);
}

void truce_x11_handle_input(truce_window_t *window, x11_event_t *event) {
  const int type = event->response_type & ~X11_SENT_BY_A_CLIENT;
  if (type == XCB_KEY_PRESS) {
    const uint32_t key = truce_x11_read_key(window, event);
    const bool used = key ? deliver(window, event, TRUCE_KEY, key) : window->has_keys;
    if (!used) pass_key_to_host(window, event);
  } else if (type == XCB_KEY_RELEASE) {
    // A release too many is harmless, while one too few leaves a note of the host's keyboard sounding.
    pass_key_to_host(window, event);
  } else if (type == XCB_BUTTON_PRESS || type == XCB_BUTTON_RELEASE) {
    const bool down = type == XCB_BUTTON_PRESS;
    if (down && (event->detail == WHEEL_AWAY || event->detail == WHEEL_TOWARDS)) deliver(window, event, TRUCE_WHEEL, 0);
    if (event->detail != PRIMARY_BUTTON || (!down && !window->dragging)) return;
    window->dragging = down;
    window->awaits_release = false;
    deliver(window, event, down ? TRUCE_POINTER_DOWN : TRUCE_POINTER_UP, 0);
  } else if (type == XCB_MOTION_NOTIFY || type == XCB_LEAVE_NOTIFY) {
    const bool left = type == XCB_LEAVE_NOTIFY;
    if (!left || !window->dragging) deliver(window, event, left ? TRUCE_POINTER_LEAVE : TRUCE_POINTER_MOVE, 0);
  } else if (type == XCB_FOCUS_OUT) {
    // The event may be from before the keys were claimed again.
    if (window->has_keys && find_focus(window) != window->id) lose_input(window);
  }
}

void truce_window_claim_keys(truce_window_t *window, bool claimed) {
  if (claimed == window->has_keys) return;
  window->has_keys = claimed;
  const uint32_t focus = find_focus(window);
  if (claimed) window->earlier_focus = focus;
  // Focus that the user has moved elsewhere stays there.
  if (claimed || focus == window->id)
    XCB(&window->x11, set_input_focus, XCB_INPUT_FOCUS_PARENT, claimed ? window->id : window->earlier_focus,
        XCB_CURRENT_TIME);
  XCB(&window->x11, flush);
}
#endif
