/* Eight integers modulo 2^52, on AVX-512 IFMA. The multiplier ignores the top 12 bits of a
   word, so they are never cleared. */
#define LANES 8
#define WORD_BITS 52
typedef uint64_t word;
typedef __m512i lanes;

INLINE lanes load(const word *at) { return _mm512_loadu_si512(at); }
INLINE void store(word *at, lanes x) { _mm512_storeu_si512(at, x); }
INLINE lanes splat(word x) { return _mm512_set1_epi64((long long)x); }
INLINE lanes reversed(lanes x) {
    return _mm512_permutexvar_epi64(_mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7), x);
}
INLINE lanes add(lanes x, lanes y) { return _mm512_add_epi64(x, y); }
INLINE lanes sub(lanes x, lanes y) { return _mm512_sub_epi64(x, y); }
INLINE lanes add_low(lanes x, lanes y, lanes z) { return _mm512_madd52lo_epu64(x, y, z); }
INLINE lanes add_high(lanes x, lanes y, lanes z) { return _mm512_madd52hi_epu64(x, y, z); }
