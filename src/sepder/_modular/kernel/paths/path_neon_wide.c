/* The pass on arm64, for p < 2^50. */
#include "lanes/lanes.h"
#include "separable/layout.h"
#include "system/layout.h"

#ifdef SEPDER_ARM64
#define PASS_NAME sepder_pass_neon_wide
#define WIDE_PRIMES
#include "lanes/vector_neon.h"

#include "lanes/lanes_float.h"

#include "passes.h"
#endif
