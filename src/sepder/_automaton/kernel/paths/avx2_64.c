#define WIDTH 64
#define PATH avx2_64
#define WITH_AVX2
#include "path.h"
