/* The operations of lanes_single.h, on AVX2. */

#define LANES (256 / WIDTH)
#define PASTE(name, width) name##width
#define OF_WIDTH(name, width) PASTE(name, width)

typedef __m256i group;

INLINE group spread(set a) {
    return WIDTH == 16   ? _mm256_set1_epi16((short)a)
           : WIDTH == 32 ? _mm256_set1_epi32((int)a)
                         : _mm256_set1_epi64x((long long)a);
}

INLINE group g_either(group a, group b) { return _mm256_or_si256(a, b); }
INLINE group g_both(group a, group b) { return _mm256_and_si256(a, b); }
INLINE group g_except(group a, group b) { return _mm256_andnot_si256(b, a); }
INLINE group g_differ(group a, group b) { return _mm256_xor_si256(a, b); }
INLINE group g_sum(group a, group b) { return OF_WIDTH(_mm256_add_epi, WIDTH)(a, b); }
INLINE group g_raised(group a) { return g_sum(a, a); }
INLINE group g_lowered(group a, int by) { return OF_WIDTH(_mm256_srli_epi, WIDTH)(a, by); }
INLINE group g_empty(group a) { return OF_WIDTH(_mm256_cmpeq_epi, WIDTH)(a, spread(0)); }
INLINE int g_any(group a) { return !_mm256_testz_si256(a, a); }

INLINE set g_union(group a) {
    const __m128i half = _mm_or_si128(_mm256_castsi256_si128(a), _mm256_extracti128_si256(a, 1));
    uint64_t bits = (uint64_t)_mm_cvtsi128_si64(_mm_or_si128(half, _mm_unpackhi_epi64(half, half)));
    for (int by = 32; by >= WIDTH; by /= 2) bits |= bits >> by;
    return (set)bits;
}

INLINE set rows_where(group is_on, int r) {
    const int bits = WIDTH == 16
                         ? _mm_movemask_epi8(_mm_packs_epi16(_mm256_castsi256_si128(is_on),
                                                             _mm256_extracti128_si256(is_on, 1)))
                     : WIDTH == 32 ? _mm256_movemask_ps(_mm256_castsi256_ps(is_on))
                                   : _mm256_movemask_pd(_mm256_castsi256_pd(is_on));
    return (set)((set)bits << r);
}
