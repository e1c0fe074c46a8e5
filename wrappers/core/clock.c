#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE
#include "clock.h"

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

uint64_t truce_milliseconds(void) { return GetTickCount64() + 1; }
#else
#include <time.h>

#if defined(__APPLE__)
#define COARSE_CLOCK CLOCK_UPTIME_RAW_APPROX
#elif defined(__linux__)
#define COARSE_CLOCK CLOCK_MONOTONIC_COARSE
#else
#define COARSE_CLOCK CLOCK_MONOTONIC
#endif

uint64_t truce_milliseconds(void) {
  struct timespec now;
  clock_gettime(COARSE_CLOCK, &now);
  return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000 + 1;
}
#endif
