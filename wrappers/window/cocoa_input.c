// The pointer, the keyboard and its focus.
#ifdef __APPLE__
#include "cocoa.h"

enum { SHIFT_HELD = 1 << 17, OPTION_HELD = 1 << 19, COMMAND_HELD = 1 << 20 };
enum { FIRST_FUNCTION_KEY = 0xf700, LAST_FUNCTION_KEY = 0xf8ff };
#define TRACKPAD_POINTS_PER_NOTCH 20.0

static bool deliver(id view, id event, truce_input_t input) {
  truce_window_t *window = truce_cocoa_window_of(view);
  if (!window) return false;
  const unsigned long held = SEND(unsigned long, event, "modifierFlags");
  // Option has done its work once it has chosen a character.
  const bool alt = (held & OPTION_HELD) && (input.kind != TRUCE_KEY || input.key >= TRUCE_KEY_LEFT);
  input.modifiers =
      (held & SHIFT_HELD ? TRUCE_SHIFT : 0) | (held & COMMAND_HELD ? TRUCE_COMMAND : 0) | (alt ? TRUCE_ALT : 0);
  input.milliseconds = (uint32_t)(uint64_t)(SEND(double, event, "timestamp") * 1000);
  input.x *= (float)window->scale;
  input.y *= (float)window->scale;
  return window->listener.input(window->listener.context, &input);
}

static void deliver_pointer(id view, id event, truce_input_kind_t kind, double amount) {
  const ns_point_t at = SENDER(ns_point_t, ns_point_t, id)(view, SELECTOR("convertPoint:fromView:"),
                                                           SEND(ns_point_t, event, "locationInWindow"), NULL);
  deliver(view, event, (truce_input_t){.kind = kind, .x = (float)at.x, .y = (float)at.y, .amount = (float)amount});
}

static void on_pointer(id view, selector_t name, id event) {
  const truce_input_kind_t kind = name == SELECTOR("mouseDown:")     ? TRUCE_POINTER_DOWN
                                  : name == SELECTOR("mouseUp:")     ? TRUCE_POINTER_UP
                                  : name == SELECTOR("mouseExited:") ? TRUCE_POINTER_LEAVE
                                                                     : TRUCE_POINTER_MOVE;
  truce_window_t *window = truce_cocoa_window_of(view);
  if (!window || (kind == TRUCE_POINTER_LEAVE && window->dragging)) return;
  // An alert that opens during a drag takes the release. With the button down, moves come as mouseDragged:.
  const bool lost = window->dragging && name == SELECTOR("mouseMoved:");
  if (lost || kind == TRUCE_POINTER_DOWN || kind == TRUCE_POINTER_UP) window->dragging = kind == TRUCE_POINTER_DOWN;
  deliver_pointer(view, event, lost ? TRUCE_INPUT_LOST : kind, 0);
}

static void on_wheel(id view, selector_t name, id event) {
  (void)name;
  double amount = SEND(double, event, "scrollingDeltaY");
  // With Shift, the system turns a wheel sideways.
  if (amount == 0 && (SEND(unsigned long, event, "modifierFlags") & SHIFT_HELD))
    amount = SEND(double, event, "scrollingDeltaX");
  if (SEND(objc_bool_t, event, "hasPreciseScrollingDeltas")) amount /= TRACKPAD_POINTS_PER_NOTCH;
  if (amount != 0) deliver_pointer(view, event, TRUCE_WHEEL, amount);
}

static uint32_t key_of(uint32_t character) {
  switch (character) {
  case 0x7f: return TRUCE_KEY_BACKSPACE;
  case 0x03: // on the keypad
  case '\r': return TRUCE_KEY_ENTER;
  case 0x19: // with Shift
  case '\t': return TRUCE_KEY_TAB;
  case 0x1b: return TRUCE_KEY_ESCAPE;
  case 0xf700: return TRUCE_KEY_UP;
  case 0xf701: return TRUCE_KEY_DOWN;
  case 0xf702: return TRUCE_KEY_LEFT;
  case 0xf703: return TRUCE_KEY_RIGHT;
  case 0xf728: return TRUCE_KEY_DELETE;
  case 0xf729: return TRUCE_KEY_HOME;
  case 0xf72b: return TRUCE_KEY_END;
  }
  return character < ' ' || (character >= FIRST_FUNCTION_KEY && character <= LAST_FUNCTION_KEY) ? 0 : character;
}

static uint32_t unit_at(id text, unsigned long index) {
  return SEND1(uint16_t, text, "characterAtIndex:", unsigned long, index);
}

static bool type(id view, id event) {
  id text = SEND(id, event, "characters");
  const unsigned long length = SEND(unsigned long, text, "length");
  bool used = length == 0; // a dead key
  for (unsigned long i = 0; i < length; i++) {
    uint32_t character = unit_at(text, i);
    if ((character & 0xfc00) == 0xd800 && i + 1 < length)
      character = 0x10000 + ((character & 0x3ff) << 10 | (unit_at(text, ++i) & 0x3ff));
    const uint32_t key = key_of(character);
    if (key && deliver(view, event, (truce_input_t){.kind = TRUCE_KEY, .key = key})) used = true;
  }
  return used;
}

static void on_key(id view, selector_t name, id event) {
  (void)name;
  if (!type(view, event)) SEND1(void, SEND(id, view, "nextResponder"), "keyDown:", id, event);
}

// Every view is offered a key before the host's menus are, whose shortcuts include plain letters and the space bar.
static objc_bool_t on_shortcut(id view, selector_t name, id event) {
  (void)name;
  truce_window_t *window = truce_cocoa_window_of(view);
  return window && window->has_keys && !window->own_window && type(view, event);
}

static objc_bool_t accepts_focus(id view, selector_t name) {
  (void)name;
  truce_window_t *window = truce_cocoa_window_of(view);
  return window && (window->has_keys || window->own_window);
}

static objc_bool_t on_focus_lost(id view, selector_t name) {
  (void)name;
  truce_window_t *window = truce_cocoa_window_of(view);
  if (!window || !window->has_keys) return true;
  window->has_keys = false;
  deliver(view, NULL, (truce_input_t){.kind = TRUCE_INPUT_LOST});
  return true;
}

const cocoa_method_t truce_cocoa_input_methods[] = {
    {"mouseDown:", on_pointer, "v@:@"},
    {"mouseDragged:", on_pointer, "v@:@"},
    {"mouseUp:", on_pointer, "v@:@"},
    {"mouseMoved:", on_pointer, "v@:@"},
    {"mouseExited:", on_pointer, "v@:@"},
    {"scrollWheel:", on_wheel, "v@:@"},
    {"keyDown:", on_key, "v@:@"},
    {"performKeyEquivalent:", on_shortcut, OBJC_BOOL "@:@"},
    {"acceptsFirstResponder", accepts_focus, OBJC_BOOL "@:"},
    {"resignFirstResponder", on_focus_lost, OBJC_BOOL "@:"},
    {0},
};

void truce_window_claim_keys(truce_window_t *window, bool claimed) {
  if (claimed == window->has_keys) return;
  window->has_keys = claimed;
  id shown_in = SEND(id, window->view, "window");
  if (window->own_window || (!claimed && SEND(id, shown_in, "firstResponder") != window->view)) return;
  if (claimed) SEND(void, shown_in, "makeKeyWindow");
  SEND1(objc_bool_t, shown_in, "makeFirstResponder:", id, claimed ? window->view : SEND(id, window->view, "superview"));
}
#endif
