#define WIDTH 16
#define PATH portable_16
#include "path.h"
