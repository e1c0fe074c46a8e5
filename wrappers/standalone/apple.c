#ifdef __APPLE__

#include "apple.h"

#define FOUNDATION_FUNCTIONS(F)                                                                                        \
  F(const void *, CFStringCreateWithCString, const void *, const char *, uint32_t)                                     \
  F(uint8_t, CFStringGetCString, const void *, char *, long, uint32_t)                                                 \
  F(void, CFRelease, const void *)                                                                                     \
  F(int32_t, CFRunLoopRunInMode, const void *, double, uint8_t)
static struct {
  FOUNDATION_FUNCTIONS(LIBRARY_POINTER)
} foundation;

enum { UTF8 = 0x08000100 };

static const void *const *default_mode;

bool apple_bind(const char *framework, const char *names, void *table) {
  return system_bind(APPLE_FRAMEWORK("CoreFoundation"), FOUNDATION_FUNCTIONS(LIBRARY_NAME), &foundation) &&
         system_bind(APPLE_FRAMEWORK("CoreFoundation"), "kCFRunLoopDefaultMode\0", &default_mode) &&
         system_bind(framework, names, table);
}

const void *apple_string(const char *text) { return foundation.CFStringCreateWithCString(NULL, text, UTF8); }

void apple_take_string(const void *string, char text[DEVICE_TEXT]) {
  if (!string || !foundation.CFStringGetCString(string, text, DEVICE_TEXT, UTF8)) text[0] = 0;
  if (string) foundation.CFRelease(string);
}

void apple_pump(void) {
  if (default_mode) foundation.CFRunLoopRunInMode(*default_mode, 0, false);
}

#endif
