// What a window of its own needs on macOS: the application, its menu and its events.
#ifdef __APPLE__
#include "cocoa.h"

enum { TITLED = 1, CLOSABLE = 2, MINIATURIZABLE = 4, RESIZABLE = 8, BUFFERED = 2, REGULAR_APP = 0 };

static id application(void) { return SEND(id, CLASS("NSApplication"), "sharedApplication"); }

static id string(const char *text) {
  id made = SEND1(id, CLASS("NSString"), "stringWithUTF8String:", const char *, text);
  return made ? made : SEND(id, CLASS("NSString"), "string");
}

static id temporary(const char *class_name) { return SEND(id, SEND(id, CLASS(class_name), "new"), "autorelease"); }

// Quit closes the window rather than ending the process, so that the app can save first.
static void launch(id app) {
  id bar = temporary("NSMenu"), heading = temporary("NSMenuItem"), menu = temporary("NSMenu");
  SENDER(id, id, selector_t, id)(menu, SELECTOR("addItemWithTitle:action:keyEquivalent:"), string("Quit"),
                                 SELECTOR("performClose:"), string("q"));
  SEND1(void, heading, "setSubmenu:", id, menu);
  SEND1(void, bar, "addItem:", id, heading);
  SEND1(void, app, "setMainMenu:", id, bar);
  SEND1(objc_bool_t, app, "setActivationPolicy:", long, REGULAR_APP);
  SEND(void, app, "finishLaunching");
  SEND1(void, app, "activateIgnoringOtherApps:", objc_bool_t, true);
}

// For Quit in the Dock, and logging out. AppKit's own handler would either end the process before the app has saved, or
// cancel the logout. The manager does not retain its handler.
static void handle_quit_event(id view) {
  enum { CORE_EVENTS = 0x61657674 /* aevt */, QUIT_APPLICATION = 0x71756974 /* quit */ };
  SENDER(void, id, selector_t, uint32_t, uint32_t)(SEND(id, CLASS("NSAppleEventManager"), "sharedAppleEventManager"),
                                                   SELECTOR("setEventHandler:andSelector:forEventClass:andEventID:"),
                                                   SEND(id, view, "retain"), SELECTOR("truceQuit:reply:"), CORE_EVENTS,
                                                   QUIT_APPLICATION);
}

id truce_cocoa_new_window(id view, const char *title) {
  id app = application();
  if (!SEND(id, app, "mainMenu")) launch(app);
  id window = SENDER(id, ns_rect_t, unsigned long, unsigned long, objc_bool_t)(
      SEND(id, CLASS("NSWindow"), "alloc"), SELECTOR("initWithContentRect:styleMask:backing:defer:"), bounds_of(view),
      TITLED | CLOSABLE | MINIATURIZABLE | RESIZABLE, BUFFERED, false);
  SEND1(void, window, "setReleasedWhenClosed:", objc_bool_t, false);
  SEND1(void, window, "setTitle:", id, string(title));
  SEND1(void, window, "setContentView:", id, view);
  SEND1(void, window, "setDelegate:", id, view);
  SEND1(objc_bool_t, window, "makeFirstResponder:", id, view);
  SEND(void, window, "center");
  handle_quit_event(view);
  return window;
}

void truce_cocoa_pump_events(void) {
  void *pool = truce_cocoa.objc.objc_autoreleasePoolPush();
  id app = application(), at_once = SEND(id, CLASS("NSDate"), "distantPast"), event;
  while ((event = SENDER(id, unsigned long long, id, id,
                         objc_bool_t)(app, SELECTOR("nextEventMatchingMask:untilDate:inMode:dequeue:"), ~0ull, at_once,
                                      truce_cocoa.default_mode, true)))
    SEND1(void, app, "sendEvent:", id, event);
  SEND(void, app, "updateWindows");
  truce_cocoa.objc.objc_autoreleasePoolPop(pool);
}
#endif
