#define WIDTH 32
#define PATH avx2_32
#define WITH_AVX2
#include "path.h"
