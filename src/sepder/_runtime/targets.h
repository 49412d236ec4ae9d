/* The instruction sets that a kernel may be compiled for. */
#ifndef SEPDER_TARGETS_H
#define SEPDER_TARGETS_H

#if defined(__x86_64__) || defined(_M_X64)
#define SEPDER_X86 1
#include <immintrin.h>
#elif defined(__aarch64__) || defined(_M_ARM64)
#define SEPDER_ARM64 1
#include <arm_neon.h>
#endif

/* Only the code between these two may use the named instructions, so no file needs -m flags.
   MSVC allows every intrinsic everywhere, and setup.py gives its AVX2 files /arch:AVX2. */
#define PRAGMA(text) _Pragma(#text)
#if defined(__clang__)
#define BEGIN_TARGET(isa) \
    PRAGMA(clang attribute push(__attribute__((target(isa))), apply_to = function))
#define END_TARGET PRAGMA(clang attribute pop)
#elif defined(__GNUC__)
#define BEGIN_TARGET(isa) PRAGMA(GCC push_options) PRAGMA(GCC target(isa))
#define END_TARGET PRAGMA(GCC pop_options)
#else
#define BEGIN_TARGET(isa)
#define END_TARGET
#endif

#endif
