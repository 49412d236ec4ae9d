/* Eight doubles, on AVX-512F. */
#define VECTOR_LANES 8
#ifndef EMULATE_AVX512
#define VECTOR_REGISTER "+v"
#endif
typedef double word;
typedef __m512d vector;

INLINE vector vector_load(const word *at) { return _mm512_loadu_pd(at); }
INLINE void vector_store(word *at, vector x) { _mm512_storeu_pd(at, x); }
INLINE vector vector_splat(word x) { return _mm512_set1_pd(x); }
INLINE vector vector_reversed(vector x) {
    return _mm512_permutexvar_pd(_mm512_set_epi64(0, 1, 2, 3, 4, 5, 6, 7), x);
}
INLINE vector vector_add(vector x, vector y) { return _mm512_add_pd(x, y); }
INLINE vector vector_sub(vector x, vector y) { return _mm512_sub_pd(x, y); }
INLINE vector vector_mul(vector x, vector y) { return _mm512_mul_pd(x, y); }
INLINE vector vector_fmadd(vector x, vector y, vector z) { return _mm512_fmadd_pd(x, y, z); }
INLINE vector vector_fmsub(vector x, vector y, vector z) { return _mm512_fmsub_pd(x, y, z); }
INLINE vector vector_fnmadd(vector x, vector y, vector z) { return _mm512_fnmadd_pd(x, y, z); }
INLINE vector vector_nearest(vector x) { return _mm512_roundscale_pd(x, _MM_FROUND_NO_EXC); }
