#define WIDTH 64
#define PATH portable_64
#include "path.h"
