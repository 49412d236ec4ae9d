/* Arithmetic on single residues modulo an odd p < 2^50, for set-up. */
#ifndef SEPDER_SCALAR_H
#define SEPDER_SCALAR_H

#include "kernel.h"
#include "platform.h"

typedef struct {
    uint64_t p;
    uint64_t inverse; /* 1/p modulo 2^64 */
    uint64_t two_52;  /* 2^52 modulo p */
    uint64_t two_64;  /* 2^64 modulo p */
    double reciprocal;
} modulus;

/* The upper 64 bits of a b. */
static inline uint64_t high_product(uint64_t a, uint64_t b) {
#ifdef _MSC_VER
    return __umulh(a, b);
#else
    return (uint64_t)(__extension__(unsigned __int128) a * b >> 64);
#endif
}

static inline uint64_t mod_sub(const modulus *m, uint64_t a, uint64_t b) {
    return a >= b ? a - b : a + m->p - b;
}

static inline uint64_t mod_add(const modulus *m, uint64_t a, uint64_t b) {
    return mod_sub(m, a, m->p - b);
}

/* Three roundings put the quotient within 3 * 2^-53 * 2^50 < 1 of ab/p: one correction will do. */
static inline uint64_t mod_mul(const modulus *m, uint64_t a, uint64_t b) {
    int64_t quotient = (int64_t)((double)(int64_t)a * (double)(int64_t)b * m->reciprocal);
    int64_t rest = (int64_t)(a * b - (uint64_t)quotient * m->p), p = (int64_t)m->p;
    return (uint64_t)(rest < 0 ? rest + p : rest >= p ? rest - p : rest);
}

static inline uint64_t mod_pow(const modulus *m, uint64_t base, uint64_t exponent) {
    uint64_t power = 1;
    for (; exponent; exponent >>= 1, base = mod_mul(m, base, base))
        if (exponent & 1) power = mod_mul(m, power, base);
    return power;
}

/* The representative in (-p/2, p/2). */
static inline int64_t mod_centre(const modulus *m, uint64_t a) {
    return (int64_t)a - (int64_t)(a > m->p / 2 ? m->p : 0);
}

/* The residue of an integer in [-p, p). */
static inline uint64_t mod_uncentre(const modulus *m, int64_t a) {
    return (uint64_t)a + (a < 0 ? m->p : 0);
}

static inline modulus modulus_of(uint64_t p) {
    modulus m = {p, p, ((uint64_t)1 << 52) % p, (0 - p) % p, 1.0 / (double)p};
    for (int bits = 3; bits < 64; bits *= 2) m.inverse *= 2 - p * m.inverse;
    return m;
}

/* A primitive root of unity of the given order, a power of two that divides p - 1. */
static inline uint64_t root_of_unity(const modulus *m, int order) {
    uint64_t nonresidue = 2;
    while (mod_pow(m, nonresidue, m->p / 2) == 1) nonresidue++;
    return mod_pow(m, nonresidue, m->p / (uint64_t)order);
}

/* u_1..u_n, the little Schroeder numbers: u_1 = 1 and u_i = s_i / 2. Needs n < p. */
static inline void little_schroder(const modulus *m, int n, uint64_t *u) {
    u[0] = 0, u[1] = 1;
    for (uint64_t i = 2; i <= (uint64_t)n; i++) u[i] = mod_mul(m, m->p - m->p / i, u[m->p % i]);
    /* u holds 1/i, which i u_i = (6i - 9) u_(i-1) - (i - 3) u_(i-2) now uses up. */
    if (n >= 2) u[2] = 1;
    for (uint64_t i = 3; i <= (uint64_t)n; i++) {
        uint64_t first = mod_mul(m, (6 * i - 9) % m->p, u[i - 1]);
        u[i] = mod_mul(m, mod_sub(m, first, mod_mul(m, i - 3, u[i - 2])), u[i]);
    }
}

#endif
