// Keeps a shell of plugins/stamp.ts playing on another thread while builds come and go, and prints what it saw as JSON.
//
//   soak <shell> <id of gain> <reloads> <watched file> <build at level 0.5> <build at level 1>
#define _GNU_SOURCE
#include <dlfcn.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "host/host.h"
#include "host/json.h"
#include "host/system.h"

enum { FRAMES = 128, WARM_RELOADS = 10 };

static _Thread_local bool is_in_block;
static atomic_long live_allocations, locks, audio_offences;

// These take the place of the C library's, for the plugin too.
void *__libc_malloc(size_t size), *__libc_calloc(size_t count, size_t size), *__libc_realloc(void *old, size_t size);
void __libc_free(void *memory);
static void *counted(void *memory, long change) {
  audio_offences += is_in_block;
  live_allocations += change;
  return memory;
}
void *malloc(size_t size) { return counted(__libc_malloc(size), 1); }
void *calloc(size_t count, size_t size) { return counted(__libc_calloc(count, size), 1); }
void *realloc(void *old, size_t size) { return counted(__libc_realloc(old, size), !old); }
void free(void *memory) { __libc_free(counted(memory, -(memory != NULL))); }
int pthread_mutex_lock(pthread_mutex_t *mutex) {
  static int (*_Atomic real)(pthread_mutex_t *);
  if (!real) real = dlsym(RTLD_NEXT, "pthread_mutex_lock");
  audio_offences += is_in_block;
  locks++;
  return real(mutex);
}

static host_instance_t *instance;
static atomic_bool is_stopping;
static _Atomic float heard[2];
static float largest_step;

// In place, which is the harder case for a fade.
static void play(void *context) {
  (void)context;
  float left[FRAMES], right[FRAMES], last = NAN;
  void *channels[] = {left, right};
  for (; !is_stopping; host_sleep(0)) {
    for (int i = 0; i < FRAMES; i++) left[i] = right[i] = 1;
    host_prepare(instance,
                 &(host_block_t){.frames = FRAMES, .inputs = channels, .outputs = channels, .no_output_lists = true});
    is_in_block = true;
    host_process(instance);
    is_in_block = false;
    for (int i = 0; i < FRAMES; last = left[i++]) largest_step = fmaxf(largest_step, fabsf(left[i] - last));
    heard[0] = last;
    heard[1] = right[FRAMES - 1];
  }
}

// In mappings, of which every build has the same number.
static int loaded_builds(void) {
  FILE *file = fopen("/proc/self/maps", "r");
  int count = 0;
  for (char line[4352]; fgets(line, sizeof line, file);) count += strstr(line, ".logic-copies/") != NULL;
  fclose(file);
  return count;
}

#define AWAIT(condition)                                                                                               \
  for (int waited = 0; !(condition); host_sleep(1))                                                                    \
    if (++waited > 60000) exit(fprintf(stderr, "Waited in vain for %s\n", #condition) > 0);

int main(int count, char **arguments) {
  const char *error = "wrong arguments";
  host_library_t *library = count == 7 ? host_open(arguments[1], &error) : NULL;
  if (!library) return fprintf(stderr, "%s\n", error) > 0;
  instance = host_create(library, (host_options_t){0});
  host_set_param(instance, (uint32_t)atol(arguments[2]), 0.5);
  host_activate(instance, (host_setup_t){.sample_rate = 48000, .max_frames = FRAMES});
  host_thread_t *thread = host_start_thread(play, NULL);
  AWAIT(heard[0] == 0.5f);
  const int one_build = loaded_builds();

  long warm_allocations = 0;
  for (int reload = 1; reload <= atoi(arguments[3]); reload++) {
    host_stream_t build = {0};
    host_read_file(arguments[6 - reload % 2], &build);
    // Not by a rename, so the shell may well meet half of it.
    host_write_file(arguments[4], build.bytes, build.size);
    free(build.bytes);
    AWAIT(heard[0] == (reload % 2 ? 0.25f : 0.5f) && heard[1] == (float)reload / 1024);
    AWAIT(loaded_builds() == one_build);
    if (host_idle(instance).misbehaviour) return 1;
    if (reload == WARM_RELOADS) warm_allocations = live_allocations;
  }
  const long gained_allocations = live_allocations - warm_allocations;
  is_stopping = true;
  host_join_thread(thread);
  host_destroy(instance);
  host_close(library);

  json_begin_line();
  json_number("loads", heard[1] * 1024);
  json_number("largestStep", largest_step);
  json_number("audioOffences", (double)audio_offences);
  json_number("gainedAllocations", (double)gained_allocations);
  json_bool("seesThePlugin", one_build > 0 && locks > 0 && warm_allocations > live_allocations + 10);
  json_number("leftMapped", loaded_builds());
  json_end_line();
  return 0;
}
