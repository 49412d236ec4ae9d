/* One integer modulo 2^64. */
#define VECTOR_LANES 1
#define WORD_BITS 64
#define SPARE_BITS 0
typedef uint64_t word;
typedef uint64_t vector;

INLINE vector vector_load(const word *at) { return *at; }
INLINE void vector_store(word *at, vector x) { *at = x; }
INLINE vector vector_splat(word x) { return x; }
INLINE vector vector_reversed(vector x) { return x; }
INLINE vector vector_add(vector x, vector y) { return x + y; }
INLINE vector vector_sub(vector x, vector y) { return x - y; }
INLINE vector vector_add_low(vector x, vector y, vector z) { return x + y * z; }
INLINE vector vector_add_high(vector x, vector y, vector z) { return x + high_product(y, z); }
INLINE vector vector_word_bits(vector x) { return x; }
INLINE vector vector_without_spare_bits(vector x) { return x; }
