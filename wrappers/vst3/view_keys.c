// Keys that the host passes to a view.
#include "view.h"

static uint32_t key_of(vst3_char_t character, int16_t code) {
  switch (code) {
  case VST3_KEY_BACK: return TRUCE_KEY_BACKSPACE;
  case VST3_KEY_TAB: return TRUCE_KEY_TAB;
  case VST3_KEY_RETURN:
  case VST3_KEY_ENTER: return TRUCE_KEY_ENTER;
  case VST3_KEY_ESCAPE: return TRUCE_KEY_ESCAPE;
  case VST3_KEY_SPACE: return ' ';
  case VST3_KEY_END: return TRUCE_KEY_END;
  case VST3_KEY_HOME: return TRUCE_KEY_HOME;
  case VST3_KEY_LEFT: return TRUCE_KEY_LEFT;
  case VST3_KEY_UP: return TRUCE_KEY_UP;
  case VST3_KEY_RIGHT: return TRUCE_KEY_RIGHT;
  case VST3_KEY_DOWN: return TRUCE_KEY_DOWN;
  case VST3_KEY_DELETE: return TRUCE_KEY_DELETE;
  }
  if (code >= VST3_KEY_NUMPAD0 && code <= VST3_KEY_DIVIDE) return (uint32_t)"0123456789*+,-./"[code - VST3_KEY_NUMPAD0];
  const bool half_a_character = (character & 0xf800) == 0xd800;
  return half_a_character ? 0 : character;
}

bool truce_vst3_press_key(truce_editor_t *editor, vst3_char_t character, int16_t code, int16_t modifiers) {
  const uint32_t held = (modifiers & VST3_MODIFIER_SHIFT ? TRUCE_SHIFT : 0) |
                        (modifiers & VST3_MODIFIER_COMMAND ? TRUCE_COMMAND : 0) |
                        (modifiers & VST3_MODIFIER_ALT ? TRUCE_ALT : 0);
  uint32_t key = key_of(character, code);
  // Some hosts send the letter on the key, and leave Shift to us.
  if (held == TRUCE_SHIFT && key >= 'a' && key <= 'z') key += 'A' - 'a';
  return key != 0 && truce_editor_key(editor, key, held);
}
