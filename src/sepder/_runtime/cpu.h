/* What an x86 CPU and its operating system allow. */
#ifndef SEPDER_CPU_H
#define SEPDER_CPU_H

#include <stdint.h>

#ifdef _MSC_VER
#include <intrin.h>
#endif

enum { EAX, EBX, ECX, EDX };

#ifdef _MSC_VER
static inline uint32_t cpuid(int leaf, int name) {
    int registers[4];
    __cpuidex(registers, leaf, 0);
    return (uint32_t)registers[name];
}

static inline uint32_t state_saved_by_os(void) { return (uint32_t)_xgetbv(0); }
#else
#include <cpuid.h>

static inline uint32_t cpuid(int leaf, int name) {
    uint32_t registers[4];
    __cpuid_count(leaf, 0, registers[EAX], registers[EBX], registers[ECX], registers[EDX]);
    return registers[name];
}

static inline uint32_t state_saved_by_os(void) {
    uint32_t low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#endif

static inline int has_all(uint32_t bits, uint32_t wanted) { return (bits & wanted) == wanted; }

/* The features in EBX of leaf 7, or 0 unless AVX2 and FMA can be used. */
static inline uint32_t features_with_avx2(void) {
    const uint32_t fma = 1u << 12, osxsave = 1u << 27, avx = 1u << 28, avx2 = 1u << 5;
    const uint32_t ymm_state = 0x06;
    if (cpuid(0, EAX) < 7 || !has_all(cpuid(1, ECX), fma | osxsave | avx)) return 0;
    const uint32_t features = cpuid(7, EBX);
    return has_all(features, avx2) && has_all(state_saved_by_os(), ymm_state) ? features : 0;
}

#endif
