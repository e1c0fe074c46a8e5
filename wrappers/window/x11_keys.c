// From a key code to what it types in the user's layout.
//
// The server's XKB extension is asked at each press, so a change of layout needs no tracking. libxkbcommon, which GTK
// and Qt bring, adds dead keys and the alphabets beyond Latin-1; numbers can be typed without it.
#ifdef __linux__
#include <stdlib.h>
#include <sys/uio.h>

#include "x11.h"

enum { XKB_USE_EXTENSION = 0, XKB_GET_MAP = 8, XKB_CORE_KEYBOARD = 0x100, XKB_KEY_TYPES = 1, XKB_KEY_SYMBOLS = 2 };
enum { EXTENSION_PRESENT_AT = 8, MAP_TYPE_COUNT_AT = 15, MAP_HEADER_BYTES = 40, LAYOUT_SHIFT = 13 };
enum { COMPOSE_NOTHING, COMPOSE_COMPOSING, COMPOSE_COMPOSED };
enum { FIRST_DEAD_KEY = 0xfe50, LAST_DEAD_KEY = 0xfe93, FUNCTION_KEYS = 0xff00 };

// Which modifiers choose which level of a key. If it `preserves`, four more bytes for each level follow the levels.
typedef struct {
  uint8_t modifiers, unused[4], level_count, preserves, padding;
  struct {
    uint8_t active, modifiers, level, unused[5];
  } levels[];
} key_type_t;

typedef struct {
  uint8_t types[4]; // by layout
  uint8_t layouts, width;
  uint16_t count;
  uint32_t symbols[];
} key_symbols_t;

#define XKB_FUNCTIONS(F)                                                                                               \
  F(uint32_t, keysym_to_utf32, uint32_t symbol)                                                                        \
  F(void *, context_new, int flags)                                                                                    \
  F(void, context_unref, void *)                                                                                       \
  F(void *, compose_table_new_from_locale, void *context, const char *locale, int flags)                               \
  F(void, compose_table_unref, void *)                                                                                 \
  F(void *, compose_state_new, void *table, int flags)                                                                 \
  F(void, compose_state_unref, void *)                                                                                 \
  F(int, compose_state_feed, void *, uint32_t symbol)                                                                  \
  F(int, compose_state_get_status, void *)                                                                             \
  F(uint32_t, compose_state_get_one_sym, void *)

typedef struct {
  XKB_FUNCTIONS(LIBRARY_POINTER)
} xkb_t;

static bool load_xkb(xkb_t *xkb) {
  return truce_load_library("libxkbcommon.so.0", "xkb_", XKB_FUNCTIONS(LIBRARY_NAME), xkb);
}

// libxcb fills in the first word. The caller frees the reply, which is null on a server without XKB.
static uint8_t *ask_xkb(x11_t *x11, uint8_t opcode, uint16_t *request, size_t size) {
  static xcb_extension_t extension = {"XKEYBOARD", 0};
  const uint8_t *about = XCB(x11, get_extension_data, &extension);
  if (!about || !about[EXTENSION_PRESENT_AT]) return NULL;
  struct iovec parts[3] = {[2] = {request, size}}; // the two before it are libxcb's to use
  const xcb_protocol_request_t kind = {1, &extension, opcode, false};
  return truce_x11_reply(x11, XCB(x11, send_request, XCB_REQUEST_CHECKED, parts + 2, &kind));
}

void truce_x11_start_keys(x11_t *x11) {
  uint16_t version[4] = {[2] = 1};
  free(ask_xkb(x11, XKB_USE_EXTENSION, version, sizeof version));
}

static const key_type_t *skip_types(const uint8_t *map, uint32_t count) {
  const key_type_t *type = (const key_type_t *)(map + MAP_HEADER_BYTES);
  while (count-- > 0)
    type = (const key_type_t *)((const uint8_t *)(type + 1) + type->level_count * (type->preserves ? 12 : 8));
  return type;
}

static uint32_t find_symbol(x11_t *x11, uint8_t code, uint16_t state) {
  // All the key types, and the symbols of one key.
  uint16_t request[14] = {[2] = XKB_CORE_KEYBOARD, XKB_KEY_TYPES, XKB_KEY_SYMBOLS, 0, code | 1 << 8};
  uint8_t *map = ask_xkb(x11, XKB_GET_MAP, request, sizeof request);
  if (!map) return 0;
  const key_symbols_t *key = (const key_symbols_t *)skip_types(map, map[MAP_TYPE_COUNT_AT]);
  uint32_t symbol = 0;
  if (key->count > 0) {
    const uint32_t layout = (uint32_t)(state >> LAYOUT_SHIFT & 3) % (key->count / key->width);
    const key_type_t *type = skip_types(map, key->types[layout]);
    uint32_t level = 0;
    for (uint32_t i = 0; i < type->level_count; i++)
      if (type->levels[i].active && type->levels[i].modifiers == (state & type->modifiers))
        level = type->levels[i].level;
    symbol = key->symbols[layout * key->width + level];
  }
  free(map);
  return symbol;
}

static void *start_dead_keys(const xkb_t *xkb) {
  void *context = xkb->context_new(1); // with no search path for layouts, which it does not need
  // The tables of other locales add little to this one, and the host's own locale is often plain "C".
  void *table = context ? xkb->compose_table_new_from_locale(context, "en_US.UTF-8", 0) : NULL;
  void *state = table ? xkb->compose_state_new(table, 0) : NULL;
  xkb->compose_table_unref(table);
  xkb->context_unref(context);
  return state;
}

void truce_x11_stop_keys(truce_window_t *window) {
  xkb_t xkb;
  if (window->dead_keys && load_xkb(&xkb)) xkb.compose_state_unref(window->dead_keys);
}

static uint32_t compose(truce_window_t *window, const xkb_t *xkb, uint32_t symbol) {
  if (!window->dead_keys && symbol >= FIRST_DEAD_KEY && symbol <= LAST_DEAD_KEY)
    window->dead_keys = start_dead_keys(xkb);
  if (!window->dead_keys || !xkb->compose_state_feed(window->dead_keys, symbol)) return symbol;
  const int status = xkb->compose_state_get_status(window->dead_keys);
  if (status == COMPOSE_COMPOSED) return xkb->compose_state_get_one_sym(window->dead_keys);
  return status == COMPOSE_COMPOSING ? 0 : symbol;
}

// By the low byte of its symbol.
static uint32_t function_key(uint8_t low) {
  enum { HOME = 0x50, KEYPAD_HOME = 0x95, KEYPAD_DELETE = 0x9f, KEYPAD_TIMES = 0xaa, KEYPAD_NINE = 0xb9 };
  enum { KEYPAD_ENTER = 0x8d, DELETE = 0xff };
  static const uint32_t moves[8] = {TRUCE_KEY_HOME,  TRUCE_KEY_LEFT, TRUCE_KEY_UP,
                                    TRUCE_KEY_RIGHT, TRUCE_KEY_DOWN, [7] = TRUCE_KEY_END};
  if (low >= HOME && low < HOME + 8) return moves[low - HOME];
  if (low >= KEYPAD_HOME && low < KEYPAD_HOME + 8) return moves[low - KEYPAD_HOME];
  if (low == DELETE || low == KEYPAD_DELETE) return TRUCE_KEY_DELETE;
  if (low == KEYPAD_ENTER || (low >= KEYPAD_TIMES && low <= KEYPAD_NINE)) return low & 0x7f;
  return low == TRUCE_KEY_BACKSPACE || low == TRUCE_KEY_TAB || low == TRUCE_KEY_ENTER || low == TRUCE_KEY_ESCAPE ? low
                                                                                                                 : 0;
}

uint32_t truce_x11_read_key(truce_window_t *window, const x11_event_t *event) {
  enum { SHIFTED_TAB = 0xfe20 };
  xkb_t xkb;
  const bool has_xkb = load_xkb(&xkb);
  uint32_t symbol = find_symbol(&window->x11, event->detail, event->state);
  if (has_xkb) symbol = compose(window, &xkb, symbol);
  if (symbol == SHIFTED_TAB) return TRUCE_KEY_TAB;
  if ((symbol & ~0xffu) == FUNCTION_KEYS) return function_key((uint8_t)symbol);
  return has_xkb ? xkb.keysym_to_utf32(symbol) : symbol <= 0xff ? symbol : 0;
}
#endif
