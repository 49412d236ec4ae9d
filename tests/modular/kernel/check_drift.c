/* Runs the algorithm on worst-case bounds in place of residues. If this ends, then no data can
   break the contract in lanes.h at that n: every value keeps its form, and stays within MAX_DRIFT
   or MAX_UNITS. */
#include "lanes/lanes.h"
#include "separable/layout.h"
#include "system/layout.h"

#undef NDEBUG
#include <assert.h>
#include <stdlib.h>

#define LANES MAX_LANES
#ifndef MAX_UNITS
#define MAX_UNITS 230 /* the least of the fast arithmetics; the wide one has 15 */
#endif
#define PASS_NAME bound_pass

typedef int64_t word; /* a bound, in units of p; 0 stands for an ordinary small value */
typedef struct {
    short biases, drift, units; /* only a loose value has units */
} lanes;
typedef struct {
    lanes bias;
} field;
typedef int constant;

static int largest_drift, largest_units;

static inline lanes bounded(int biases, int drift) {
    assert((biases == 0 || biases == 1) && drift <= MAX_DRIFT);
    largest_drift = MAX(largest_drift, drift);
    return (lanes){(short)biases, (short)drift, 0};
}

static inline lanes loose(int units) {
    assert(units <= MAX_UNITS);
    largest_units = MAX(largest_units, units);
    return (lanes){0, 0, (short)units};
}

static inline lanes multiplied(lanes x, lanes y) {
    assert(x.biases == 1 && y.biases == 1);
    return bounded(1, x.drift + STEP_DRIFT);
}

static inline int is_small(lanes x) { return x.biases == 0 && x.drift <= 1 && !x.units; }
static inline int is_loose(lanes x) { return x.biases == 0 && x.drift == 0; }
static inline lanes load(const word *at) { return bounded(0, (int)MAX(*at, 1)); }
static inline lanes splat(word x) { return bounded(0, (int)x); }
static inline lanes load_loose(const word *at) { return loose((int)*at); }
static inline lanes add(lanes x, lanes y) {
    if (is_loose(x) && is_loose(y)) return loose(x.units + y.units);
    assert(x.units + y.units <= 1);
    return bounded(x.biases + y.biases, x.drift + y.drift + 2 * (x.units + y.units));
}
static inline lanes sub(lanes x, lanes y) {
    assert(!x.units && !y.units);
    return bounded(x.biases - y.biases, x.drift + y.drift);
}
static inline lanes reduce(field f, lanes x) { return assert(x.biases == 1), bounded(0, 1); }
static inline lanes addmul(field f, lanes x, lanes y, constant w) { return multiplied(x, y); }
static inline void butterfly(field f, lanes *x, lanes *y, constant w) {
    *x = *y = multiplied(*x, *y);
}
static inline field field_of(const modulus *m) { return (field){{1, 0, 0}}; }
static inline lanes loosen(field f, lanes x) { return assert(is_small(x)), loose(1); }
static inline lanes shrink(field f, lanes x) { return assert(is_loose(x)), loose(1); }

static inline void store_loose(word *at, lanes x) {
    assert(is_loose(x));
    for (int j = 0; j < LANES; j++) at[j] = x.units;
}

static inline void store(word *at, lanes x) {
    assert(is_small(x));
    for (int j = 0; j < LANES; j++) at[j] = 1;
}

static inline lanes add_twice(lanes x, lanes y) { return add(x, add(y, y)); }

static inline lanes addproduct(field f, lanes x, lanes y, lanes z) {
    return assert(is_small(z)), multiplied(x, y);
}

#define reversed(x) (x)
#define put(at, x) (*(at) = (x))
#define held(x) (x)
#define forget_memory() ((void)0)
#define prefetch_lanes(at) ((void)(at))
#define word_of(m, residue) ((void)(residue), 1)
#define residue_of(m, small) ((void)(small), 0)
#define constant_of(m, w) ((void)(w), 0)
#define product_unit(m) 1

#include "passes.h"

#include "separable_system.h"

int main(int count, char **lengths) {
    for (int i = 1; i < count; i++) {
        for (int as_system = 0; as_system < 2; as_system++) {
            const sepder_job job = job_for(atoi(lengths[i]), 1, 998244353, as_system, 0);
            bound_pass(&job);
            free(job.workspace), free(job.residues);
        }
    }
    /* The bounds were really followed. */
    return largest_drift < MAX_DRIFT - STEP_DRIFT || largest_units < MAX_UNITS / 3;
}
