// core/os.h inside WebAssembly. The memory is not shared, so the host makes one call at a time and nothing needs a
// lock. With no thread of its own, the core is serviced when the host answers CLAP's request for a callback.
#include <string.h>

#include "core/os.h"

#define PAGE_SIZE 65536u

void truce_os_mutex_init(truce_mutex_t *mutex) { (void)mutex; }
void truce_os_mutex_destroy(truce_mutex_t *mutex) { (void)mutex; }
void truce_os_lock(truce_mutex_t *mutex) { (void)mutex; }
void truce_os_unlock(truce_mutex_t *mutex) { (void)mutex; }

truce_ticker_t *truce_os_start_ticker(void (*tick)(void), uint32_t milliseconds) {
  (void)tick, (void)milliseconds;
  return NULL;
}

void truce_os_stop_ticker(truce_ticker_t *ticker) { (void)ticker; }

void truce_os_sleep_briefly(void) {}

// A module's memory never shrinks, so what is released waits here to be reserved again.
typedef struct region {
  struct region *next;
  size_t size;
} region_t;

static region_t *released;

// Engines give a page real memory only once it is touched, so this costs address space alone, as it does elsewhere.
void *truce_os_reserve(size_t size) {
  for (region_t **link = &released, *region; (region = *link); link = &region->next) {
    if (region->size != size) continue;
    *link = region->next;
    return region;
  }
  const size_t first_page = __builtin_wasm_memory_grow(0, (size + PAGE_SIZE - 1) / PAGE_SIZE);
  return first_page == SIZE_MAX ? NULL : (void *)(first_page * PAGE_SIZE);
}

bool truce_os_commit(void *start, size_t size) {
  memset(start, 0, size);
  return true;
}

void truce_os_release(void *start, size_t size) {
  region_t *region = start;
  *region = (region_t){released, size};
  released = region;
}
