// What an app needs from the operating system, beyond core/os.h. All of it is [any thread but audio] unless it says
// otherwise. Text is UTF-8.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "window/library.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

// [main] Call it first. Gives the arguments, readies stdout and stderr, and starts listening for requests to quit.
char **system_start(int *count, char **arguments);
// Whether Ctrl+C, a termination signal or the closing of the terminal has been seen.
bool system_wants_quit(void);
// [main] For a run with no window: makes sure, where it can, that there is a terminal to read and to stop it from.
void system_need_terminal(void);
// [main] Prints why the app cannot run, and shows it in a box too where nobody would see the print.
void system_tell_failure(const char *line);

// False when the variable is unset or empty.
bool system_variable(const char *name, char *value, size_t capacity);

// From any start, and never backwards.
double system_seconds(void);
void system_sleep(uint32_t milliseconds);

// Starts as zeros. `run` returns soon after `stopping` is set.
typedef struct worker {
  void (*run)(struct worker *worker);
  atomic_bool stopping;
  uintptr_t thread;
} worker_t;

// The thread gets real-time priority where the system grants it.
bool system_start_worker(worker_t *worker, void (*run)(worker_t *worker));
// Waits for it. Harmless when it is not running.
void system_stop_worker(worker_t *worker);

// As truce_load_library, with no prefix, on every system. A table that is filled already is left as it is.
bool system_bind(const char *library, const char *names, void *table);
