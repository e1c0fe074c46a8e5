#define _DEFAULT_SOURCE
#include "internal.h"

#ifdef _WIN32
#include <windows.h>

#include "core/files.h"
#include "core/utf.h"

// With backslashes, which LoadLibrary asks for.
static const wchar_t *widen(const char *path, wchar_t wide[TRUCE_MAX_PATH]) {
  wide[truce_utf8_to_utf16(path, (uint8_t *)wide)] = 0;
  for (wchar_t *at = wide; *at; at++)
    if (*at == L'/') *at = L'\\';
  return wide;
}

void *shell_open_library(const char *path) { return LoadLibraryW(widen(path, (wchar_t[TRUCE_MAX_PATH]){0})); }
const void *shell_find_export(void *library, const char *name) { return (void *)GetProcAddress(library, name); }
void shell_close_library(void *library) { FreeLibrary(library); }
void shell_remove_file(const char *path) { DeleteFileW(widen(path, (wchar_t[TRUCE_MAX_PATH]){0})); }
uint32_t shell_process_id(void) { return GetCurrentProcessId(); }

#else
#include <dlfcn.h>
#include <unistd.h>

void *shell_open_library(const char *path) { return dlopen(path, RTLD_NOW | RTLD_LOCAL); }
const void *shell_find_export(void *library, const char *name) { return dlsym(library, name); }
void shell_close_library(void *library) { dlclose(library); }
void shell_remove_file(const char *path) { unlink(path); }
uint32_t shell_process_id(void) { return (uint32_t)getpid(); }
#endif
