// Moves samples between the host's buffers and the plugin's. Audio thread, with flush-to-zero on.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  // Non-finite samples arrive as silence.
  void (*read)(void *plugin, const void *host, uint32_t frames);
  // Leaves silence in the plugin's buffer. Subnormal and non-finite samples arrive as silence; false if any was the
  // second kind.
  bool (*write)(void *host, void *plugin, uint32_t frames);
} truce_copier_t;

// [any thread] For a plugin that works in floats, and for one that works in doubles, which are "wide".
truce_copier_t truce_narrow_copier(bool host_is_wide);
truce_copier_t truce_wide_copier(bool host_is_wide);

// The tables name one of those, so that the linker drops the other.
extern truce_copier_t (*const truce_copier)(bool host_is_wide);
