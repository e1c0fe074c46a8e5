// The pointer, the keyboard and its focus.
#ifdef _WIN32
#include "win32.h"

static uint32_t held_modifiers(void) {
  return (GetKeyState(VK_SHIFT) < 0 ? TRUCE_SHIFT : 0) | (GetKeyState(VK_CONTROL) < 0 ? TRUCE_COMMAND : 0) |
         (GetKeyState(VK_MENU) < 0 ? TRUCE_ALT : 0);
}

static bool deliver(truce_window_t *window, truce_input_t input) {
  input.milliseconds = (uint32_t)GetMessageTime();
  return window->listener.input(window->listener.context, &input);
}

static POINT point_of(LPARAM l) { return (POINT){(int16_t)LOWORD(l), (int16_t)HIWORD(l)}; }

static void deliver_pointer(truce_window_t *window, truce_input_kind_t kind, POINT at, float amount) {
  deliver(window, (truce_input_t){kind, (float)at.x, (float)at.y, amount, .modifiers = held_modifiers()});
}

// For the keys that no WM_CHAR stands for here. 0 for the rest.
static uint32_t key_of(WPARAM code, uint32_t modifiers) {
  switch (code) {
  case VK_BACK: return TRUCE_KEY_BACKSPACE;
  case VK_TAB: return TRUCE_KEY_TAB;
  case VK_RETURN: return TRUCE_KEY_ENTER;
  case VK_ESCAPE: return TRUCE_KEY_ESCAPE;
  case VK_DELETE: return TRUCE_KEY_DELETE;
  case VK_LEFT: return TRUCE_KEY_LEFT;
  case VK_RIGHT: return TRUCE_KEY_RIGHT;
  case VK_UP: return TRUCE_KEY_UP;
  case VK_DOWN: return TRUCE_KEY_DOWN;
  case VK_HOME: return TRUCE_KEY_HOME;
  case VK_END: return TRUCE_KEY_END;
  }
  const bool shortcut = (modifiers & (TRUCE_COMMAND | TRUCE_ALT)) == TRUCE_COMMAND;
  return shortcut && code >= 'A' && code <= 'Z' ? (uint32_t)code - 'A' + 'a' : 0;
}

static void press_key(truce_window_t *window, WPARAM code, LPARAM details) {
  HWND parent = window->parent;
  const uint32_t modifiers = held_modifiers(), key = key_of(code, modifiers);
  const bool used =
      key ? deliver(window, (truce_input_t){TRUCE_KEY, .key = key, .modifiers = modifiers}) : window->has_keys;
  // Sent and not posted: a host's message loop may hand a posted key back to the window that has the focus.
  if (!used && parent) SendMessageW(parent, WM_KEYDOWN, code, details);
}

static void type_unit(truce_window_t *window, uint32_t unit) {
  const uint32_t high = window->high_surrogate;
  window->high_surrogate = IS_HIGH_SURROGATE(unit) ? unit : 0;
  if (unit < ' ' || unit == TRUCE_KEY_DELETE || IS_HIGH_SURROGATE(unit) || (IS_LOW_SURROGATE(unit) && !high)) return;
  const uint32_t key = IS_LOW_SURROGATE(unit) ? 0x10000 + ((high & 0x3ff) << 10 | (unit & 0x3ff)) : unit;
  // AltGr reads as Control and Alt, and has done its work by now.
  deliver(window, (truce_input_t){TRUCE_KEY, .key = key, .modifiers = held_modifiers() & TRUCE_SHIFT});
}

bool truce_win32_handle_input(truce_window_t *window, UINT message, WPARAM w, LPARAM l) {
  POINT at = point_of(l);
  switch (message) {
  case WM_LBUTTONDOWN:
    SetCapture(window->handle);
    window->dragging = true;
    deliver_pointer(window, TRUCE_POINTER_DOWN, at, 0);
    return true;
  case WM_LBUTTONUP:
    if (!window->dragging) return true;
    window->dragging = false;
    ReleaseCapture();
    deliver_pointer(window, TRUCE_POINTER_UP, at, 0);
    return true;
  case WM_MOUSEMOVE:
    if (!window->hovering)
      window->hovering = TrackMouseEvent(&(TRACKMOUSEEVENT){sizeof(TRACKMOUSEEVENT), TME_LEAVE, window->handle, 0});
    deliver_pointer(window, TRUCE_POINTER_MOVE, at, 0);
    return true;
  case WM_MOUSELEAVE:
    window->hovering = false;
    if (!window->dragging) deliver_pointer(window, TRUCE_POINTER_LEAVE, at, 0);
    return true;
  case WM_MOUSEWHEEL:
    ScreenToClient(window->handle, &at);
    deliver_pointer(window, TRUCE_WHEEL, at, (float)GET_WHEEL_DELTA_WPARAM(w) / WHEEL_DELTA);
    return true;
  case WM_CAPTURECHANGED:
  case WM_KILLFOCUS:
    if (message == WM_KILLFOCUS ? !window->has_keys : !window->dragging) return true;
    // The focus is on its way to a window of the user's choice.
    if (message == WM_KILLFOCUS) window->earlier_focus = NULL;
    if (message == WM_CAPTURECHANGED) window->dragging = false;
    deliver(window, (truce_input_t){.kind = TRUCE_INPUT_LOST});
    return true;
  case WM_KEYDOWN: press_key(window, w, l); return true;
  case WM_KEYUP:
    if (window->parent) SendMessageW(window->parent, message, w, l);
    return true;
  case WM_CHAR: type_unit(window, (uint32_t)w); return true;
  }
  return false;
}

// [ui] REAPER and Live match keys against their shortcuts before they dispatch them, whoever has the focus. So while
// text is typed, our keys are taken as they leave the thread's queue.
static LRESULT CALLBACK intercept_key(int code, WPARAM removal, LPARAM l) {
  MSG *message = (MSG *)l;
  const bool is_key =
      code == HC_ACTION && removal == PM_REMOVE && (message->message == WM_KEYDOWN || message->message == WM_CHAR);
  if (!is_key || GetClassLongPtrW(message->hwnd, GCLP_WNDPROC) != (ULONG_PTR)truce_win32_procedure)
    return CallNextHookEx(NULL, code, removal, l);
  const MSG key = *message;
  message->message = WM_NULL;
  TranslateMessage(&key);
  DispatchMessageW(&key);
  return 0;
}

void truce_window_claim_keys(truce_window_t *window, bool claimed) {
  if (claimed == window->has_keys || !window->handle) return;
  window->has_keys = claimed;
  if (!window->parent) return;
  if (claimed) {
    window->key_hook = SetWindowsHookExW(WH_GETMESSAGE, intercept_key, NULL, GetCurrentThreadId());
    HWND earlier = SetFocus(window->handle);
    window->earlier_focus = earlier && earlier != window->handle ? earlier : window->parent;
  } else {
    if (window->key_hook) UnhookWindowsHookEx(window->key_hook);
    if (window->earlier_focus && GetFocus() == window->handle)
      SetFocus(IsWindow(window->earlier_focus) ? window->earlier_focus : window->parent);
  }
}
#endif
