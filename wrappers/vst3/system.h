// The little that the wrapper asks of the OS.
#pragma once

#include <stdint.h>

// [any thread]
uintptr_t truce_vst3_thread_id(void);
