/* Lane arithmetic (see lanes.h) on integers modulo R = 2^WORD_BITS, for p < R/64.
   Lifted values lie in [0, R); small ones are signed. */
#include "lanes/pair.h"

PAIR_TERNARY(add_low)
PAIR_TERNARY(add_high)
PAIR_UNARY(word_bits)
PAIR_UNARY(without_spare_bits)

typedef struct {
    word p, minus_p, reciprocal, inverse; /* not as lanes, which would take two registers each */
    word loose_reciprocal;
    lanes bias;
} field;

typedef struct {
    word value, quotient; /* w and floor(w R / p) */
} constant;

INLINE uint64_t product_unit(const modulus *m) { return WORD_BITS == 52 ? m->two_52 : m->two_64; }

INLINE word word_of(const modulus *m, uint64_t residue) { return (word)mod_centre(m, residue); }

INLINE uint64_t residue_of(const modulus *m, word small) {
    return mod_uncentre(m, (int64_t)(small << (64 - WORD_BITS)) >> (64 - WORD_BITS));
}

INLINE constant constant_of(const modulus *m, uint64_t w) {
    /* p divides w R - (w R mod p), so multiplying by 1/p modulo R is exact division. */
    constant c = {w, (0 - mod_mul(m, w, product_unit(m))) * m->inverse};
    return c;
}

INLINE field field_of(const modulus *m) {
    field f = {m->p,
               0 - m->p,
               constant_of(m, 1).quotient,
               m->inverse,
               (UINT64_MAX >> (64 - WORD_BITS - SPARE_BITS)) / m->p,
               splat(bias_near(m, (uint64_t)1 << (WORD_BITS - 1)))};
    return f;
}

INLINE lanes add_twice(lanes x, lanes y) { return add(x, add(y, y)); }

/* Shoup's product: for any y < R, y w - floor(y quotient / R) p lies in [0, 2p). */
INLINE lanes addmul(field f, lanes x, lanes y, constant w) {
    lanes quotient = add_high(splat(0), y, splat(w.quotient));
    return add_low(add_low(x, y, splat(w.value)), quotient, splat(f.minus_p));
}

INLINE void butterfly(field f, lanes *x, lanes *y, constant w) {
    lanes sum = addmul(f, *x, *y, w);
    *y = sub(add(*x, *x), sum);
    *x = sum;
}

/* Montgomery's product: z + p <= 2p, so the two high halves lie in [0, 2p) and [0, p). */
INLINE lanes addproduct(field f, lanes x, lanes y, lanes z) {
    lanes zero = splat(0), positive = add(z, splat(f.p));
    lanes multiple = add_low(zero, add_low(zero, y, positive), splat(f.inverse));
    return sub(add_high(x, y, positive), add_high(zero, multiple, splat(f.p)));
}

/* Shoup's product by 1, moved from [0, 2p) to [-p, p). */
INLINE lanes reduce(field f, lanes x) {
    return add_low(sub(x, splat(f.p)), add_high(splat(0), x, splat(f.reciprocal)),
                   splat(f.minus_p));
}

/* A unit lies in [0, 2p]. A loose value uses all its bits, and is below 0.9 R 2^SPARE_BITS. */
#define MAX_UNITS 230

INLINE lanes loosen(field f, lanes small) { return word_bits(add(small, splat(f.p))); }

/* The quotient falls short by less than 1 for its own rounding, 0.9 for the reciprocal's, and 8/p
   for the spare bits, where the last two never add up to 1. */
INLINE lanes shrink(field f, lanes loose) {
    lanes quotient = add_high(splat(0), without_spare_bits(loose), splat(f.loose_reciprocal));
    return word_bits(add_low(loose, quotient, splat(f.minus_p)));
}
