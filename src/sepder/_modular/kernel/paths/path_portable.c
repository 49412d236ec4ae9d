/* The pass on any 64-bit CPU, for p < 2^50. */
#include "lanes/lanes.h"
#include "separable/layout.h"
#include "system/layout.h"

#define PASS_NAME sepder_pass_portable

#include "lanes/vector_portable.h"

#include "lanes/lanes_integer.h"

#include "passes.h"
