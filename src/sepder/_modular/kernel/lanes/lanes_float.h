/* Lane arithmetic (see lanes.h) on integers held in doubles, rounding to nearest.
   Small values are at most p/2 + 1 in size. WIDE_PRIMES selects the slower form for p < 2^50. */
#include "lanes/pair.h"

PAIR_UNARY(nearest)
PAIR_BINARY(mul)
PAIR_TERNARY(fmadd)
PAIR_TERNARY(fmsub)
PAIR_TERNARY(fnmadd)

typedef struct {
    word p, reciprocal; /* not as lanes, which would take two registers each */
    lanes bias;
} field;

typedef struct {
    word first, second;
} constant;

#define TWO_52 4503599627370496.0

INLINE uint64_t product_unit(const modulus *m) { return (void)m, 1; }
INLINE word word_of(const modulus *m, uint64_t residue) { return (word)mod_centre(m, residue); }
INLINE uint64_t residue_of(const modulus *m, word small) { return mod_uncentre(m, (int64_t)small); }
INLINE lanes add_twice(lanes x, lanes y) { return fmadd(splat(2), y, x); }

/* The integer nearest to x y, for |x y| < 2^51. */
INLINE lanes rounded_product(lanes x, lanes y) {
    return sub(fmadd(x, y, splat(1.5 * TWO_52)), splat(1.5 * TWO_52));
}

/* For |x| < 2^53, the error in 1/p moves the quotient by less than 1/p. */
INLINE lanes reduce(field f, lanes x) {
    return fnmadd(rounded_product(x, splat(f.reciprocal)), splat(f.p), x);
}

INLINE lanes loosen(field f, lanes small) { return (void)f, small; }

/* Two roundings move the result by at most 2, and so a unit is at most p/2 + 2 in size. This needs
   one register fewer than reduce. */
INLINE lanes shrink(field f, lanes loose) {
    return fnmadd(nearest(mul(loose, splat(f.reciprocal))), splat(f.p), loose);
}

/* y z modulo p, for |y| <= 2^51 and small z. The quotient is at most 2^50 + 1, so two relative
   errors of 2^-53 move it by about 1/4: the result is below p in size, and each step is exact. */
INLINE lanes product(field f, lanes y, lanes z) {
    lanes high = mul(y, z), excess = fnmadd(y, z, high);
    return sub(fnmadd(rounded_product(high, splat(f.reciprocal)), splat(f.p), high), excess);
}

#ifndef WIDE_PRIMES

#define MAX_UNITS 255 /* below 2^53 */

/* Lifted values lie in [2^52, 2^53), where the doubles are exactly the integers. */
INLINE field field_of(const modulus *m) {
    field f = {(word)m->p, m->reciprocal, splat((word)bias_near(m, (uint64_t)3 << 51))};
    return f;
}

/* 1 + w/p as first + second, with first in [1, 2] and |second| <= 2^-53. */
INLINE constant constant_of(const modulus *m, uint64_t w) {
    int64_t rest = mod_centre(m, mod_mul(m, w, m->two_52));
    uint64_t quotient = ((w << 52) - (uint64_t)rest) * m->inverse;
    constant c = {1 + (word)(int64_t)quotient / TWO_52, (word)rest * m->reciprocal / TWO_52};
    return c;
}

/* -y w / p modulo 1, negated since NEON has no fmsub. As 2^52 <= y first < 2^54, it rounds to an
   integer with an exact error of at most 1, and |y second| <= 1. So the fraction is at most 2 in
   size, and right to within 2^-51. */
INLINE lanes fraction(lanes y, constant w) {
    lanes first = splat(w.first);
    return fnmadd(y, splat(w.second), fnmadd(y, first, mul(y, first)));
}

/* p times the fraction is within 2^-5 of an integer, and the sum rounds to that integer. */
INLINE lanes addmul(field f, lanes x, lanes y, constant w) {
    return fnmadd(fraction(y, w), splat(f.p), x);
}

INLINE void butterfly(field f, lanes *x, lanes *y, constant w) {
    lanes sum = addmul(f, *x, *y, w);
    /* AVX2 CPUs since Zen and Alder Lake have adders beside their multipliers. */
    *y = VECTOR_LANES <= 4 ? sub(add(*x, *x), sum) : fmsub(splat(2), *x, sum);
    *x = sum;
}

INLINE lanes addproduct(field f, lanes x, lanes y, lanes z) {
    return add(x, product(f, sub(y, f.bias), z));
}

#else

#define MAX_UNITS 15

/* There is no room to drift, so the bias is 0 and each operation reduces x first. Results are
   below 3p/2. The algorithm adds two of them, or one and two small values, or five small values,
   and so |y| < 3p. */
INLINE field field_of(const modulus *m) {
    field f = {(word)m->p, m->reciprocal, splat(0)};
    return f;
}

INLINE constant constant_of(const modulus *m, uint64_t w) {
    constant c = {word_of(m, w), word_of(m, w) / (word)m->p};
    return c;
}

/* For |y| < 4p the quotient is below 2^51 and off by at most 1/2 + 1/8. */
INLINE lanes constant_product(field f, lanes y, constant w) {
    lanes high = mul(y, splat(w.first)), excess = fnmadd(y, splat(w.first), high);
    return sub(fnmadd(rounded_product(y, splat(w.second)), splat(f.p), high), excess);
}

INLINE lanes addmul(field f, lanes x, lanes y, constant w) {
    return add(reduce(f, x), constant_product(f, y, w));
}

INLINE void butterfly(field f, lanes *x, lanes *y, constant w) {
    lanes part = constant_product(f, *y, w), base = reduce(f, *x);
    *x = add(base, part);
    *y = sub(base, part);
}

/* Here y comes from a butterfly or from two small values, so |y| < 2^51. */
INLINE lanes addproduct(field f, lanes x, lanes y, lanes z) {
    return add(reduce(f, x), product(f, y, z));
}

#endif
