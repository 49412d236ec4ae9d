/* The pass on AVX-512 IFMA, for p < 2^46. */
#include "lanes/lanes.h"
#include "separable/layout.h"
#include "system/layout.h"

#ifdef SEPDER_X86
#define PASS_NAME sepder_pass_ifma

BEGIN_TARGET("avx512f,avx512ifma")
#include "lanes/vector_ifma.h"

#include "lanes/lanes_integer.h"

#include "passes.h"
END_TARGET
#endif
