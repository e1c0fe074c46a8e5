#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE
#include "system.h"

#ifndef _WIN32

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

#include "core/text.h"

// Below a JACK server's usual priority and above every ordinary thread's.
enum { WORKER_PRIORITY = 9, WORKER_STACK = 2 << 20 };

static atomic_bool wants_quit;

static void note_quit(int signal) {
  (void)signal;
  wants_quit = true;
}

char **system_start(int *count, char **arguments) {
  (void)count;
  const struct sigaction quit = {.sa_handler = note_quit, .sa_flags = SA_RESTART};
  sigaction(SIGINT, &quit, NULL);
  sigaction(SIGTERM, &quit, NULL);
  // Under nohup it stays ignored.
  struct sigaction hang_up;
  sigaction(SIGHUP, NULL, &hang_up);
  if (hang_up.sa_handler != SIG_IGN) sigaction(SIGHUP, &quit, NULL);
  // A sound server that dies closes its socket.
  signal(SIGPIPE, SIG_IGN);
  return arguments;
}

bool system_wants_quit(void) { return wants_quit; }

void system_need_terminal(void) {}

void system_tell_failure(const char *line) { fprintf(stderr, "%s\n", line); }

bool system_variable(const char *name, char *value, size_t capacity) {
  const char *found = getenv(name);
  truce_copy_text(value, capacity, found ? found : "");
  return *value;
}

double system_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void system_sleep(uint32_t milliseconds) {
  nanosleep(&(struct timespec){.tv_sec = milliseconds / 1000, .tv_nsec = milliseconds % 1000 * 1000000L}, NULL);
}

static void *run_worker(void *argument) {
  worker_t *worker = argument;
  pthread_setschedparam(pthread_self(), SCHED_FIFO, &(struct sched_param){.sched_priority = WORKER_PRIORITY});
  worker->run(worker);
  return NULL;
}

bool system_start_worker(worker_t *worker, void (*run)(worker_t *worker)) {
  worker->run = run;
  worker->stopping = false;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, WORKER_STACK);
  pthread_t thread;
  const bool started = pthread_create(&thread, &attributes, run_worker, worker) == 0;
  pthread_attr_destroy(&attributes);
  worker->thread = started ? (uintptr_t)thread : 0;
  return started;
}

void system_stop_worker(worker_t *worker) {
  if (!worker->thread) return;
  worker->stopping = true;
  pthread_join((pthread_t)worker->thread, NULL);
  worker->thread = 0;
}

bool system_bind(const char *library, const char *names, void *table) {
  void **first = table;
  if (!*first && !truce_load_library(library, "", names, table)) *first = NULL;
  return *first;
}

#endif
