#define WIDTH 128
#define WIDTH_NAME sepder_width_128
#include "width.h"
