/* The rule of Av(basis), in any direction. Each state is stepped by the code for the narrowest sets
   that hold it. */
#ifndef SEPDER_RULE_H
#define SEPDER_RULE_H

#include "../diagonal/shapes.h"
#include "../graph/build.h"

typedef struct {
    buffer from, to, key, image, boxes, cubes, ledgers;
    APART;
} stepper;

/* The state that is emitted is the mirror image of the one that follows, or both at once. */
enum { MIRRORED = 256, SYMMETRIC = 512, ALL_MARKS = 768 };

typedef struct {
    sepder_meter *meter;
    const sepder_basis *basis;
    int first, longest; /* the least length that has a root, and the longest pattern */
    int threads;
    int folds; /* after each whole step along the diagonal; it then adds these marks to a rank */
    stepper *steppers; /* one for each thread */
    shape_table table; /* for the diagonal */
    /* By slots: the kinds of triple that occur, and that can be in a key; the ends that matter. */
    unsigned kinds, stored_kinds;
    int ends, most_slots, deduces_from_implied;
} class_rule;

/* As in sepder_rule, but `start` takes a length. */
typedef struct {
    void (*start)(const class_rule *, int n, sepder_emit *, void *listener);
    uint64_t (*follow)(const class_rule *, int thread, int m, const uint32_t *key, size_t words,
                       sepder_emit *, void *listener);
} sepder_steps;

/* For sets of m ranks: those of each rule. */
const sepder_steps *sepder_steps_for(const sepder_meter *, int m);

/* The rule must be closed, even after a failure. */
sepder_rule sepder_open_rule(sepder_meter *, const sepder_basis *, int first, class_rule *);
void sepder_close_rule(const class_rule *);

/* Whether it goes along the diagonal, in a class that has the inverse of each member. */
int sepder_can_fold(const sepder_basis *);

/* A key along the diagonal has its number of open places here. */
#define OPEN_PLACES(key) (((const uint8_t *)(key))[4])
/* A key by slots has their number here. */
#define SLOTS_IN(key) ((int)((key)[0] & 63))

#endif
