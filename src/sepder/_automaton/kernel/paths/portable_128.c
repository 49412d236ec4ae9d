#define WIDTH 128
#define PATH portable_128
#include "path.h"
