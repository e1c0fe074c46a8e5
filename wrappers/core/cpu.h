// The floating-point mode of the audio thread. Any thread may call these; they act on the caller's own.
#pragma once

#include <stdint.h>

#ifdef __x86_64__
// Flush to zero, denormals as zero, round to nearest, every exception masked. The low bits only record what happened.
#define TRUCE_AUDIO_FP_MODE 0x9fc0u
#define TRUCE_FP_MODE_BITS 0xffc0u

static inline uint64_t truce_get_fp_mode(void) { return __builtin_ia32_stmxcsr() & TRUCE_FP_MODE_BITS; }
static inline void truce_set_fp_mode(uint64_t mode) { __builtin_ia32_ldmxcsr((uint32_t)mode); }
#elif defined(__wasm__)
// There is one mode, and it keeps subnormals.
#define TRUCE_AUDIO_FP_MODE 0u

static inline uint64_t truce_get_fp_mode(void) { return TRUCE_AUDIO_FP_MODE; }
static inline void truce_set_fp_mode(uint64_t mode) { (void)mode; }
#else
// FPCR with only flush to zero set.
#define TRUCE_AUDIO_FP_MODE (1u << 24)

static inline uint64_t truce_get_fp_mode(void) {
  uint64_t mode;
  __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
  return mode;
}
static inline void truce_set_fp_mode(uint64_t mode) { __asm__ volatile("msr fpcr, %0" : : "r"(mode)); }
#endif

// Zero for a subnormal sample, in the audio mode. `one` is a 1 that the compiler cannot see through.
#ifdef __wasm__
#define TRUCE_FLUSHED(sample, one)                                                                                     \
  (__builtin_elementwise_abs(sample) < _Generic((one), float: __FLT_MIN__, double: __DBL_MIN__) ? 0 : (sample))
#else
#define TRUCE_FLUSHED(sample, one) ((sample) * (one))
#endif

// Returns the mode to go back to. Changing it is slow, and most hosts have set it already.
static inline uint64_t truce_enter_audio_fp_mode(void) {
  const uint64_t before = truce_get_fp_mode();
  if (before != TRUCE_AUDIO_FP_MODE) truce_set_fp_mode(TRUCE_AUDIO_FP_MODE);
  return before;
}

static inline void truce_leave_audio_fp_mode(uint64_t before) {
  if (before != TRUCE_AUDIO_FP_MODE) truce_set_fp_mode(before);
}
