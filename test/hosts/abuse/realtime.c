// Ends the program when a watched thread allocates, locks or makes a system call. The program exports these functions,
// so a plugin gets them in place of the C library's; the kernel's syscall user dispatch catches the rest.
//
// The host's own code is compiled with each of `HOST_CALLS` in builds.ts renamed to its unwatched_ form. Any thread.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>

#include "common.h"

// The kernel reads it at each system call of the thread.
static _Thread_local volatile char selector = SYSCALL_DISPATCH_FILTER_ALLOW;

void stop_watching(void) { selector = SYSCALL_DISPATCH_FILTER_ALLOW; }

static void check(const char *call) {
  if (selector == SYSCALL_DISPATCH_FILTER_ALLOW) return;
  stop_watching();
  fprintf(stderr, "FAILED: the audio thread called %s\n", call);
  abort();
}

static void on_system_call(int signal, siginfo_t *info, void *context) {
  (void)signal, (void)context;
  char call[32];
  snprintf(call, sizeof call, "system call %d", info->si_syscall);
  check(call);
}

void start_watching(void) {
  static _Thread_local bool is_ready;
  if (!is_ready) {
    sigaction(SIGSYS, &(struct sigaction){.sa_sigaction = on_system_call, .sa_flags = SA_SIGINFO}, NULL);
    is_ready = prctl(PR_SET_SYSCALL_USER_DISPATCH, PR_SYS_DISPATCH_ON, 0, 0, &selector) == 0;
    if (!is_ready) fail("this kernel has no syscall user dispatch, which came with Linux 5.11");
  }
  selector = SYSCALL_DISPATCH_FILTER_BLOCK;
}

// dlsym may allocate, so these go to glibc's other names for them.
#define WATCH_HEAP(type, name, parameters, ...)                                                                        \
  type __libc_##name parameters;                                                                                       \
  type name parameters {                                                                                               \
    check(#name);                                                                                                      \
    return __libc_##name(__VA_ARGS__);                                                                                 \
  }
WATCH_HEAP(void *, malloc, (size_t size), size)
WATCH_HEAP(void *, calloc, (size_t count, size_t size), count, size)
WATCH_HEAP(void *, realloc, (void *memory, size_t size), memory, size)
WATCH_HEAP(void, free, (void *memory), memory)

#define WATCH(type, name, parameters, ...)                                                                             \
  type name parameters {                                                                                               \
    check(#name);                                                                                                      \
    return ((type(*) parameters)dlsym(RTLD_NEXT, #name))(__VA_ARGS__);                                                 \
  }
WATCH(void *, aligned_alloc, (size_t alignment, size_t size), alignment, size)
WATCH(int, posix_memalign, (void **memory, size_t alignment, size_t size), memory, alignment, size)
WATCH(int, pthread_mutex_lock, (pthread_mutex_t * mutex), mutex)
WATCH(int, pthread_mutex_trylock, (pthread_mutex_t * mutex), mutex)
WATCH(int, pthread_rwlock_rdlock, (pthread_rwlock_t * lock), lock)
WATCH(int, pthread_rwlock_wrlock, (pthread_rwlock_t * lock), lock)
WATCH(int, pthread_spin_lock, (pthread_spinlock_t * lock), lock)
WATCH(int, sem_wait, (sem_t * semaphore), semaphore)

#define UNWATCHED(type, name, parameters, ...)                                                                         \
  type unwatched_##name parameters {                                                                                   \
    const char before = selector;                                                                                      \
    stop_watching();                                                                                                   \
    type result = name(__VA_ARGS__);                                                                                   \
    selector = before;                                                                                                 \
    return result;                                                                                                     \
  }
UNWATCHED(void *, calloc, (size_t count, size_t size), count, size)
UNWATCHED(void *, realloc, (void *memory, size_t size), memory, size)
UNWATCHED(int, nanosleep, (const struct timespec *time, struct timespec *left), time, left)
