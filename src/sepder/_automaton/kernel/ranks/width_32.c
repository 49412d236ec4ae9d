#define WIDTH 32
#define WIDTH_NAME sepder_width_32
#include "width.h"
