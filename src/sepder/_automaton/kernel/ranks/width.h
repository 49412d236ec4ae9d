/* All that depends on the width of a set. Define WIDTH and WIDTH_NAME first. */
#include "../base/limbs.h"
#include "../graph/build.h"
#include "sets.h"
#include "state.h"
#include "normal_form.h"
#include "step.h"
#include "cells.h"
#include "select.h"
#include "pairs.h"
#include "sweep.h"
#include "ranking.h"

const sepder_width WIDTH_NAME = {build,          sweep,          rank_members, find_member,
                                 forget_ranking, select_members, follow};
