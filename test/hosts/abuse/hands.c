// A restless user of the editors. Input is sent to the plugin's own X11 window. All of it is [main].
#include <dlfcn.h>
#include <stdlib.h>

#include "daw.h"
#include "window/x11.h"

enum { KEY_ESCAPE = 9, KEY_ENTER = 36, KEY_DOWN = 116, WHEEL_AWAY = 4, HEADER_HEIGHT = 36 };

static x11_t x11;

// 0 when it has none.
static uint32_t child_of(uint32_t parent) {
  static unsigned (*query_tree)(void *connection, uint32_t window);
  if (!query_tree) {
    if (!truce_x11_connect(&x11)) fail("there is no display");
    query_tree = dlsym(dlopen("libxcb.so.1", RTLD_NOW), "xcb_query_tree");
  }
  uint32_t *reply = truce_x11_reply(&x11, query_tree(x11.connection, parent));
  // The children follow a header of eight words, whose second counts them.
  const uint32_t child = reply && reply[1] > 0 ? reply[8] : 0;
  free(reply);
  return child;
}

static void send(uint32_t window, uint8_t type, uint8_t detail, int x, int y) {
  static uint32_t milliseconds;
  const x11_event_t event = {.response_type = type,
                             .detail = detail,
                             .time = milliseconds += roll(400),
                             .event = window,
                             .event_x = (int16_t)x,
                             .event_y = (int16_t)y,
                             .state = one_in(8) ? roll(16) : 0};
  XCB(&x11, send_event, false, window, 0, &event);
}

static void touch(host_editor_t *editor) {
  static const uint8_t keys[] = {KEY_ESCAPE, KEY_ENTER, KEY_ENTER, KEY_DOWN, KEY_DOWN};
  const uint32_t window = child_of((uint32_t)truce_window_handle(editor->parent));
  const host_size_t size = host_editor_calls(editor)->size(editor);
  int x = (int)roll(size.width), y = (int)roll(one_in(4) ? HEADER_HEIGHT : size.height);
  send(window, XCB_MOTION_NOTIFY, 0, x, y);
  send(window, XCB_BUTTON_PRESS, one_in(6) ? WHEEL_AWAY + roll(2) : 1, x, y);
  if (one_in(2)) send(window, XCB_MOTION_NOTIFY, 0, x += (int)roll(200) - 100, y += (int)roll(200) - 100);
  if (!one_in(8)) send(window, XCB_BUTTON_RELEASE, 1, x, y);
  while (one_in(2)) send(window, XCB_KEY_PRESS, one_in(2) ? ANY_OF(keys) : 10 + roll(52), x, y);
  truce_x11_reply_word(&x11, XCB(&x11, get_input_focus)); // waits until they are delivered
}

static void close_editor(host_editor_t *editor) {
  if (editor->instance && one_in(4)) host_destroy_parent(editor);
  host_destroy_editor(editor, !one_in(4));
}

void close_editors(host_instance_t *instance) {
  for (uint32_t i = 0; i < HOST_MAX_EDITORS; i++) close_editor(&instance->editors[i]);
}

static void open_editor(host_instance_t *instance, uint32_t number) {
  host_editor_t *editor = host_create_editor(instance, number);
  if (!editor || !host_attach_editor(editor)) fail("an editor was refused");
  COUNT(editors);
}

void use_editors(host_instance_t *instance) {
  const uint32_t number = !is_format(instance, &host_clap) && one_in(6);
  host_editor_t *editor = &instance->editors[number];
  const host_size_t size = {one_in(8) ? roll(3) : roll(600), one_in(8) ? roll(3) : roll(600)};
  if (!editor->instance)
    open_editor(instance, number);
  else if (one_in(number > 0 ? 2 : 25))
    close_editor(editor);
  else if (one_in(30))
    host_editor_calls(editor)->set_size(editor, size);
  else if (one_in(30))
    truce_window_set_size(editor->parent, size.width, size.height);
  else if (one_in(30))
    host_editor_calls(editor)->set_scale(editor, 2 * roll_share());
  else if (one_in(10))
    host_editor_calls(editor)->press_key(editor, (uint16_t)roll(0x10000), (int16_t)roll(30));
  else
    touch(editor);
  host_run_editors(instance);
}
