/* The pass on AVX-512F, for p < 2^46. */
#include "lanes.h"
#include "layout.h"

#ifdef SEPDER_X86
#define PASS_NAME sepder_pass_avx512f

BEGIN_TARGET("avx512f")
#include "vector_avx512f.h"

#include "lanes_float.h"

#include "pass.h"
END_TARGET
#endif
