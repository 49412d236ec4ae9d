/* The pass on AVX-512F, for p < 2^46. */
#include "lanes/lanes.h"
#include "separable/layout.h"
#include "system/layout.h"

#ifdef SEPDER_X86
#define PASS_NAME sepder_pass_avx512f

BEGIN_TARGET("avx512f")
#include "lanes/vector_avx512f.h"

#include "lanes/lanes_float.h"

#include "passes.h"
END_TARGET
#endif
