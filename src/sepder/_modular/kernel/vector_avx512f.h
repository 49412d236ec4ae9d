/* Eight doubles, on AVX-512F. */
#define LANES 8
typedef double word;
typedef __m512d lanes;

INLINE lanes load(const word *at) { return _mm512_loadu_pd(at); }
INLINE void store(word *at, lanes x) { _mm512_storeu_pd(at, x); }
INLINE lanes splat(word x) { return _mm512_set1_pd(x); }
INLINE lanes reversed(lanes x) {
    return _mm512_permutexvar_pd(_mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7), x);
}
INLINE lanes add(lanes x, lanes y) { return _mm512_add_pd(x, y); }
INLINE lanes sub(lanes x, lanes y) { return _mm512_sub_pd(x, y); }
INLINE lanes mul(lanes x, lanes y) { return _mm512_mul_pd(x, y); }
INLINE lanes fmadd(lanes x, lanes y, lanes z) { return _mm512_fmadd_pd(x, y, z); }
INLINE lanes fmsub(lanes x, lanes y, lanes z) { return _mm512_fmsub_pd(x, y, z); }
INLINE lanes fnmadd(lanes x, lanes y, lanes z) { return _mm512_fnmadd_pd(x, y, z); }
