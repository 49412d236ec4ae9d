/* The points that are left lie on open places, on open values, or are free. The open places are
   left of all else, and the open values below all else. So in an occurrence of a tail, some first
   entries are on open places, and some lowest ones on open values. That choice is a shape.

   Axis 0 has the open places, and axis 1 the open values. */
#ifndef SEPDER_SHAPES_H
#define SEPDER_SHAPES_H

#include "../base/meter.h"

enum { FREE = 2 };

/* The entries on one axis's lines, in the order in which an occurrence needs those lines met.

   A single free entry is in the chain, as if on a line after all the others. Several are not. */
typedef struct {
    uint8_t length;
    uint8_t before_frees, before_last_free; /* of its entries, if there are several free ones */
    uint8_t is_monotone;
    uint8_t entries[SEPDER_MAX_LENGTH];
    int32_t ranks[SEPDER_MAX_LENGTH]; /* the order of their lines */
} chain;

typedef struct {
    int tail, length, lines[2], frees;
    int bare[2]; /* the shape without the entries on each axis's lines, or -1 */
    int may_be_granted[2];
    int mirror;                      /* that of the inverse, or -1 */
    uint8_t axes[SEPDER_MAX_LENGTH]; /* of each entry, or FREE */
    chain chains[2];
} shape_of_tail;

/* A set of one tail's shapes has a bit for each. The last bit stands for all the rest too. */
typedef uint32_t shape_set;
#define LAST_SHAPE 31

typedef struct {
    int first, count;
    shape_set deducing; /* those of which the orders may grant all but one link */
    shape_set boxed;    /* those that the order cannot hold in full */
    shape_set bared;    /* those in which a basis's pattern may be left bare; see boxes.h */
    shape_set opened[2][LAST_SHAPE + 1]; /* what each becomes if a free entry takes a new line */
    shape_set closing[2]
                     [SEPDER_MAX_LENGTH]; /* those whose chain starts with each entry, on a line */
} shapes_of_tail;

typedef struct {
    shape_of_tail *shapes;
    shapes_of_tail *of_tails;
} shape_table;

INLINE shape_set shape_bit(const shapes_of_tail *t, int number) {
    return (shape_set)1 << MIN(number - t->first, LAST_SHAPE);
}

/* The first shape of the set from this one on, or one past the tail's last. */
INLINE int next_shape(const shapes_of_tail *t, shape_set shapes, int number) {
    shapes >>= MIN(number - t->first, LAST_SHAPE);
    return shapes ? number + lowest_bit(shapes) : t->first + t->count;
}

#define EACH_SHAPE(number, t, shapes) \
    for (int number = next_shape(t, shapes, (t)->first); number < (t)->first + (t)->count; \
         number = next_shape(t, shapes, number + 1))

shape_table sepder_find_shapes(sepder_meter *, const sepder_basis *);

#endif
