// A Win32 window, and the parts that make it up. Every function is [ui].
#pragma once

#include <windows.h>

#include "window.h"

struct truce_window {
  truce_window_listener_t listener;
  HWND handle; // null once it has gone with its parent
  HWND parent; // null for a window of its own
  bool close_requested;

  uint32_t width, height;
  uint32_t *pixels;

  bool dragging, hovering, has_keys;
  HWND earlier_focus;
  HHOOK key_hook;
  uint32_t high_surrogate;
};

LRESULT CALLBACK truce_win32_procedure(HWND handle, UINT message, WPARAM w, LPARAM l);

// False for a message that it leaves to the system. The listener may have closed the window by the time it returns.
bool truce_win32_handle_input(truce_window_t *window, UINT message, WPARAM w, LPARAM l);
