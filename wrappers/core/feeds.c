// Carries what `process` publishes to the editor. The audio thread writes whenever it likes, and a reader that it
// overtook tries again on its next tick.
#include <stdlib.h>
#include <string.h>

#include "internal.h"

// All feeds lie in one array of words, each as its version, which is odd during a write, and then its floats.
static size_t start_of(uint32_t feed) {
  size_t start = 0;
  for (uint32_t i = 0; i < feed; i++) start += 1 + truce_plugin.feed_sizes[i];
  return start;
}

bool truce_start_feeds(truce_core_t *core) {
  truce_os_lock(&core->mutex);
  if (!core->feeds) {
    const size_t count = start_of(truce_plugin.feed_count) + 1;
    core->feeds = malloc(count * sizeof *core->feeds);
    // Written one by one, so that the audio thread is not the first to touch a page.
    for (size_t i = 0; core->feeds && i < count; i++) atomic_store_explicit(&core->feeds[i], 0, memory_order_relaxed);
  }
  const bool started = core->feeds;
  if (started) core->feed_readers++;
  truce_os_unlock(&core->mutex);
  return started;
}

void truce_stop_feeds(truce_core_t *core) { core->feed_readers--; }

void truce_publish_feeds(truce_core_t *core) {
  truce_vm_t *vm = &core->player.instance->vm;
  _Atomic uint32_t *version = core->feeds;
  for (uint32_t feed = 0; feed < truce_plugin.feed_count && !vm->fault; feed++) {
    const uint32_t size = truce_plugin.feed_sizes[feed], address = truce_dsp_take_feed(vm, feed);
    const uint8_t *floats = address && !vm->fault ? truce_vm_bytes(vm, address, size * sizeof(float)) : NULL;
    if (floats) {
      ++*version;
      for (uint32_t i = 0, word; i < size; i++) {
        memcpy(&word, floats + i * sizeof word, sizeof word);
        atomic_store_explicit(&version[1 + i], word, memory_order_release);
      }
      ++*version;
    }
    version += 1 + size;
  }
}

bool truce_read_feed(truce_core_t *core, uint32_t feed, uint32_t *seen, float *values) {
  const _Atomic uint32_t *version = core->feeds + start_of(feed);
  const uint32_t before = *version;
  if (before == *seen || before % 2) return false;
  for (uint32_t i = 0; i < truce_plugin.feed_sizes[feed]; i++) {
    const uint32_t word = atomic_load_explicit(&version[1 + i], memory_order_acquire);
    memcpy(&values[i], &word, sizeof word);
  }
  if (*version != before) return false;
  *seen = before;
  return true;
}
