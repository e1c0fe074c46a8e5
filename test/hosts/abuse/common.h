// What daw.c and app.c share.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { FIRST_STATE_ARGUMENT = 5, MOST_EXTRA_SECONDS = 120 };

// The notes that make plugins/victim.ts fail.
enum { FAULT_NOTE = 127, NAN_NOTE = 126 };

// Relaxed, since an order between the host's threads would hide the plugin's races.
#define PEEK(atomic) atomic_load_explicit(&(atomic), memory_order_relaxed)
#define POKE(atomic, value) atomic_store_explicit(&(atomic), value, memory_order_relaxed)

// [any thread] Each thread has dice of its own.
void seed_dice(uint64_t seed);
uint32_t roll(uint32_t sides);
static inline bool one_in(uint32_t chances) { return roll(chances) == 0; }
static inline double roll_share(void) { return roll(1001) / 1000.0; }
#define ANY_OF(list) (list)[roll(sizeof(list) / sizeof *(list))]

// [any thread]
_Noreturn void fail(const char *problem);

// [audio] From a start to its stop, realtime.c ends the program at an allocation, a lock or a system call.
#ifdef WATCHES_REALTIME
void start_watching(void);
void stop_watching(void);
#else
#define WATCHES_REALTIME false
static inline void start_watching(void) {}
static inline void stop_watching(void) {}
#endif
