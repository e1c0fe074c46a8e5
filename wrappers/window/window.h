// A native window that shows pixels and forwards input. It knows nothing of what it shows.
//
// Every function is [ui]: the thread that opened the window, on which the listener is called too. A "unit" is what the
// system measures windows in: a pixel on X11 and Win32, a point on Cocoa.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __linux__
#define TRUCE_WINDOW_NEEDS_POLLING true
#else
#define TRUCE_WINDOW_NEEDS_POLLING false
#endif

#ifdef __APPLE__
#define TRUCE_WINDOW_UNITS_ARE_PIXELS false
#else
#define TRUCE_WINDOW_UNITS_ARE_PIXELS true
#endif

#define TRUCE_SAME_SIZE(a, b) ((a).width == (b).width && (a).height == (b).height)

// runtime/panel/input.ts has the same numbers.
typedef enum {
  TRUCE_POINTER_DOWN, // the primary button; moves and the release then arrive even from outside the window
  TRUCE_POINTER_MOVE,
  TRUCE_POINTER_UP,
  TRUCE_POINTER_LEAVE,
  TRUCE_WHEEL,      // `amount` is in notches, positive away from the user
  TRUCE_KEY,        // `key` is a Unicode code point, or one of TRUCE_KEY_*
  TRUCE_INPUT_LOST, // the keyboard focus or the pointer's capture was taken away
} truce_input_kind_t;

enum {
  TRUCE_KEY_BACKSPACE = 8,
  TRUCE_KEY_TAB = 9,
  TRUCE_KEY_ENTER = 13,
  TRUCE_KEY_ESCAPE = 27,
  TRUCE_KEY_DELETE = 127,
  TRUCE_KEY_LEFT = 0x110000,
  TRUCE_KEY_RIGHT,
  TRUCE_KEY_UP,
  TRUCE_KEY_DOWN,
  TRUCE_KEY_HOME,
  TRUCE_KEY_END,
};

enum { TRUCE_SHIFT = 1, TRUCE_COMMAND = 2 /* Control, or Command on macOS */, TRUCE_ALT = 4 };

typedef struct {
  truce_input_kind_t kind;
  float x, y; // pixels from the top left
  float amount;
  uint32_t key, modifiers;
  uint32_t milliseconds; // from any start; may wrap
} truce_input_t;

typedef struct {
  void *context;
  // False for a key that it has no use for, which should reach the host.
  bool (*input)(void *context, const truce_input_t *input);
  // The size in pixels, on opening and whenever it changes. What the window showed is lost.
  void (*resized)(void *context, uint32_t width, uint32_t height);
  // About 60 times a second where the system has timers of its own (Win32, Cocoa). On X11, once from each poll.
  void (*tick)(void *context);
} truce_window_listener_t;

typedef struct truce_window truce_window_t;

// Opens inside `parent` (an X11 Window, HWND or NSView), or with 0 as a window of its own with this UTF-8 title. The
// size is in units. It is visible at once, and `resized` is called before this returns. Null when there is no window
// system.
truce_window_t *truce_window_open(uintptr_t parent, const char *title, uint32_t width, uint32_t height,
                                  const truce_window_listener_t *listener);
// No call to the listener follows. Safe after the parent has been destroyed, and from a child's `input` and `tick`.
void truce_window_close(truce_window_t *window);

// The window's own X11 Window, HWND or NSView.
uintptr_t truce_window_handle(const truce_window_t *window);
// In units.
void truce_window_set_size(truce_window_t *window, uint32_t width, uint32_t height);
void truce_window_set_visible(truce_window_t *window, bool visible);
// Takes the keyboard from the host while text is typed, and gives it back.
void truce_window_claim_keys(truce_window_t *window, bool claimed);

// Handles pending events without waiting. X11 needs it about 60 times a second. A window of its own needs it on every
// system, where it also pumps the thread's events. False once the user has asked to close such a window.
bool truce_window_poll(truce_window_t *window);

// Copies a rectangle of pixels, 0x00RRGGBB in rows of `width`, which lies inside the last size given to the listener.
// It shows by the next flush, and stays until it is replaced.
void truce_window_put(truce_window_t *window, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                      const uint32_t *pixels);
void truce_window_flush(truce_window_t *window);

// Units for each of the editor's logical pixels, by the desktop's settings, for hosts that give no scale. 1 on Cocoa.
double truce_window_system_scale(void);
