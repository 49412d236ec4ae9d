/* What can be made of a rule's states: its minimal automaton, or its paths by their exponents. */
#ifndef SEPDER_BUILD_H
#define SEPDER_BUILD_H

#include "explore.h"

void sepder_build(sepder_meter *, const sepder_rule *, int top, sepder_automaton *);

/* A path's exponent is the sum of its ranks. The counts at each level fit the limbs of `bounds`. */
void sepder_sum_paths(sepder_meter *, const sepder_rule *, const sepder_automaton *bounds,
                      uint32_t exponents, sepder_hear_row *, void *listener);

#endif
