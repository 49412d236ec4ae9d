#define WIDTH 64
#define WIDTH_NAME sepder_width_64
#include "width.h"
