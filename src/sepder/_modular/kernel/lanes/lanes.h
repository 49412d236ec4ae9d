/* The contract between the algorithm and the three kinds of lane arithmetic.

   A value of type `lanes` holds LANES residues modulo p, each in one of two forms:
     small    an integer of size at most p, as the table stores it;
     lifted   bias + e, where bias is a multiple of p and the drift |e| is at most MAX_DRIFT p.

   add, sub, add_twice      exact on both forms; drifts add up
   lift, lower              add and take away the bias
   addmul(x, y, w)          x + y w, for lifted x and y and a constant w
   butterfly(x, y, w)       x + y w and x - y w
   addproduct(x, y, z)      x + y z / product_unit, for lifted x and y and small z
   reduce(x)                the small form of a lifted x

   The three multiplications add at most 2p to the drift of x, whatever the drift of y. So a
   caller proves that nothing overflows by counting. For p < 2^46 a range of 2^52, with the bias
   within p/2 of its middle, allows a drift of 31p.

   A third form uses all the room in a word, for code that only adds:
     loose    a sum of at most MAX_UNITS units, which each arithmetic sets.

   loosen(x)                a small x, as one unit
   shrink(x)                a loose x, as one unit; that can be lifted, with a drift of 2p */
#ifndef SEPDER_LANES_H
#define SEPDER_LANES_H

#include "lanes/scalar.h"

#define MAX_DRIFT 31
#define STEP_DRIFT 2
#define MAX_TERMS ((MAX_DRIFT - 1) / STEP_DRIFT) /* products that fit on top of a drift of p */

/* The multiple of p nearest to middle. */
static inline uint64_t bias_near(const modulus *m, uint64_t middle) {
    return (middle + m->p / 2) / m->p * m->p;
}

#endif
