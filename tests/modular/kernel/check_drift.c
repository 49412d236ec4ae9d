/* Runs the algorithm on worst-case bounds in place of residues. If this ends, then no data can
   break the contract in lanes.h at that n: every value keeps its form, and stays within MAX_DRIFT.
 */
#include "lanes/lanes.h"
#include "separable/layout.h"
#include "system/layout.h"

#undef NDEBUG
#include <assert.h>
#include <stdlib.h>

#define LANES MAX_LANES
#define PASS_NAME bound_pass

typedef int64_t word; /* a bound, in units of p; 0 stands for an ordinary small value */
typedef struct {
    int biases, drift;
} lanes;
typedef struct {
    lanes bias;
} field;
typedef int constant;

static int largest_drift;

static inline lanes bounded(int biases, int drift) {
    assert((biases == 0 || biases == 1) && drift <= MAX_DRIFT);
    largest_drift = MAX(largest_drift, drift);
    return (lanes){biases, drift};
}

static inline lanes multiplied(lanes x, lanes y) {
    assert(x.biases == 1 && y.biases == 1);
    return bounded(1, x.drift + STEP_DRIFT);
}

static inline int is_small(lanes x) { return x.biases == 0 && x.drift <= 1; }
static inline lanes load(const word *at) { return bounded(0, (int)MAX(*at, 1)); }
static inline lanes splat(word x) { return load(&x); }
static inline lanes add(lanes x, lanes y) {
    return bounded(x.biases + y.biases, x.drift + y.drift);
}
static inline lanes sub(lanes x, lanes y) {
    return bounded(x.biases - y.biases, x.drift + y.drift);
}
static inline lanes reduce(field f, lanes x) { return assert(x.biases == 1), bounded(0, 1); }
static inline lanes addmul(field f, lanes x, lanes y, constant w) { return multiplied(x, y); }
static inline void butterfly(field f, lanes *x, lanes *y, constant w) {
    *x = *y = multiplied(*x, *y);
}
static inline field field_of(const modulus *m) { return (field){{1, 0}}; }

static inline void store(word *at, lanes x) {
    assert(is_small(x));
    for (int j = 0; j < LANES; j++) at[j] = 1;
}

static inline lanes add_twice(lanes x, lanes y) { return add(x, add(y, y)); }

static inline lanes addproduct(field f, lanes x, lanes y, lanes z) {
    return assert(is_small(z)), multiplied(x, y);
}

#define reversed(x) (x)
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
    return largest_drift <= MAX_DRIFT - STEP_DRIFT - 1; /* the bounds were really followed */
}
