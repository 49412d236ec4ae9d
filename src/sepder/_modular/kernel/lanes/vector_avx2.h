/* Four doubles, on AVX2 with FMA. */
#define VECTOR_LANES 4
typedef double word;
typedef __m256d vector;

INLINE vector vector_load(const word *at) { return _mm256_loadu_pd(at); }
INLINE void vector_store(word *at, vector x) { _mm256_storeu_pd(at, x); }
INLINE vector vector_splat(word x) { return _mm256_set1_pd(x); }
INLINE vector vector_reversed(vector x) { return _mm256_permute4x64_pd(x, 0x1b); }
INLINE vector vector_add(vector x, vector y) { return _mm256_add_pd(x, y); }
INLINE vector vector_sub(vector x, vector y) { return _mm256_sub_pd(x, y); }
INLINE vector vector_mul(vector x, vector y) { return _mm256_mul_pd(x, y); }
INLINE vector vector_fmadd(vector x, vector y, vector z) { return _mm256_fmadd_pd(x, y, z); }
INLINE vector vector_fmsub(vector x, vector y, vector z) { return _mm256_fmsub_pd(x, y, z); }
INLINE vector vector_fnmadd(vector x, vector y, vector z) { return _mm256_fnmadd_pd(x, y, z); }
INLINE vector vector_nearest(vector x) { return _mm256_round_pd(x, _MM_FROUND_NO_EXC); }
