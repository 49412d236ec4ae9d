/* The AVX-512 instructions that the kernel uses, from their definitions, for CPUs without them. */
#include "lanes/lanes.h"
#include "convolution/layout.h"

#include <math.h>

typedef union {
    uint64_t integer[8];
    double real[8];
} emulated;

/* Only loads and stores touch the kernel's memory, so the rest need not wait for the sanitizers. */
#define UNCHECKED __attribute__((unused, no_sanitize("address", "undefined")))

#define LANEWISE(name, member, value, ...) \
    NOINLINE UNCHECKED emulated name(__VA_ARGS__) { \
        emulated result; \
        for (int j = 0; j < 8; j++) result.member[j] = (value); \
        return result; \
    }

UNCHECKED static inline uint64_t low_52(uint64_t x) { return x << 12 >> 12; }

UNCHECKED static inline uint64_t product_bits(uint64_t y, uint64_t z, int shift) {
    return low_52((uint64_t)(__extension__(unsigned __int128) low_52(y) * low_52(z) >> shift));
}

NOINLINE __attribute__((unused)) emulated load_bytes(const void *at) {
    emulated result;
    memcpy(&result, at, sizeof result);
    return result;
}

LANEWISE(permute, integer, x.integer[index.integer[j] % 8], emulated index, emulated x)
LANEWISE(add_integers, integer, x.integer[j] + y.integer[j], emulated x, emulated y)
LANEWISE(subtract_integers, integer, x.integer[j] - y.integer[j], emulated x, emulated y)
LANEWISE(add_product_bits, integer, x.integer[j] + product_bits(y.integer[j], z.integer[j], shift),
         emulated x, emulated y, emulated z, int shift)
LANEWISE(and_integers, integer, x.integer[j] & y.integer[j], emulated x, emulated y)
LANEWISE(shift_right, integer, x.integer[j] >> bits, emulated x, int bits)
LANEWISE(round_reals, real, nearbyint(x.real[j]), emulated x)
LANEWISE(add_reals, real, x.real[j] + sign * y.real[j], emulated x, double sign, emulated y)
LANEWISE(multiply_reals, real, x.real[j] * y.real[j], emulated x, emulated y)
LANEWISE(fuse, real, fma(x_sign *x.real[j], y.real[j], z_sign *z.real[j]), double x_sign,
         emulated x, emulated y, double z_sign, emulated z)

#define __m512i emulated
#define __m512d emulated
#define _mm512_loadu_si512 load_bytes
#define _mm512_loadu_pd load_bytes
#define _mm512_storeu_si512(at, x) memcpy(at, &(x), sizeof(emulated))
#define _mm512_storeu_pd _mm512_storeu_si512
#define _mm512_set_epi64(h, g, f, e, d, c, b, a) ((emulated){{a, b, c, d, e, f, g, h}})
#define _mm512_set1_epi64(x) _mm512_set_epi64(x, x, x, x, x, x, x, x)
#define _mm512_set1_pd(x) ((emulated){.real = {x, x, x, x, x, x, x, x}})
#define _mm512_permutexvar_epi64 permute
#define _mm512_permutexvar_pd permute
#define _mm512_add_epi64 add_integers
#define _mm512_sub_epi64 subtract_integers
#define _mm512_madd52lo_epu64(x, y, z) add_product_bits(x, y, z, 0)
#define _mm512_madd52hi_epu64(x, y, z) add_product_bits(x, y, z, 52)
#define _mm512_and_si512 and_integers
#define _mm512_srli_epi64 shift_right
#undef _mm512_roundscale_pd
#define _mm512_roundscale_pd(x, mode) round_reals(x)
#define _mm512_add_pd(x, y) add_reals(x, 1, y)
#define _mm512_sub_pd(x, y) add_reals(x, -1, y)
#define _mm512_mul_pd multiply_reals
#define _mm512_fmadd_pd(x, y, z) fuse(1, x, y, 1, z)
#define _mm512_fmsub_pd(x, y, z) fuse(1, x, y, -1, z)
#define _mm512_fnmadd_pd(x, y, z) fuse(-1, x, y, 1, z)

#undef BEGIN_TARGET
#undef END_TARGET
#define BEGIN_TARGET(isa)
#define END_TARGET
