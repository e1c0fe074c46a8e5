#include "library.h"

#if defined(__linux__) || defined(__APPLE__)
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

bool truce_load_library(const char *file, const char *prefix, const char *names, void *table) {
  void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
  if (!library) return false;
  for (char *slot = table; *names; names += strlen(names) + 1, slot += sizeof(void *)) {
    char name[64];
    snprintf(name, sizeof name, "%s%s", prefix, names);
    void *function = dlsym(library, name);
    if (!function) return false;
    memcpy(slot, &function, sizeof function);
  }
  return true;
}
#endif
