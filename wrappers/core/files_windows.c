#include "files_system.h"

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "utf.h"

typedef struct {
  wchar_t units[TRUCE_MAX_PATH + 2]; // with room for a pattern
  size_t length;
} wide_path_t;

// Empty, and so no file's name, when it does not fit.
static const wchar_t *widen(const char *path, wide_path_t *wide) {
  wide->length =
      truce_utf8_to_utf16(path, NULL) < TRUCE_MAX_PATH ? truce_utf8_to_utf16(path, (uint8_t *)wide->units) : 0;
  wide->units[wide->length] = 0;
  return wide->units;
}

static void list_drives(truce_listing_t *listing) {
  const DWORD drives = GetLogicalDrives();
  for (char letter = 'A'; letter <= 'Z'; letter++) {
    if (drives >> (letter - 'A') & 1) truce_add_entry(listing, (char[]){letter, ':', '\0'}, true);
  }
}

void truce_system_list(const char *path, truce_listing_t *listing) {
  if (!*path) {
    list_drives(listing);
    return;
  }
  wide_path_t pattern;
  if (!*widen(path, &pattern)) return;
  memcpy(pattern.units + pattern.length, L"\\*", sizeof L"\\*");
  WIN32_FIND_DATAW found;
  const HANDLE search = FindFirstFileW(pattern.units, &found);
  if (search == INVALID_HANDLE_VALUE) return;
  do {
    if (found.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN) continue;
    char name[3 * MAX_PATH + 1];
    truce_utf16_to_utf8((const uint8_t *)found.cFileName, (size_t)lstrlenW(found.cFileName), name, sizeof name);
    if (!truce_add_entry(listing, name, found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)) break;
  } while (FindNextFileW(search, &found));
  FindClose(search);
}

void truce_system_make_folder(const char *path) {
  wide_path_t wide;
  CreateDirectoryW(widen(path, &wide), NULL);
}

uint32_t truce_system_process_id(void) { return GetCurrentProcessId(); }

bool truce_system_replace(const char *path, const char *staged, const void *bytes, size_t size) {
  wide_path_t from, to;
  const HANDLE file = CreateFileW(widen(staged, &from), GENERIC_WRITE, 0, NULL, CREATE_ALWAYS, 0, NULL);
  if (file == INVALID_HANDLE_VALUE) return false;
  DWORD done = 0;
  const bool is_whole = WriteFile(file, bytes, (DWORD)size, &done, NULL) && done == size && FlushFileBuffers(file);
  const DWORD how = MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH;
  if (CloseHandle(file) && is_whole && MoveFileExW(from.units, widen(path, &to), how)) return true;
  DeleteFileW(from.units);
  return false;
}

bool truce_find_folder(truce_folder_t folder, char path[TRUCE_MAX_PATH]) {
  wchar_t wide[TRUCE_MAX_PATH / 3];
  const DWORD length =
      GetEnvironmentVariableW(folder == TRUCE_HOME_FOLDER ? L"USERPROFILE" : L"APPDATA", wide, ARRAYSIZE(wide));
  if (length == 0 || length >= ARRAYSIZE(wide)) return false;
  truce_utf16_to_utf8((const uint8_t *)wide, length, path, TRUCE_MAX_PATH);
  return true;
}

#endif
