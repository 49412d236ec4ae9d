/* The pass on AVX2 with FMA, for p < 2^46. */
#include "lanes/lanes.h"
#include "separable/layout.h"
#include "system/layout.h"

#ifdef SEPDER_X86
#define PASS_NAME sepder_pass_avx2

BEGIN_TARGET("avx2,fma")
#include "lanes/vector_avx2.h"

#include "lanes/lanes_float.h"

#include "passes.h"
END_TARGET
#endif
