// The little that the core needs from the operating system. None of it may be called on the audio thread.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
typedef struct {
  void *state;
} truce_mutex_t;
#define TRUCE_MUTEX_INIT {NULL}
#elif defined(__wasm__)
typedef char truce_mutex_t;
#define TRUCE_MUTEX_INIT 0
#else
#include <pthread.h>
typedef pthread_mutex_t truce_mutex_t;
#define TRUCE_MUTEX_INIT PTHREAD_MUTEX_INITIALIZER
#endif

void truce_os_mutex_init(truce_mutex_t *mutex);
void truce_os_mutex_destroy(truce_mutex_t *mutex);
void truce_os_lock(truce_mutex_t *mutex);
void truce_os_unlock(truce_mutex_t *mutex);

// Address space that cannot be touched until it is committed, and then reads as zeros. Null when there is none.
void *truce_os_reserve(size_t size);
bool truce_os_commit(void *start, size_t size);
void truce_os_release(void *start, size_t size);

// A thread that calls `tick` at an interval. Stopping waits for it to end, so that the library can be unloaded.
// Null where there are no threads.
typedef struct truce_ticker truce_ticker_t;
truce_ticker_t *truce_os_start_ticker(void (*tick)(void), uint32_t milliseconds);
void truce_os_stop_ticker(truce_ticker_t *ticker);

void truce_os_sleep_briefly(void);

// One line to stderr, and to the debugger on Windows, where a DAW has no stderr.
void truce_os_log(const char *line);

// Opens a regular file by its UTF-8 path, as a FILE. Null, with errno set, for anything else.
void *truce_os_open_file(const char *path, uint64_t *size);
