// The vocabulary of translated code. Everything here is pure, so any thread may use it.
#pragma once

#include "dsp.h"

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef uint64_t u64;
typedef int8_t s8;
typedef int16_t s16;
typedef int32_t s32;
typedef int64_t s64;
typedef float f32;
typedef double f64;
typedef u64 v128 __attribute__((vector_size(16)));

// A raw_ type may be at any address and overlap anything.
#define DECLARE_RAW(type) typedef type raw_##type __attribute__((aligned(1), may_alias));
#define DECLARE_LANE(type, count) DECLARE_RAW(type) typedef type type##x##count __attribute__((vector_size(16)));
DECLARE_RAW(v128)
DECLARE_LANE(u8, 16)
DECLARE_LANE(s8, 16)
DECLARE_LANE(u16, 8)
DECLARE_LANE(s16, 8)
DECLARE_LANE(u32, 4)
DECLARE_LANE(s32, 4)
DECLARE_LANE(u64, 2)
DECLARE_LANE(s64, 2)
DECLARE_LANE(f32, 4)
DECLARE_LANE(f64, 2)

#define RAW(type, address) (*(raw_##type *)(mem + (address)))
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define NOINLINE __attribute__((noinline))
#define INLINE static inline __attribute__((always_inline, unused))
#define SPAN_FRAMES(frames) __builtin_elementwise_min((u32)(frames), (u32)TRUCE_MAX_FRAMES)

// Recursion may use this much of the calling thread's stack. Hosts give their threads 512 KB or more.
#define STACK_ALLOWANCE (128u << 10)
#define LIMIT_STACK (vm->stack_floor = (uintptr_t)__builtin_frame_address(0) - STACK_ALLOWANCE)
#ifdef __wasm__
// An engine keeps its own stack out of sight, so each call takes a little of the one that has addresses.
#define STACK_IS_EXHAUSTED ((uintptr_t)__builtin_alloca(64) < vm->stack_floor)
#else
#define STACK_IS_EXHAUSTED ((uintptr_t)__builtin_frame_address(0) < vm->stack_floor)
#endif

INLINE u64 u64_min(u64 a, u64 b) { return a < b ? a : b; }
INLINE v128 v128_pick(v128 mask, v128 yes, v128 no) { return (yes & mask) | (no & ~mask); }

#define DEFINE_BITS(real, whole)                                                                                       \
  INLINE whole real##_bits(real value) { return __builtin_bit_cast(whole, value); }                                    \
  INLINE real real##_from_bits(whole bits) { return __builtin_bit_cast(real, bits); }
DEFINE_BITS(f32, u32)
DEFINE_BITS(f64, u64)

// wasm's min and max pass a NaN on and put -0 below 0, as arm64's instructions do. x86's return their second operand in
// both cases, so the two orders are combined: OR keeps a NaN and a minus sign.
#ifdef __x86_64__
#define DEFINE_MIN_MAX(real, vector)                                                                                   \
  INLINE real real##_min(real a, real b) {                                                                             \
    return real##_from_bits(real##_bits(a < b ? a : b) | real##_bits(b < a ? b : a));                                  \
  }                                                                                                                    \
  INLINE real real##_max(real a, real b) { return -real##_min(-a, -b); }                                               \
  INLINE vector vector##_min(vector a, vector b) {                                                                     \
    return (vector)(v128_pick((v128)(a < b), (v128)a, (v128)b) | v128_pick((v128)(b < a), (v128)b, (v128)a));          \
  }                                                                                                                    \
  INLINE vector vector##_max(vector a, vector b) { return -vector##_min(-a, -b); }
#else
#define DEFINE_MIN_MAX(real, vector)                                                                                   \
  INLINE real real##_min(real a, real b) { return __builtin_elementwise_minimum(a, b); }                               \
  INLINE real real##_max(real a, real b) { return __builtin_elementwise_maximum(a, b); }                               \
  INLINE vector vector##_min(vector a, vector b) { return __builtin_elementwise_minimum(a, b); }                       \
  INLINE vector vector##_max(vector a, vector b) { return __builtin_elementwise_maximum(a, b); }
#endif
DEFINE_MIN_MAX(f32, f32x4)
DEFINE_MIN_MAX(f64, f64x2)

// Saturating conversions, in which NaN gives 0. A value in range costs one predictable branch.
#define DEFINE_CONVERSIONS(real, bits, half_range, absolute)                                                           \
  INLINE u##bits s##bits##_from_##real(real x) {                                                                       \
    if (__builtin_expect(absolute(x) < (real)half_range, 1)) return (u##bits)(s##bits)x;                               \
    return x > 0 ? (u##bits)INT##bits##_MAX : x < 0 ? (u##bits)INT##bits##_MIN : 0;                                    \
  }                                                                                                                    \
  INLINE u##bits u##bits##_from_##real(real x) {                                                                       \
    if (__builtin_expect(x >= 0 && x < 2 * (real)half_range, 1)) return (u##bits)x;                                    \
    return x > 0 ? UINT##bits##_MAX : 0;                                                                               \
  }
DEFINE_CONVERSIONS(f32, 32, 0x1p31, __builtin_fabsf)
DEFINE_CONVERSIONS(f64, 32, 0x1p31, __builtin_fabs)
DEFINE_CONVERSIONS(f32, 64, 0x1p63, __builtin_fabsf)
DEFINE_CONVERSIONS(f64, 64, 0x1p63, __builtin_fabs)
