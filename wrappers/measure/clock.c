#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE
#include "clock.h"

#define PAUSE_SECONDS 200e-6

#ifdef _WIN32
#include <windows.h>

double clock_seconds(void) {
  LARGE_INTEGER count, frequency;
  QueryPerformanceCounter(&count);
  QueryPerformanceFrequency(&frequency);
  return (double)count.QuadPart / (double)frequency.QuadPart;
}

// Sleep() may take 16 ms.
void clock_pause(void) {
  for (const double end = clock_seconds() + PAUSE_SECONDS; clock_seconds() < end;) SwitchToThread();
}

#else
#include <time.h>

double clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC_RAW, &now); // on macOS, the plain one counts whole microseconds
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void clock_pause(void) { nanosleep(&(struct timespec){.tv_nsec = (long)(PAUSE_SECONDS * 1e9)}, NULL); }
#endif
