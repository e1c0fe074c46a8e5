// A connection of our own to the X server, and the desktop's scale.
#ifdef __linux__
#include <stdlib.h>
#include <string.h>

#include "x11.h"

enum { PLAIN_DPI = 96, MAX_RESOURCE_WORDS = 1 << 16, CONNECTION_ATTEMPTS = 3 };

bool truce_x11_connect(x11_t *x11) {
  if (!truce_load_library("libxcb.so.1", "xcb_", XCB_FUNCTIONS(LIBRARY_NAME), &x11->xcb)) return false;
  int screen = 0;
  // A server with no desktop, such as Xvfb, starts afresh when its last client leaves, and drops one that comes just
  // then.
  for (int attempt = 1;; attempt++) {
    x11->connection = x11->xcb.connect(NULL, &screen);
    if (!XCB(x11, connection_has_error)) break;
    XCB(x11, disconnect);
    if (attempt == CONNECTION_ATTEMPTS) return false;
  }
  xcb_screen_iterator_t screens = x11->xcb.setup_roots_iterator(XCB(x11, get_setup));
  while (screen-- > 0) x11->xcb.screen_next(&screens);
  x11->screen = screens.data;
  return true;
}

void *truce_x11_reply(x11_t *x11, unsigned request) { return XCB(x11, wait_for_reply, request, NULL); }

uint32_t truce_x11_reply_word(x11_t *x11, unsigned request) {
  uint32_t *reply = truce_x11_reply(x11, request);
  uint32_t word = reply ? reply[2] : 0;
  free(reply);
  return word;
}

// The whole part of the number on the line "Xft.dpi: 144", or 0.
static uint32_t find_dpi(const char *text, const char *end) {
  static const char name[] = "Xft.dpi:";
  const size_t length = sizeof name - 1;
  while (text + length < end && memcmp(text, name, length) != 0)
    while (text < end && *text++ != '\n') {
    }
  uint32_t dpi = 0;
  for (text += length; text < end && (*text == ' ' || *text == '\t'); text++) {
  }
  for (; text < end && *text >= '0' && *text <= '9'; text++) dpi = dpi * 10 + (uint32_t)(*text - '0');
  return dpi;
}

double truce_window_system_scale(void) {
  x11_t x11;
  if (!truce_x11_connect(&x11)) return 1;
  xcb_get_property_reply_t *resources =
      truce_x11_reply(&x11, XCB(&x11, get_property, false, x11.screen->root, XCB_ATOM_RESOURCE_MANAGER, XCB_ATOM_STRING,
                                0, MAX_RESOURCE_WORDS));
  uint32_t dpi = resources ? find_dpi(resources->value, resources->value + resources->value_len) : 0;
  free(resources);
  XCB(&x11, disconnect);
  return dpi > PLAIN_DPI && dpi <= 8 * PLAIN_DPI ? (double)dpi / PLAIN_DPI : 1;
}
#endif
