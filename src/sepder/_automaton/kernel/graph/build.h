/* The minimal automaton of any rule that says which states follow which. A state is a key. */
#ifndef SEPDER_BUILD_H
#define SEPDER_BUILD_H

#include "table.h"

/* It emits by rising rank, and returns its work. Every state at level 0 is accepted. */
typedef struct {
    void *context;
    void (*start)(void *context, sepder_emit *, void *listener); /* emits at most one state */
    uint64_t (*follow)(void *context, int thread, int m, const uint32_t *key, size_t words,
                       sepder_emit *, void *listener);
} sepder_rule;

void sepder_build(sepder_meter *, const sepder_rule *, int n, sepder_automaton *);

#endif
