// The part of the X11 protocol and of libxcb that a window needs.
//
// It is libxcb and not Xlib, because Xlib gives errors to one handler for the whole process, which belongs to the host
// and by default exits. Here an error is only an event on our own connection.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint32_t root, default_colormap, white_pixel, black_pixel, current_input_masks;
  uint16_t width_in_pixels, height_in_pixels, width_in_millimeters, height_in_millimeters;
  uint16_t min_installed_maps, max_installed_maps;
  uint32_t root_visual;
  uint8_t backing_stores, save_unders, root_depth, allowed_depths_len;
} xcb_screen_t; // its depths follow

typedef struct {
  uint8_t depth;
  uint16_t visuals_len;
  uint32_t unused;
} xcb_depth_t; // its visuals follow

typedef struct {
  uint32_t visual_id;
  uint8_t visual_class, bits_per_rgb_value;
  uint16_t colormap_entries;
  uint32_t masks[3]; // red, green, blue
  uint32_t unused;
} xcb_visualtype_t;

typedef struct {
  const xcb_screen_t *data;
  int rem, index;
} xcb_screen_iterator_t;

enum {
  XCB_KEY_PRESS = 2,
  XCB_KEY_RELEASE = 3,
  XCB_BUTTON_PRESS = 4,
  XCB_BUTTON_RELEASE = 5,
  XCB_MOTION_NOTIFY = 6,
  XCB_LEAVE_NOTIFY = 8,
  XCB_FOCUS_OUT = 10,
  XCB_DESTROY_NOTIFY = 17,
  XCB_CONFIGURE_NOTIFY = 22,
  XCB_CLIENT_MESSAGE = 33,
  X11_SENT_BY_A_CLIENT = 0x80,
};

enum {
  XCB_EVENT_MASK_KEY_PRESS = 0x1,
  XCB_EVENT_MASK_KEY_RELEASE = 0x2,
  XCB_EVENT_MASK_BUTTON_PRESS = 0x4,
  XCB_EVENT_MASK_BUTTON_RELEASE = 0x8,
  XCB_EVENT_MASK_LEAVE_WINDOW = 0x20,
  XCB_EVENT_MASK_POINTER_MOTION = 0x40,
  XCB_EVENT_MASK_STRUCTURE_NOTIFY = 0x20000,
  XCB_EVENT_MASK_FOCUS_CHANGE = 0x200000,
};

enum {
  XCB_CW_BACK_PIXMAP = 0x1,
  XCB_CW_BACK_PIXEL = 0x2,
  XCB_CW_BORDER_PIXEL = 0x8,
  XCB_CW_EVENT_MASK = 0x800,
  XCB_CW_COLORMAP = 0x2000,
};

enum { XCB_MOD_MASK_SHIFT = 0x1, XCB_MOD_MASK_CONTROL = 0x4, XCB_MOD_MASK_1 = 0x8, XCB_BUTTON_MASK_1 = 0x100 };
enum { XCB_CONFIG_WINDOW_WIDTH = 0x4, XCB_CONFIG_WINDOW_HEIGHT = 0x8 };
enum { XCB_ATOM_ATOM = 4, XCB_ATOM_RESOURCE_MANAGER = 23, XCB_ATOM_STRING = 31, XCB_ATOM_WM_NAME = 39 };
enum { XCB_VISUAL_CLASS_TRUE_COLOR = 4, XCB_WINDOW_CLASS_INPUT_OUTPUT = 1, XCB_IMAGE_FORMAT_Z_PIXMAP = 2 };
enum { XCB_INPUT_FOCUS_PARENT = 2, XCB_PROP_MODE_REPLACE = 0, XCB_CURRENT_TIME = 0 };
enum { XCB_REQUEST_CHECKED = 1 };

// Keys, buttons, motion and leaving share this layout.
typedef struct {
  uint8_t response_type, detail;
  uint16_t sequence;
  uint32_t time, root, event, child;
  int16_t root_x, root_y, event_x, event_y;
  uint16_t state;
  uint8_t same_screen;
} x11_event_t;

typedef struct {
  uint8_t response_type, format;
  uint16_t sequence;
  uint32_t window, type, data[5];
} xcb_client_message_event_t;

typedef struct {
  uint32_t header[2], root;
  int16_t x, y;
  uint16_t width, height;
} xcb_get_geometry_reply_t;

typedef struct {
  uint32_t header[2], root, child;
  int16_t root_x, root_y, win_x, win_y;
  uint16_t mask;
} xcb_query_pointer_reply_t;

typedef struct {
  uint32_t header[2], type, bytes_after, value_len, unused[3];
  char value[];
} xcb_get_property_reply_t;

typedef struct {
  const char *name;
  int global_id;
} xcb_extension_t;

typedef struct {
  size_t count;
  xcb_extension_t *ext;
  uint8_t opcode, isvoid;
} xcb_protocol_request_t;

// Each takes the connection first, but for the two that walk the screens. A request gives its sequence number.
#define XCB_FUNCTIONS(F)                                                                                               \
  F(void *, connect, const char *display, int *screen)                                                                 \
  F(void, disconnect, void *)                                                                                          \
  F(int, connection_has_error, void *)                                                                                 \
  F(const void *, get_setup, void *)                                                                                   \
  F(xcb_screen_iterator_t, setup_roots_iterator, const void *setup)                                                    \
  F(void, screen_next, xcb_screen_iterator_t *)                                                                        \
  F(uint32_t, generate_id, void *)                                                                                     \
  F(int, flush, void *)                                                                                                \
  F(x11_event_t *, poll_for_event, void *)                                                                             \
  F(void *, wait_for_reply, void *, unsigned request, void **error)                                                    \
  F(const uint8_t *, get_extension_data, void *, xcb_extension_t *)                                                    \
  F(unsigned, send_request, void *, int flags, void *parts, const xcb_protocol_request_t *)                            \
  F(unsigned, create_window, void *, uint8_t depth, uint32_t id, uint32_t parent, int16_t x, int16_t y,                \
    uint16_t width, uint16_t height, uint16_t border, uint16_t kind, uint32_t visual, uint32_t mask, const uint32_t *) \
  F(unsigned, destroy_window, void *, uint32_t window)                                                                 \
  F(unsigned, change_window_attributes, void *, uint32_t window, uint32_t mask, const uint32_t *)                      \
  F(unsigned, configure_window, void *, uint32_t window, uint16_t mask, const uint32_t *)                              \
  F(unsigned, map_window, void *, uint32_t window)                                                                     \
  F(unsigned, unmap_window, void *, uint32_t window)                                                                   \
  F(unsigned, get_geometry, void *, uint32_t window)                                                                   \
  F(unsigned, query_pointer, void *, uint32_t window)                                                                  \
  F(unsigned, intern_atom, void *, uint8_t only_if_exists, uint16_t length, const char *name)                          \
  F(unsigned, change_property, void *, uint8_t mode, uint32_t window, uint32_t name, uint32_t type, uint8_t bits,      \
    uint32_t count, const void *)                                                                                      \
  F(unsigned, get_property, void *, uint8_t remove, uint32_t window, uint32_t name, uint32_t type, uint32_t offset,    \
    uint32_t words)                                                                                                    \
  F(unsigned, send_event, void *, uint8_t propagate, uint32_t window, uint32_t mask, const x11_event_t *)              \
  F(unsigned, get_input_focus, void *)                                                                                 \
  F(unsigned, set_input_focus, void *, uint8_t revert_to, uint32_t window, uint32_t time)                              \
  F(unsigned, create_pixmap, void *, uint8_t depth, uint32_t id, uint32_t drawable, uint16_t width, uint16_t height)   \
  F(unsigned, free_pixmap, void *, uint32_t pixmap)                                                                    \
  F(unsigned, create_gc, void *, uint32_t id, uint32_t drawable, uint32_t mask, const uint32_t *)                      \
  F(unsigned, poly_fill_rectangle, void *, uint32_t drawable, uint32_t gc, uint32_t count, const uint16_t *)           \
  F(unsigned, put_image, void *, uint8_t format, uint32_t drawable, uint32_t gc, uint16_t width, uint16_t height,      \
    int16_t x, int16_t y, uint8_t left_pad, uint8_t depth, uint32_t size, const void *)                                \
  F(unsigned, clear_area, void *, uint8_t exposures, uint32_t window, int16_t x, int16_t y, uint16_t width,            \
    uint16_t height)
