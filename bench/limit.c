/* The machine's limit for the modular pass: its count of lane operations for each table entry,
   over the rate at which one core does nothing but fused multiply-adds. passes.py runs this. */
#include "lanes/lanes.h"
#include "separable/layout.h"
#include "system/layout.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Vectors that only count. */
#define VECTOR_LANES 8
typedef double word;
typedef char vector;
static long operations;
#define vector_load(at) ((void)(at), 0)
#define vector_store(at, x) ((void)(at))
#define vector_splat(x) 0
#define vector_reversed(x) 0
#define vector_add(...) (operations++, 0)
#define vector_nearest vector_add
#define vector_sub vector_add
#define vector_mul vector_add
#define vector_fmadd vector_add
#define vector_fmsub vector_add
#define vector_fnmadd vector_add

#define PASS_NAME counting_pass
#include "lanes/lanes_float.h"

#include "passes.h"

#ifdef __AVX512F__
typedef double native __attribute__((vector_size(64)));
#else
typedef double native __attribute__((vector_size(32)));
#endif

static double lane_operations_per_second(void) {
    enum { CHAINS = 12, ROUNDS = 100000000 };
    native x[CHAINS] = {0}, half = {0.5};
    const clock_t start = clock();
    for (long i = 0; i < ROUNDS; i++)
        for (int j = 0; j < CHAINS; j++) {
            x[j] = x[j] * half + half;
            __asm__ volatile("" : "+v"(x[j]));
        }
    return (double)CHAINS * ROUNDS * (sizeof(native) / 8) * CLOCKS_PER_SEC / (clock() - start);
}

int main(int count, char **arguments) {
    int n = atoi(arguments[1]), stop = 0, row;
    sepder_job job = {n, 1, 998244353, NULL, malloc(8 * (n + 1)), &stop, &row, 0, NULL};
    job.workspace = calloc(layout_of(n, 1).end + LINE_BYTES, 1);
    counting_pass(&job);
    printf("%f %f\n", VECTOR_LANES * operations / (0.25 * n * n), lane_operations_per_second());
}
