/* Two doubles, on arm64's Advanced SIMD. */
#define VECTOR_LANES 2
typedef double word;
typedef float64x2_t vector;

INLINE vector vector_load(const word *at) { return vld1q_f64(at); }
INLINE void vector_store(word *at, vector x) { vst1q_f64(at, x); }
INLINE vector vector_splat(word x) { return vdupq_n_f64(x); }
INLINE vector vector_reversed(vector x) { return vextq_f64(x, x, 1); }
INLINE vector vector_add(vector x, vector y) { return vaddq_f64(x, y); }
INLINE vector vector_sub(vector x, vector y) { return vsubq_f64(x, y); }
INLINE vector vector_mul(vector x, vector y) { return vmulq_f64(x, y); }
INLINE vector vector_fmadd(vector x, vector y, vector z) { return vfmaq_f64(z, x, y); }
INLINE vector vector_fmsub(vector x, vector y, vector z) { return vfmaq_f64(vnegq_f64(z), x, y); }
INLINE vector vector_fnmadd(vector x, vector y, vector z) { return vfmsq_f64(z, x, y); }
INLINE vector vector_nearest(vector x) { return vrndnq_f64(x); }
