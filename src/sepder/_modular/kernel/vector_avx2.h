/* Four doubles, on AVX2 with FMA. */
#define LANES 4
typedef double word;
typedef __m256d lanes;

INLINE lanes load(const word *at) { return _mm256_loadu_pd(at); }
INLINE void store(word *at, lanes x) { _mm256_storeu_pd(at, x); }
INLINE lanes splat(word x) { return _mm256_set1_pd(x); }
INLINE lanes reversed(lanes x) { return _mm256_permute4x64_pd(x, 0x1b); }
INLINE lanes add(lanes x, lanes y) { return _mm256_add_pd(x, y); }
INLINE lanes sub(lanes x, lanes y) { return _mm256_sub_pd(x, y); }
INLINE lanes mul(lanes x, lanes y) { return _mm256_mul_pd(x, y); }
INLINE lanes fmadd(lanes x, lanes y, lanes z) { return _mm256_fmadd_pd(x, y, z); }
INLINE lanes fmsub(lanes x, lanes y, lanes z) { return _mm256_fmsub_pd(x, y, z); }
INLINE lanes fnmadd(lanes x, lanes y, lanes z) { return _mm256_fnmadd_pd(x, y, z); }
