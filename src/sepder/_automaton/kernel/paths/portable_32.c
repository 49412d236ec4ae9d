#define WIDTH 32
#define PATH portable_32
#include "path.h"
