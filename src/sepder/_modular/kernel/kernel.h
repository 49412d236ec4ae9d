/* One pass of the modular engine: b_0..b_N modulo one prime. */
#ifndef SEPDER_KERNEL_H
#define SEPDER_KERNEL_H

#include <stddef.h>
#include <stdint.h>

#define SEPDER_MAX_N 200000
/* Primes below 2^46 leave room to skip reductions; up to 2^50 they are reduced at each step. */
#define SEPDER_FAST_PRIME_BITS 46
#define SEPDER_PRIME_BITS 50

/* Fastest first. */
enum { SEPDER_AVX512_IFMA, SEPDER_AVX512F, SEPDER_AVX2, SEPDER_PORTABLE, SEPDER_PATHS };

typedef struct {
    int n;              /* 1 <= n <= SEPDER_MAX_N */
    int threads;        /* at most the count that sized the workspace */
    uint64_t prime;     /* n < prime < 2^50, and 1 modulo sepder_root_order(n) */
    void *workspace;    /* sepder_workspace_bytes(n, threads), with any contents */
    uint64_t *residues; /* receives b_0..b_n */
    volatile int *stop; /* once nonzero, the pass returns early and its residues are void */
    volatile int *row;  /* receives the number of finished rows */
} sepder_job;

int sepder_path_supported(int path);
int sepder_root_order(int n);
size_t sepder_workspace_bytes(int n, int threads);
void sepder_run(int path, const sepder_job *job);

#endif
