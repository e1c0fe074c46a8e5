#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE
#include "os.h"

#ifndef _WIN32

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

// WASI has the files of POSIX and little else. wrappers/wclap/ has the rest for it.
#ifndef __wasm__
#include <sys/mman.h>

void truce_os_mutex_init(truce_mutex_t *mutex) { pthread_mutex_init(mutex, NULL); }
void truce_os_mutex_destroy(truce_mutex_t *mutex) { pthread_mutex_destroy(mutex); }
void truce_os_lock(truce_mutex_t *mutex) { pthread_mutex_lock(mutex); }
void truce_os_unlock(truce_mutex_t *mutex) { pthread_mutex_unlock(mutex); }

void *truce_os_reserve(size_t size) {
  void *start = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  return start == MAP_FAILED ? NULL : start;
}

bool truce_os_commit(void *start, size_t size) { return mprotect(start, size, PROT_READ | PROT_WRITE) == 0; }

void truce_os_release(void *start, size_t size) { munmap(start, size); }

struct truce_ticker {
  void (*tick)(void);
  uint32_t milliseconds;
  pthread_t thread;
  pthread_mutex_t mutex;
  pthread_cond_t wake;
  bool stopping;
};

static void *run_ticker(void *argument) {
  truce_ticker_t *ticker = argument;
  pthread_mutex_lock(&ticker->mutex);
  while (!ticker->stopping) {
    struct timespec due;
    clock_gettime(CLOCK_REALTIME, &due);
    const long nanoseconds = due.tv_nsec + 1000000L * ticker->milliseconds;
    due.tv_sec += nanoseconds / 1000000000L;
    due.tv_nsec = nanoseconds % 1000000000L;
    if (pthread_cond_timedwait(&ticker->wake, &ticker->mutex, &due) == ETIMEDOUT) ticker->tick();
  }
  pthread_mutex_unlock(&ticker->mutex);
  return NULL;
}

static void free_ticker(truce_ticker_t *ticker) {
  pthread_cond_destroy(&ticker->wake);
  pthread_mutex_destroy(&ticker->mutex);
  free(ticker);
}

truce_ticker_t *truce_os_start_ticker(void (*tick)(void), uint32_t milliseconds) {
  truce_ticker_t *ticker = calloc(1, sizeof *ticker);
  if (!ticker) return NULL;
  ticker->tick = tick;
  ticker->milliseconds = milliseconds;
  pthread_mutex_init(&ticker->mutex, NULL);
  pthread_cond_init(&ticker->wake, NULL);
  if (pthread_create(&ticker->thread, NULL, run_ticker, ticker) == 0) return ticker;
  free_ticker(ticker);
  return NULL;
}

void truce_os_stop_ticker(truce_ticker_t *ticker) {
  pthread_mutex_lock(&ticker->mutex);
  ticker->stopping = true;
  pthread_cond_signal(&ticker->wake);
  pthread_mutex_unlock(&ticker->mutex);
  pthread_join(ticker->thread, NULL);
  free_ticker(ticker);
}

void truce_os_sleep_briefly(void) { nanosleep(&(struct timespec){.tv_nsec = 500000}, NULL); }
#endif

void truce_os_log(const char *line) { fprintf(stderr, "%s\n", line); }

void *truce_os_open_file(const char *path, uint64_t *size) {
  // Not blocking, because opening a pipe would otherwise wait for a writer.
  const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) return NULL;
  struct stat status;
  FILE *file = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? fdopen(descriptor, "rb") : NULL;
  if (!file) {
    close(descriptor);
    errno = EISDIR;
    return NULL;
  }
  *size = (uint64_t)status.st_size;
  return file;
}

#endif
