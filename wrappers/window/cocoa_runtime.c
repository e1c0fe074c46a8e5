// Loads the frameworks, and makes the view's class.
#ifdef __APPLE__
#define _DARWIN_C_SOURCE
#include <dlfcn.h>
#include <stdio.h>

#include "cocoa.h"

#define OBJC "/usr/lib/libobjc.A.dylib"
#define APP_KIT "/System/Library/Frameworks/AppKit.framework/AppKit"
#define CORE_GRAPHICS "/System/Library/Frameworks/CoreGraphics.framework/CoreGraphics"
#define OWNER "truceWindow"

// x64 returns a rectangle through memory, which takes a function of its own. arm64 returns it in registers.
#ifdef __x86_64__
#define SEND_FOR_RECT "objc_msgSend_stret"
#else
#define SEND_FOR_RECT "objc_msgSend"
#endif

cocoa_t truce_cocoa;
static id view_class;

static id find_constant(void *library, const char *name) {
  id *constant = dlsym(library, name);
  return constant ? *constant : NULL;
}

static void add_methods(id to, const cocoa_method_t *method) {
  for (; method->name; method++)
    truce_cocoa.objc.class_addMethod(to, SELECTOR(method->name), method->function, method->types);
}

// Classes share one namespace with every other plugin's, and AppKit may message a view after it has closed. So the
// binary stays loaded from here on, which also makes its address a name that no other can have.
static id make_class(void) {
  Dl_info binary;
  if (dladdr(&truce_cocoa, &binary)) dlopen(binary.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
  char name[48];
  snprintf(name, sizeof name, "TruceView_%p", (void *)&truce_cocoa);
  id made = truce_cocoa.objc.objc_allocateClassPair(CLASS("NSView"), name, 0);
  if (!made) return NULL;
  truce_cocoa.objc.class_addIvar(made, OWNER, sizeof(void *), 3, "^v");
  add_methods(made, truce_cocoa_view_methods);
  add_methods(made, truce_cocoa_input_methods);
  truce_cocoa.objc.objc_registerClassPair(made);
  return made;
}

bool truce_cocoa_load(void) {
  if (view_class) return true;
  void *app_kit = dlopen(APP_KIT, RTLD_LAZY);
  if (!app_kit || !truce_load_library(OBJC, "", OBJC_FUNCTIONS(LIBRARY_NAME), &truce_cocoa.objc) ||
      !truce_load_library(OBJC, "", SEND_FOR_RECT "\0", &truce_cocoa.send_for_rect) ||
      !truce_load_library(CORE_GRAPHICS, "CG", GRAPHICS_FUNCTIONS(LIBRARY_NAME), &truce_cocoa.graphics))
    return false;
  // A search in a library covers those that it depends on.
  truce_cocoa.common_modes = find_constant(app_kit, "NSRunLoopCommonModes");
  truce_cocoa.default_mode = find_constant(app_kit, "NSDefaultRunLoopMode");
  truce_cocoa.srgb = find_constant(app_kit, "kCGColorSpaceSRGB");
  if (truce_cocoa.common_modes && truce_cocoa.default_mode && truce_cocoa.srgb) view_class = make_class();
  return view_class != NULL;
}

id truce_cocoa_new_view(truce_window_t *window, ns_rect_t frame) {
  id view = SEND1(id, SEND(id, view_class, "alloc"), "initWithFrame:", ns_rect_t, frame);
  if (view) truce_cocoa.objc.object_setInstanceVariable(view, OWNER, window);
  return view;
}

truce_window_t *truce_cocoa_window_of(id view) {
  void *window = NULL;
  truce_cocoa.objc.object_getInstanceVariable(view, OWNER, &window);
  return window;
}

void truce_cocoa_disown(id view) { truce_cocoa.objc.object_setInstanceVariable(view, OWNER, NULL); }
#endif
