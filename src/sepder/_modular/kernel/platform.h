/* What differs between compilers. */
#ifndef SEPDER_PLATFORM_H
#define SEPDER_PLATFORM_H

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    defined(_M_FP_FAST)
#error "sepder relies on exact IEEE rounding: build without -ffast-math and -Ofast"
#endif

#include "../../_runtime/targets.h"

#ifdef _MSC_VER
#include <intrin.h>
#define INLINE static __forceinline
#define NOINLINE static __declspec(noinline)
#define UNROLLED
#define FENCE() ((void)0)
#define OPAQUE(pointer) ((void)0)
#ifdef SEPDER_X86
#define PREFETCH(address) _mm_prefetch((const char *)(address), _MM_HINT_T1)
#else
#define PREFETCH(address) ((void)(address))
#endif
#else
#define INLINE static inline __attribute__((always_inline))
#define NOINLINE static __attribute__((noinline))
#ifdef __clang__
#define UNROLLED _Pragma("unroll")
#else
#define UNROLLED _Pragma("GCC unroll 8")
#endif
#define FENCE() __extension__({ __asm__ volatile(""); })
/* GCC would otherwise step a pointer of its own for each of a loop's accesses. */
#define OPAQUE(pointer) __extension__({ __asm__ volatile("" : "+r"(pointer)); })
#define PREFETCH(address) __builtin_prefetch(address, 0, 2)
#endif

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_thread_num() 0
#define omp_get_num_threads() 1
#endif

#include <string.h>

#include "../../_runtime/default_state.h"

/* The arithmetic needs rounding to nearest and no traps, whatever state a library left this thread
   in. The call must not be inlined, or its arithmetic could move across the change. */
#define IN_DEFAULT_STATE(call) \
    do { \
        fenv_t found_state; \
        enter_default_state(&found_state); \
        call; \
        restore_state(&found_state); \
    } while (0)

/* A short loop that is unrolled, so that arrays which it indexes can stay in registers. */
#define EACH(m, count) UNROLLED for (int m = 0; m < (count); m++)

/* The same, but the compiler may not load every round's operands first, and so spill them. */
#define EACH_IN_TURN(m, count) UNROLLED for (int m = 0; m < (count); m++, FENCE())

/* For code that must be unrolled on every compiler. */
#define FOUR_FROM(i, code) code(i) code((i) + 1) code((i) + 2) code((i) + 3)
#define SIXTEEN(code) \
    FOUR_FROM(0, code) \
    FOUR_FROM(4, code) \
    FOUR_FROM(8, code) \
    FOUR_FROM(12, code)

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#endif
