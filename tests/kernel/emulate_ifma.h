/* The IFMA path on a CPU with only AVX-512F: its two multiplications, from their definition. */
#include "lanes.h"
#include "layout.h"

static __m512i add_product_bits(__m512i x, __m512i y, __m512i z, int shift) {
    const uint64_t mask = ((uint64_t)1 << 52) - 1;
    uint64_t a[8], b[8], c[8];
    _mm512_storeu_si512(a, x), _mm512_storeu_si512(b, y), _mm512_storeu_si512(c, z);
    for (int j = 0; j < 8; j++)
        a[j] += (uint64_t)(__extension__(unsigned __int128)(b[j] & mask) * (c[j] & mask) >> shift) &
                mask;
    return _mm512_loadu_si512(a);
}

#undef BEGIN_TARGET
#define BEGIN_TARGET(isa) _Pragma("GCC push_options")
#undef _mm512_madd52lo_epu64
#undef _mm512_madd52hi_epu64
#define _mm512_madd52lo_epu64(x, y, z) add_product_bits(x, y, z, 0)
#define _mm512_madd52hi_epu64(x, y, z) add_product_bits(x, y, z, 52)

#include "path_ifma.c"
