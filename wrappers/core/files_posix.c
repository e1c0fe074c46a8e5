#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE
#include "files_system.h"

#ifndef _WIN32

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

void truce_system_list(const char *path, truce_listing_t *listing) {
  DIR *folder = opendir(path);
  if (!folder) return;
  for (const struct dirent *entry; (entry = readdir(folder));) {
    // Asking about an entry waits for its disk, which may be a dead network mount.
    struct stat status = {.st_mode = entry->d_type == DT_DIR ? S_IFDIR : S_IFREG};
    const bool is_unknown = entry->d_name[0] != '.' && (entry->d_type == DT_LNK || entry->d_type == DT_UNKNOWN);
    if (is_unknown && fstatat(dirfd(folder), entry->d_name, &status, 0) != 0) continue;
    if (!truce_add_entry(listing, entry->d_name, S_ISDIR(status.st_mode))) break;
  }
  closedir(folder);
}

void truce_system_make_folder(const char *path) { mkdir(path, 0777); }

uint32_t truce_system_process_id(void) {
#ifdef __wasi__
  return 0;
#else
  return (uint32_t)getpid();
#endif
}

bool truce_system_replace(const char *path, const char *staged, const void *bytes, size_t size) {
  const int file = open(staged, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file < 0) return false;
  size_t done = 0;
  for (ssize_t count; done < size && (count = write(file, (const char *)bytes + done, size - done)) > 0;) done += count;
  const bool is_whole = done == size && fsync(file) == 0;
  if (close(file) == 0 && is_whole && rename(staged, path) == 0) return true;
  unlink(staged);
  return false;
}

bool truce_find_folder(truce_folder_t folder, char path[TRUCE_MAX_PATH]) {
  const char *base = getenv("HOME"), *rest = "";
  if (folder == TRUCE_DATA_FOLDER) {
#ifdef __APPLE__
    rest = "/Library";
#else
    const char *chosen = getenv("XDG_DATA_HOME");
    if (chosen && chosen[0] == '/')
      base = chosen;
    else
      rest = "/.local/share";
#endif
  }
  return base && *base && snprintf(path, TRUCE_MAX_PATH, "%s%s", base, rest) < TRUCE_MAX_PATH;
}

#endif
