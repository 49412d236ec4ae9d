/* The pass on AVX2 with FMA, for p < 2^50. */
#include "lanes.h"
#include "layout.h"

#ifdef SEPDER_X86
#define PASS_NAME sepder_pass_avx2_wide
#define WIDE_PRIMES
BEGIN_TARGET("avx2,fma")
#include "vector_avx2.h"

#include "lanes_float.h"

#include "pass.h"
END_TARGET
#endif
