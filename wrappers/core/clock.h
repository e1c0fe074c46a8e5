#pragma once

#include <stdint.h>

// [any thread] Coarse, above zero and never going back. It reads memory that the kernel shares, with no system call.
uint64_t truce_milliseconds(void);
