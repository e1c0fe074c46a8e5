// The pixels live in a pixmap that is the window's background, so the server repaints what is exposed without us.
#ifdef __linux__
#include <stdlib.h>

#include "x11.h"

// Keeps an image within the longest request that every server takes.
enum { BAND_PIXELS = 60000 };

const xcb_visualtype_t *truce_x11_find_visual(const xcb_screen_t *screen) {
  const xcb_depth_t *depth = (const xcb_depth_t *)(screen + 1);
  for (int depths = screen->allowed_depths_len; depths > 0; depths--) {
    const xcb_visualtype_t *visual = (const xcb_visualtype_t *)(depth + 1);
    for (int visuals = depth->visuals_len; visuals > 0; visuals--, visual++)
      if (visual->visual_id == screen->root_visual)
        return visual->visual_class == XCB_VISUAL_CLASS_TRUE_COLOR && depth->depth > 8 ? visual : NULL;
    depth = (const xcb_depth_t *)visual;
  }
  return NULL;
}

void truce_x11_new_pixmap(truce_window_t *window) {
  x11_t *x11 = &window->x11;
  const uint16_t whole[] = {0, 0, (uint16_t)window->size.width, (uint16_t)window->size.height};
  if (window->pixmap) XCB(x11, free_pixmap, window->pixmap);
  window->pixmap = XCB(x11, generate_id);
  XCB(x11, create_pixmap, x11->screen->root_depth, window->pixmap, x11->screen->root, whole[2], whole[3]);
  XCB(x11, poly_fill_rectangle, window->pixmap, window->gc, 1, whole);
  window->right = 0;
}

static uint32_t convert(uint32_t pixel, const uint32_t masks[3]) {
  uint32_t converted = 0;
  for (int channel = 0; channel < 3; channel++) {
    const uint32_t repeated = (pixel >> (16 - 8 * channel) & 0xff) * 0x01010101u;
    converted |= repeated >> __builtin_clz(masks[channel]) & masks[channel];
  }
  return converted;
}

static void put_band(truce_window_t *window, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                     const uint32_t *pixels) {
  const uint8_t depth = window->x11.screen->root_depth;
  const uint32_t row_words = depth > 16 ? width : (width + 1) / 2;
  uint32_t *converted = NULL;
  if (window->visual->masks[0] != 0xff0000) {
    converted = calloc(row_words * height, sizeof *converted);
    if (!converted) return;
    const uint32_t halved = depth <= 16;
    for (uint32_t i = 0; i < width * height; i++) {
      const uint32_t column = i % width;
      converted[i / width * row_words + (column >> halved)] |= convert(pixels[i], window->visual->masks)
                                                               << 16 * (column & halved);
    }
  }
  XCB(&window->x11, put_image, XCB_IMAGE_FORMAT_Z_PIXMAP, window->pixmap, window->gc, (uint16_t)width, (uint16_t)height,
      (int16_t)x, (int16_t)y, 0, depth, row_words * height * 4, converted ? converted : pixels);
  free(converted);
}

void truce_window_put(truce_window_t *window, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                      const uint32_t *pixels) {
  if (width == 0 || height == 0) return;
  const bool first = window->right == 0;
  if (first || x < window->left) window->left = x;
  if (first || y < window->top) window->top = y;
  if (first || x + width > window->right) window->right = x + width;
  if (first || y + height > window->bottom) window->bottom = y + height;
  const uint32_t band = BAND_PIXELS / width;
  for (uint32_t row = 0; row < height; row += band)
    put_band(window, x, y + row, width, height - row < band ? height - row : band, pixels + row * width);
}

void truce_window_flush(truce_window_t *window) {
  if (window->right == 0) return;
  x11_t *x11 = &window->x11;
  // A server is allowed to have copied the background, so it is set again.
  XCB(x11, change_window_attributes, window->id, XCB_CW_BACK_PIXMAP, &window->pixmap);
  XCB(x11, clear_area, false, window->id, (int16_t)window->left, (int16_t)window->top,
      (uint16_t)(window->right - window->left), (uint16_t)(window->bottom - window->top));
  XCB(x11, flush);
  window->right = 0;
}
#endif
