/* What differs between compilers. */
#ifndef SEPDER_AUTOMATON_PLATFORM_H
#define SEPDER_AUTOMATON_PLATFORM_H

#include <stdint.h>
#include <string.h>

#include "../../../_runtime/targets.h"

#ifdef _MSC_VER
#include <intrin.h>
#define INLINE static __forceinline
#define UNROLLED
#ifdef _M_X64
#define PREFETCH(address) _mm_prefetch((const char *)(address), _MM_HINT_T0)
#define PREFETCH_TO_WRITE(address) _m_prefetchw(address)
#else
#define PREFETCH(address) ((void)(address))
#define PREFETCH_TO_WRITE(address) ((void)(address))
#endif

INLINE long take_number(volatile long *counter) { return _InterlockedIncrement(counter) - 1; }

INLINE int lowest_bit(uint64_t bits) {
    unsigned long place;
    _BitScanForward64(&place, bits);
    return (int)place;
}

INLINE int highest_bit(uint64_t bits) {
    unsigned long place;
    _BitScanReverse64(&place, bits);
    return (int)place;
}

INLINE uint64_t high_product(uint64_t a, uint64_t b) { return __umulh(a, b); }
#else
#define INLINE static inline __attribute__((always_inline))
#ifdef __clang__
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 4")
#endif
#define PREFETCH(address) __builtin_prefetch(address)
#ifdef SEPDER_X86 /* where the builtin would fetch to read */
#define PREFETCH_TO_WRITE(address) __asm__("prefetchw (%0)" : : "r"(address))
#else
#define PREFETCH_TO_WRITE(address) ((void)(address))
#endif

INLINE long take_number(volatile long *counter) {
    return __atomic_fetch_add(counter, 1, __ATOMIC_RELAXED);
}

INLINE int lowest_bit(uint64_t bits) { return __builtin_ctzll(bits); }
INLINE int highest_bit(uint64_t bits) { return 63 - __builtin_clzll(bits); }

INLINE uint64_t high_product(uint64_t a, uint64_t b) {
    return (uint64_t)(__extension__(unsigned __int128) a * b >> 64);
}
#endif

#ifdef _OPENMP
#include <omp.h>
#else
#define omp_get_thread_num() 0
#define omp_get_wtime() 0.0
#endif

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* Spreads every bit of the two over the result. */
INLINE uint64_t mix(uint64_t hash, uint64_t bits) {
    const uint64_t a = hash ^ bits, b = 0x9E3779B97F4A7C15u;
    return a * b ^ high_product(a, b);
}

#endif
