#include "samples.h"

#include <string.h>

#include "cpu.h"
#include "dsp.h"

#define INLINE static inline __attribute__((always_inline))

static const volatile float opaque_one = 1;

// Copies everything, and then mends the rare buffer that needs it. x - x has bits set only when x is not finite.
#define DEFINE_COPY(name, to_t, from_t, bits_t)                                                                        \
  INLINE bool name(to_t *restrict to, from_t *restrict from, uint32_t frames, bool is_output) {                        \
    const to_t one = opaque_one;                                                                                       \
    bits_t suspect = 0;                                                                                                \
    _Pragma("clang loop interleave_count(2)") for (uint32_t i = 0; i < frames; i++) {                                  \
      const to_t sample = is_output ? TRUCE_FLUSHED((to_t)from[i], one) : (to_t)from[i];                               \
      suspect |= __builtin_bit_cast(bits_t, (to_t)(sample - sample));                                                  \
      to[i] = sample;                                                                                                  \
      if (is_output) from[i] = 0;                                                                                      \
    }                                                                                                                  \
    if (__builtin_expect(!suspect, 1)) return true;                                                                    \
    _Pragma("clang loop vectorize(disable) unroll(disable)") for (uint32_t i = 0; i < frames; i++) {                   \
      if (!__builtin_isfinite(to[i])) to[i] = 0;                                                                       \
    }                                                                                                                  \
    return false;                                                                                                      \
  }

DEFINE_COPY(float_from_float, float, float, uint32_t)
DEFINE_COPY(float_from_double, float, double, uint32_t)
DEFINE_COPY(double_from_float, double, float, uint64_t)
DEFINE_COPY(double_from_double, double, double, uint64_t)

#define DEFINE_COPIER(name, attributes, host_t, plugin_t)                                                              \
  attributes static void read_##name(void *plugin, const void *host, uint32_t frames) {                                \
    plugin_t##_from_##host_t(plugin, (host_t *)host, frames, false);                                                   \
  }                                                                                                                    \
  attributes static bool write_##name(void *host, void *plugin, uint32_t frames) {                                     \
    return host_t##_from_##plugin_t(host, plugin, frames, true);                                                       \
  }
#define COPIER(name)                                                                                                   \
  (truce_copier_t) { read_##name, write_##name }

DEFINE_COPIER(narrow, , float, float)
DEFINE_COPIER(widening, , float, double)
DEFINE_COPIER(narrowing, , double, float)
DEFINE_COPIER(wide, , double, double)
#ifdef __x86_64__
DEFINE_COPIER(narrow_avx2, __attribute__((target("avx2"))), float, float)
DEFINE_COPIER(widening_avx2, __attribute__((target("avx2"))), float, double)
#endif

#ifdef __x86_64__
#define BEST_COPIER(name) (truce_cpu_has_avx2() ? COPIER(name##_avx2) : COPIER(name))
#else
#define BEST_COPIER COPIER
#endif

truce_copier_t truce_narrow_copier(bool host_is_wide) { return host_is_wide ? COPIER(narrowing) : BEST_COPIER(narrow); }

truce_copier_t truce_wide_copier(bool host_is_wide) { return host_is_wide ? COPIER(wide) : BEST_COPIER(widening); }
