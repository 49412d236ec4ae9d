/* One pass of the modular engine: a class's sums of t^(fixed points), modulo one prime. */
#ifndef SEPDER_KERNEL_H
#define SEPDER_KERNEL_H

#include <stddef.h>
#include <stdint.h>

#define SEPDER_MAX_N 200000
/* Primes below 2^46 leave room to skip reductions; up to 2^50 they are reduced at each step. */
#define SEPDER_FAST_PRIME_BITS 46
#define SEPDER_PRIME_BITS 50

/* Fastest first. */
enum { SEPDER_AVX512_IFMA, SEPDER_AVX512F, SEPDER_AVX2, SEPDER_NEON, SEPDER_PORTABLE };

/* A class's equations, as data; program.py makes them, and system/pass.h runs them.

   A set is a sequence of sizes: `point` at n = 1, and its summands, which are products of sets.
   A table holds A[n,k] for k >= 0: point - slope t at (1, 0), and its summands, which are taps.
   Its twin holds the same for k <= 0, mirrored, and is -1 where nothing needs that. */
typedef struct {
    int32_t first, end; /* of its summands */
    int32_t point, slope, twin;
} sepder_sum;

typedef struct {
    int32_t item, coefficient;
} sepder_summand;

typedef struct {
    int32_t left, right;
} sepder_product;

/* With u the filter's sizes, X the source and Q the partner, a sheet gives, for (n, k),
     SLANTED    sum_i u_i X[n-i,k+i], for k of either sign; Q is the twin of X
     LINEAR     sum_i u_i X[n-i,k]
     QUADRATIC  sum_i (u_i - Q[i,k]) X[n-i,k] */
enum { SEPDER_SLANTED, SEPDER_LINEAR, SEPDER_QUADRATIC, SEPDER_SHEET_KINDS };

typedef struct {
    int32_t kind, filter, source, partner;
} sepder_sheet;

typedef struct {
    int32_t sheet, mirrored; /* a mirrored tap takes a slanted sheet at -k */
} sepder_tap;

typedef struct {
    int32_t set, table; /* the set's sizes, less the table at k = 0; -1 stands for zeros */
} sepder_output;

typedef struct {
    int set_count, product_count, table_count, sheet_count, tap_count;
    int summand_count, output_count;
    const sepder_sum *sets, *tables;
    const sepder_product *products;
    const sepder_sheet *sheets;
    const sepder_tap *taps;
    const sepder_summand *summands;
    const sepder_output *outputs;
} sepder_system;

typedef struct {
    int n;              /* 1 <= n <= SEPDER_MAX_N */
    int threads;        /* at most the count that sized the workspace */
    uint64_t prime;     /* n < prime < 2^50, and 1 modulo sepder_root_order(n) */
    void *workspace;    /* sepder_workspace_bytes(system, n, threads), with any contents */
    uint64_t *residues; /* receives rows 0..n, each with one residue for each output */
    volatile int *stop; /* once nonzero, the pass returns early and its residues are void */
    volatile int *row;  /* receives the number of finished rows */
    uint64_t weight;    /* t, below the prime */
    const sepder_system *system; /* or NULL for all separable permutations, and one output */
} sepder_job;

int sepder_path_supported(int path);
int sepder_root_order(int n);
size_t sepder_workspace_bytes(const sepder_system *system, int n, int threads);
void sepder_run(int path, const sepder_job *job);

#endif
