/* Eight integers modulo 2^52, on AVX-512 IFMA. The multiplier ignores the top 12 bits of a
   word, so only loose values clear them. */
#define VECTOR_LANES 8
#ifndef EMULATE_AVX512
#define VECTOR_REGISTER "+v"
#endif
#define WORD_BITS 52
#define SPARE_BITS 3 /* of those twelve, for loose values */
typedef uint64_t word;
typedef __m512i vector;

INLINE vector vector_load(const word *at) { return _mm512_loadu_si512(at); }
INLINE void vector_store(word *at, vector x) { _mm512_storeu_si512(at, x); }
INLINE vector vector_splat(word x) { return _mm512_set1_epi64((long long)x); }
INLINE vector vector_reversed(vector x) {
    return _mm512_permutexvar_epi64(_mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7), x);
}
INLINE vector vector_add(vector x, vector y) { return _mm512_add_epi64(x, y); }
INLINE vector vector_sub(vector x, vector y) { return _mm512_sub_epi64(x, y); }
INLINE vector vector_add_low(vector x, vector y, vector z) {
    return _mm512_madd52lo_epu64(x, y, z);
}
INLINE vector vector_add_high(vector x, vector y, vector z) {
    return _mm512_madd52hi_epu64(x, y, z);
}
INLINE vector vector_word_bits(vector x) {
    return _mm512_and_si512(x, vector_splat(((word)1 << WORD_BITS) - 1));
}
INLINE vector vector_without_spare_bits(vector x) { return _mm512_srli_epi64(x, SPARE_BITS); }
