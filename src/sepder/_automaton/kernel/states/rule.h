/* The rule of Av(basis). Each level is stepped by the code for the narrowest sets that hold it. */
#ifndef SEPDER_RULE_H
#define SEPDER_RULE_H

#include "../graph/build.h"

typedef struct {
    buffer from, to, key;
    APART;
} stepper;

typedef struct {
    sepder_meter *meter;
    const sepder_basis *basis;
    int n, longest;
    stepper *steppers; /* one for each thread */
} class_rule;

/* As in sepder_rule. */
typedef struct {
    void (*start)(const class_rule *, sepder_emit *, void *listener);
    uint64_t (*follow)(const class_rule *, int thread, int m, const uint32_t *key, size_t words,
                       sepder_emit *, void *listener);
} sepder_steps;

const sepder_steps *sepder_steps_for(const sepder_meter *, int m);

#endif
