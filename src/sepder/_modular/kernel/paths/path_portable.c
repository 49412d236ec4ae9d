/* The pass on any 64-bit CPU, for p < 2^50. */
#include "lanes.h"
#include "layout.h"

#define PASS_NAME sepder_pass_portable

#include "vector_portable.h"

#include "lanes_integer.h"

#include "pass.h"
