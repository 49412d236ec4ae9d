/* A group is LANES sets side by side, one in each lane of a vector. With no vectors, it is one set.

   The lanes are often the rows r, r + 1, ... of a matrix that has a set for each rank. */
#include "sets.h"

#if defined(WITH_AVX2) && WIDTH <= 64
#include "lanes_avx2.h"
#elif defined(__GNUC__) && WIDTH <= 32 && !defined(SEPDER_NO_VECTORS)
#include "lanes_portable.h"
#else
#include "lanes_single.h"
#endif

INLINE group load(const set *sets) {
    group g;
    memcpy(&g, sets, sizeof g);
    return g;
}

INLINE void store(set *sets, group g) { memcpy(sets, &g, sizeof g); }

#if LANES > 1
/* It passes at least the rows of `ranks`, which lie below m. */
#define EACH_GROUP(r, ranks, m) \
    for (int r = ((void)(ranks), 0); r < (WIDTH == LANES ? 1 : (m)); r += LANES)

/* Lane i has the rank r + i; or all below it; or all above it. */
INLINE group own_ranks(int r) {
#define POWERS(i) (set)1 << (i) % WIDTH, (set)1 << ((i) + 1) % WIDTH
#define POWERS_8(i) POWERS(i), POWERS((i) + 2), POWERS((i) + 4), POWERS((i) + 6)
#define POWERS_32(i) POWERS_8(i), POWERS_8((i) + 8), POWERS_8((i) + 16), POWERS_8((i) + 24)
    static const set powers[] = {POWERS_32(0), POWERS_32(32)};
    return load(powers + r);
}

INLINE group ranks_below(int r) { return g_sum(own_ranks(r), spread(below(WIDTH))); }
INLINE group g_after_lowest(group a, group is_on) { return g_both(a, g_sum(a, is_on)); }
INLINE group g_up_to_lowest(group a) { return g_differ(a, g_sum(a, spread(below(WIDTH)))); }

INLINE group g_below_highest(group a) {
    a = g_lowered(a, 1);
    for (int by = 1; by < WIDTH; by *= 2) a = g_either(a, g_lowered(a, by));
    return a;
}
#endif

INLINE group g_unless(group is_off, group a) { return g_except(a, is_off); }

/* All ranks in the lanes where the two do not meet, and none in the others. */
INLINE group g_apart(group a, group b) { return g_empty(g_both(a, b)); }

/* `a`, in the rows of `ranks` alone. The group must be one that EACH_GROUP gives for them. */
INLINE group in_rows(set ranks, int r, group a) {
    return LANES == 1 ? a : g_unless(g_apart(own_ranks(r), spread(ranks)), a);
}

/* Those of `a` on one side of each row's own rank. */
INLINE group g_beside_own(group a, int r, int is_above) {
    const group lower = ranks_below(r);
    return is_above ? g_except(a, g_either(lower, own_ranks(r))) : g_both(a, lower);
}

/* Those of `a` that are above some of `b`, or below some. */
INLINE group g_beside_some(group a, group b, int is_above) {
    return is_above ? g_except(a, g_up_to_lowest(b)) : g_both(a, g_below_highest(b));
}

INLINE group g_closed_up(group a, group lower) {
    return g_either(g_both(a, lower), g_except(g_lowered(a, 1), lower));
}

INLINE group g_opened_up(group a, group lower) {
    return g_either(g_both(a, lower), g_raised(g_except(a, lower)));
}
