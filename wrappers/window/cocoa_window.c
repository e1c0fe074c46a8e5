// A Cocoa view's life, its size and its pixels.
#ifdef __APPLE__
#include <stdlib.h>
#include <string.h>

#include "cocoa.h"

enum { FLEXIBLE_RIGHT = 4, FLEXIBLE_MIN_Y = 8, FLEXIBLE_MAX_Y = 32 };
enum { TRACK_ENTER_AND_EXIT = 0x1, TRACK_MOVES = 0x2, TRACK_ALWAYS = 0x80, TRACK_VISIBLE_RECT = 0x200 };
enum { SKIP_FIRST_CHANNEL = 6, LITTLE_ENDIAN_WORDS = 2 << 12 };
#define TICK_SECONDS (1.0 / 60)

// Follows the view's size, and the scale of the screen that it is on.
static void measure(truce_window_t *window) {
  id shown_in = SEND(id, window->view, "window");
  const double scale = shown_in ? SEND(double, shown_in, "backingScaleFactor") : window->scale;
  const ns_rect_t bounds = bounds_of(window->view);
  const uint32_t width = (uint32_t)(bounds.width * scale + 0.5), height = (uint32_t)(bounds.height * scale + 0.5);
  window->scale = scale;
  if (width == 0 || height == 0 || (width == window->width && height == window->height)) return;
  uint32_t *pixels = calloc((size_t)width * height, sizeof *pixels);
  if (!pixels) return;
  free(window->pixels);
  window->pixels = pixels;
  window->width = width;
  window->height = height;
  window->listener.resized(window->listener.context, width, height);
}

static void tick(id view, selector_t name, id timer) {
  (void)name, (void)timer;
  truce_window_t *window = truce_cocoa_window_of(view);
  if (!window) return;
  measure(window);
  window->listener.tick(window->listener.context);
}

// The image gets a copy of its rows, since the system may draw it after they have changed or gone.
static void *new_image(const uint32_t *pixels, size_t width, size_t height) {
  id data = SENDER(id, const void *, unsigned long)(
      SEND(id, CLASS("NSData"), "alloc"), SELECTOR("initWithBytes:length:"), pixels, width * height * sizeof *pixels);
  void *provider = truce_cocoa.graphics.DataProviderCreateWithCFData(data);
  void *space = truce_cocoa.graphics.ColorSpaceCreateWithName(truce_cocoa.srgb);
  void *image = truce_cocoa.graphics.ImageCreate(width, height, 8, 32, width * sizeof *pixels, space,
                                                 SKIP_FIRST_CHANNEL | LITTLE_ENDIAN_WORDS, provider, NULL, false, 0);
  truce_cocoa.graphics.ColorSpaceRelease(space);
  truce_cocoa.graphics.DataProviderRelease(provider);
  SEND(void, data, "release");
  return image;
}

static void draw(id view, selector_t name, ns_rect_t dirty) {
  (void)name;
  truce_window_t *window = truce_cocoa_window_of(view);
  void *context = SEND(void *, SEND(id, CLASS("NSGraphicsContext"), "currentContext"), "CGContext");
  if (!window || !context) return;
  const double scale = window->scale, end = (dirty.y + dirty.height) * scale + 1;
  const uint32_t top = dirty.y > 0 ? (uint32_t)(dirty.y * scale) : 0;
  const uint32_t bottom = end >= window->height ? window->height : end > 0 ? (uint32_t)end : 0;
  if (top >= bottom) return;
  void *image = new_image(window->pixels + (size_t)top * window->width, window->width, bottom - top);
  // An image is drawn from the bottom up, whichever way the view counts.
  truce_cocoa.graphics.ContextSaveGState(context);
  truce_cocoa.graphics.ContextTranslateCTM(context, 0, bottom / scale);
  truce_cocoa.graphics.ContextScaleCTM(context, 1 / scale, -1 / scale);
  if (image) truce_cocoa.graphics.ContextDrawImage(context, (ns_rect_t){0, 0, window->width, bottom - top}, image);
  truce_cocoa.graphics.ContextRestoreGState(context);
  truce_cocoa.graphics.ImageRelease(image);
}

static objc_bool_t yes(void) { return true; }

static objc_bool_t should_close(id view, selector_t name, id sender) {
  (void)name, (void)sender;
  truce_window_t *window = truce_cocoa_window_of(view);
  if (window) window->close_requested = true;
  return false;
}

static void quit(id view, selector_t name, id event, id reply) {
  (void)reply;
  should_close(view, name, event);
}

const cocoa_method_t truce_cocoa_view_methods[] = {
    {"isFlipped", yes, OBJC_BOOL "@:"},
    {"isOpaque", yes, OBJC_BOOL "@:"},
    {"acceptsFirstMouse:", yes, OBJC_BOOL "@:@"},
    {"drawRect:", draw, "v@:{CGRect={CGPoint=dd}{CGSize=dd}}"},
    {"truceTick:", tick, "v@:@"},
    {"windowShouldClose:", should_close, OBJC_BOOL "@:@"},
    {"truceQuit:reply:", quit, "v@:@@"},
    {0},
};

// A parent counts from its bottom unless it is flipped, and REAPER's is taller than the view. It stays at the top.
static void place(id view, double width, double height) {
  id parent = SEND(id, view, "superview");
  const bool from_top = !parent || SEND(objc_bool_t, parent, "isFlipped");
  const ns_rect_t frame = {0, from_top ? 0 : bounds_of(parent).height - height, width, height};
  SEND1(void, view, "setAutoresizingMask:", unsigned long,
        FLEXIBLE_RIGHT | (from_top ? FLEXIBLE_MAX_Y : FLEXIBLE_MIN_Y));
  SEND1(void, view, "setFrame:", ns_rect_t, frame);
}

void truce_window_set_size(truce_window_t *window, uint32_t width, uint32_t height) {
  if (window->own_window)
    SEND1(void, window->own_window, "setContentSize:", ns_point_t, ((ns_point_t){width, height}));
  else
    place(window->view, width, height);
  measure(window);
}

static void track_pointer(id view) {
  id area = SENDER(id, ns_rect_t, unsigned long, id, id)(
      SEND(id, CLASS("NSTrackingArea"), "alloc"), SELECTOR("initWithRect:options:owner:userInfo:"), (ns_rect_t){0},
      TRACK_ENTER_AND_EXIT | TRACK_MOVES | TRACK_ALWAYS | TRACK_VISIBLE_RECT, view, NULL);
  SEND1(void, view, "addTrackingArea:", id, area);
  SEND(void, area, "release");
}

// In the common modes, it goes on while a menu is open or a window is dragged. The run loop keeps it until it stops.
static id start_timer(id view) {
  id timer = SENDER(id, double, id, selector_t, id,
                    objc_bool_t)(CLASS("NSTimer"), SELECTOR("timerWithTimeInterval:target:selector:userInfo:repeats:"),
                                 TICK_SECONDS, view, SELECTOR("truceTick:"), NULL, true);
  SENDER(void, id, id)(SEND(id, CLASS("NSRunLoop"), "mainRunLoop"), SELECTOR("addTimer:forMode:"), timer,
                       truce_cocoa.common_modes);
  return timer;
}

truce_window_t *truce_window_open(uintptr_t parent, const char *title, uint32_t width, uint32_t height,
                                  const truce_window_listener_t *listener) {
  truce_window_t *window = truce_cocoa_load() ? calloc(1, sizeof *window) : NULL;
  if (!window) return NULL;
  void *pool = truce_cocoa.objc.objc_autoreleasePoolPush();
  window->listener = *listener;
  window->scale = 1;
  window->view = truce_cocoa_new_view(window, (ns_rect_t){0, 0, width, height});
  if (window->view) {
    if (parent)
      SEND1(void, (id)parent, "addSubview:", id, window->view);
    else
      window->own_window = truce_cocoa_new_window(window->view, title);
    track_pointer(window->view);
    window->timer = start_timer(window->view);
    truce_window_set_size(window, width, height);
    truce_window_set_visible(window, true);
  } else {
    free(window);
    window = NULL;
  }
  truce_cocoa.objc.objc_autoreleasePoolPop(pool);
  return window;
}

void truce_window_close(truce_window_t *window) {
  void *pool = truce_cocoa.objc.objc_autoreleasePoolPush();
  truce_cocoa_disown(window->view);
  truce_window_claim_keys(window, false);
  SEND(void, window->timer, "invalidate");
  if (window->own_window) {
    SEND1(void, window->own_window, "setDelegate:", id, NULL);
    SEND(void, window->own_window, "close");
    SEND(void, window->own_window, "release");
  } else {
    SEND(void, window->view, "removeFromSuperview");
  }
  truce_cocoa.objc.objc_autoreleasePoolPop(pool);
  // It may be in the middle of an event.
  SEND(id, window->view, "autorelease");
  free(window->pixels);
  free(window);
}

uintptr_t truce_window_handle(const truce_window_t *window) { return (uintptr_t)window->view; }

void truce_window_set_visible(truce_window_t *window, bool visible) {
  if (window->own_window)
    SEND1(void, window->own_window, visible ? "makeKeyAndOrderFront:" : "orderOut:", id, NULL);
  else
    SEND1(void, window->view, "setHidden:", objc_bool_t, !visible);
}

bool truce_window_poll(truce_window_t *window) {
  if (window->own_window) truce_cocoa_pump_events();
  return !window->close_requested;
}

void truce_window_put(truce_window_t *window, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                      const uint32_t *pixels) {
  if (x + width > window->width || y + height > window->height) return;
  for (size_t row = 0; row < height; row++)
    memcpy(window->pixels + (y + row) * window->width + x, pixels + row * width, width * sizeof *pixels);
  const double scale = window->scale;
  const ns_rect_t dirty = {x / scale, y / scale, width / scale, height / scale};
  SEND1(void, window->view, "setNeedsDisplayInRect:", ns_rect_t, dirty);
}

// AppKit draws what was marked at the end of this pass of the run loop.
void truce_window_flush(truce_window_t *window) { (void)window; }

double truce_window_system_scale(void) { return 1; }
#endif
