// Puts the bug that ABUSE_PLANT names into a plugin, to show that a check can fail. The linker's --wrap routes the
// wrappers' calls through here.
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/core.h"

truce_status_t __real_truce_end_block(truce_core_t *core);

static const char *plant;
static void *volatile kept;
static volatile int number = INT_MAX;

// [main]
__attribute__((constructor)) static void choose(void) { plant = getenv("ABUSE_PLANT"); }

static bool is_planted(const char *bug) { return plant && strcmp(plant, bug) == 0; }

// [audio]
truce_status_t __wrap_truce_end_block(truce_core_t *core) {
  static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  if (is_planted("overrun")) ((volatile char *)core)[-1] = 0;
  if (is_planted("overflow")) number++;
  if (is_planted("leak")) kept = malloc(1);
  if (is_planted("race")) kept = core;
  if (is_planted("allocation")) free(kept = malloc(1));
  if (is_planted("lock")) pthread_mutex_lock(&mutex), pthread_mutex_unlock(&mutex);
  if (is_planted("system call")) getppid();
  return __real_truce_end_block(core);
}

uint8_t *__real_truce_save_state(truce_core_t *core, size_t *size);

// [main]
uint8_t *__wrap_truce_save_state(truce_core_t *core, size_t *size) {
  if (is_planted("race")) kept = NULL;
  return __real_truce_save_state(core, size);
}
