// A Cocoa view, made through the Objective-C runtime so that no SDK is needed. Every function is [ui], which here is
// the main thread. Written from Apple's documentation, and not yet run on a Mac.
#pragma once

#include <stddef.h>

#include "library.h"
#include "window.h"

typedef void *id; // an object or a class
typedef const void *selector_t;
typedef signed char objc_bool_t; // a C bool on arm64, which is the same for 0 and 1

typedef struct {
  double x, y;
} ns_point_t;

typedef struct {
  double x, y, width, height;
} ns_rect_t;

#define OBJC_FUNCTIONS(F)                                                                                              \
  F(void, objc_msgSend, void)                                                                                          \
  F(id, objc_getClass, const char *name)                                                                               \
  F(id, objc_allocateClassPair, id superclass, const char *name, size_t extra_bytes)                                   \
  F(void, objc_registerClassPair, id)                                                                                  \
  F(void *, objc_autoreleasePoolPush, void)                                                                            \
  F(void, objc_autoreleasePoolPop, void *pool)                                                                         \
  F(selector_t, sel_registerName, const char *name)                                                                    \
  F(objc_bool_t, class_addMethod, id, selector_t, void *function, const char *types)                                   \
  F(objc_bool_t, class_addIvar, id, const char *name, size_t size, uint8_t log2_alignment, const char *type)           \
  F(void *, object_setInstanceVariable, id, const char *name, void *value)                                             \
  F(void *, object_getInstanceVariable, id, const char *name, void **value)

#define GRAPHICS_FUNCTIONS(F)                                                                                          \
  F(void *, ColorSpaceCreateWithName, id name)                                                                         \
  F(void, ColorSpaceRelease, void *)                                                                                   \
  F(void *, DataProviderCreateWithCFData, id data)                                                                     \
  F(void, DataProviderRelease, void *)                                                                                 \
  F(void *, ImageCreate, size_t width, size_t height, size_t channel_bits, size_t pixel_bits, size_t row_bytes,        \
    void *space, uint32_t layout, void *provider, const double *decode, bool interpolate, int32_t intent)              \
  F(void, ImageRelease, void *)                                                                                        \
  F(void, ContextSaveGState, void *)                                                                                   \
  F(void, ContextRestoreGState, void *)                                                                                \
  F(void, ContextTranslateCTM, void *, double x, double y)                                                             \
  F(void, ContextScaleCTM, void *, double x, double y)                                                                 \
  F(void, ContextDrawImage, void *, ns_rect_t, void *image)

typedef struct {
  struct {
    OBJC_FUNCTIONS(LIBRARY_POINTER)
  } objc;
  struct {
    GRAPHICS_FUNCTIONS(LIBRARY_POINTER)
  } graphics;
  void (*send_for_rect)(void);
  id common_modes, default_mode, srgb; // the frameworks' string constants
} cocoa_t;

extern cocoa_t truce_cocoa;

// A message must be sent through a pointer of the method's own type, so each argument is cast to the type it declares.
#define SELECTOR(name) truce_cocoa.objc.sel_registerName(name)
#define CLASS(name) truce_cocoa.objc.objc_getClass(name)
#define SENDER(result, ...) ((result (*)(id, selector_t __VA_OPT__(, ) __VA_ARGS__))truce_cocoa.objc.objc_msgSend)
#define SEND(result, object, name) SENDER(result)(object, SELECTOR(name))
#define SEND1(result, object, name, type, argument) SENDER(result, type)(object, SELECTOR(name), argument)

static inline ns_rect_t bounds_of(id view) {
  return ((ns_rect_t (*)(id, selector_t))truce_cocoa.send_for_rect)(view, SELECTOR("bounds"));
}

struct truce_window {
  truce_window_listener_t listener;
  id view, timer;
  id own_window; // null inside a parent
  bool close_requested;

  double scale; // pixels for each point
  uint32_t width, height;
  uint32_t *pixels;

  bool dragging, has_keys;
};

typedef struct {
  const char *name;
  void *function;
  const char *types;
} cocoa_method_t;

#ifdef __x86_64__
#define OBJC_BOOL "c"
#else
#define OBJC_BOOL "B"
#endif

// cocoa_runtime.c
// Loads the frameworks. False when they are missing.
bool truce_cocoa_load(void);
// A new view, retained, whose methods find `window`.
id truce_cocoa_new_view(truce_window_t *window, ns_rect_t frame);
// Null once the window has closed, which a view may outlive.
truce_window_t *truce_cocoa_window_of(id view);
void truce_cocoa_disown(id view);

// Each list ends with a null name.
extern const cocoa_method_t truce_cocoa_view_methods[], truce_cocoa_input_methods[];

// cocoa_app.c
// A window, retained, with the view as its content and its delegate.
id truce_cocoa_new_window(id view, const char *title);
void truce_cocoa_pump_events(void);
