/* The pass on any 64-bit CPU, for p < 2^50. */
#include "lanes/lanes.h"
#include "convolution/layout.h"

#define PASS_NAME sepder_pass_portable

#include "lanes/vector_portable.h"

#include "lanes/lanes_integer.h"

#include "separable/pass.h"
