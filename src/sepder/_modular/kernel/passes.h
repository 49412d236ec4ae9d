/* Both passes on one kind of lanes. A path includes this after its arithmetic, with PASS_NAME
   defined. The order matters: each file uses those before it. */
// clang-format off
#include "convolution/sheet.h"
#include "convolution/prefetch.h"
#include "convolution/transform.h"
#include "convolution/convolution.h"
#include "convolution/constants.h"
#include "convolution/lines.h"
#include "convolution/columns.h"
#include "convolution/split.h"
#include "convolution/bands.h"

#include "separable/lattice.h"
#include "separable/state.h"
#include "separable/wrap.h"
#include "separable/leaf.h"
#include "separable/lines.h"
#include "separable/band.h"
#include "separable/pass.h"

#include "system/state.h"
#include "system/sizes.h"
#include "system/leaf.h"
#include "system/pass.h"
// clang-format on

void PASS_NAME(const sepder_job *job) { (job->system ? system_pass : separable_pass)(job); }
