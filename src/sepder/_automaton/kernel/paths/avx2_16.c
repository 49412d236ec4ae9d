#define WIDTH 16
#define PATH avx2_16
#define WITH_AVX2
#include "path.h"
