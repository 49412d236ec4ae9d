/* A future fixed point is a cell: d places further on, at rank r. The cells that a prefix leaves
   form an increasing matching, so the i-th of some places goes with the i-th of some ranks.

   Each node knows the cells that any of its completions fills. Dropping the others is what makes
   many prefixes alike. */

typedef struct {
    set places, ranks;
} cells;

INLINE int fills(cells c, int rank) {
    return has(c.places, 0) & same(except(c.ranks, after_lowest(c.ranks)), only(rank));
}

/* After the rank just above `lower` is taken, at a node that can fill reach[d] at each place d. */
INLINE cells cells_after(cells c, set lower, const set *reach) {
    cells kept = {nothing(), nothing()};
    set ranks = has(c.places, 0) ? after_lowest(c.ranks) : c.ranks;
    for (set places = lowered(c.places); any(places);) {
        const set more_places = after_lowest(places), more_ranks = after_lowest(ranks);
        const set rank = both(closed_up(except(ranks, more_ranks), lower), reach[lowest(places)]);
        kept.places = either(kept.places, when(any(rank), except(places, more_places)));
        kept.ranks = either(kept.ranks, rank);
        places = more_places, ranks = more_ranks;
    }
    return kept;
}

#ifndef BATCH
#define BATCH 256 /* a multiple of every LANES, and at most 1024 */
#endif

/* Moves to one node. Each is some cells, and the ranks below the one that it takes. */
typedef struct {
    set places[BATCH], ranks[BATCH], lower[BATCH];
} batch;

INLINE cells cells_of(const batch *b, int i) { return (cells){b->places[i], b->ranks[i]}; }

INLINE void set_move(batch *b, int i, cells c, set lower) {
    b->places[i] = c.places, b->ranks[i] = c.ranks, b->lower[i] = lower;
}

/* Does `cells_after` on each. The lanes pass all m places together, so that nothing branches. */
INLINE void make_moves(batch *b, int count, const set *reach, int m) {
#if LANES > 1
    for (int i = 0; i < count; i += LANES) {
        const group all = spread(below(WIDTH)), closed = g_except(all, load(b->places + i));
        const group lower = load(b->lower + i), upper = g_raised(g_except(all, lower));
        group place = spread(only(0)), kept_places = spread(nothing()), kept_ranks = kept_places;
        group ranks = g_after_lowest(load(b->ranks + i), g_apart(closed, place));
        for (int d = 0; d < m; d++) {
            place = g_raised(place);
            const group rest = g_after_lowest(ranks, g_apart(closed, place)),
                        there = spread(reach[d]);
            const group allowed = g_either(g_both(there, lower), g_both(g_raised(there), upper));
            const group rank = g_both(g_except(ranks, rest), allowed);
            kept_places = g_either(kept_places, g_unless(g_empty(rank), place));
            kept_ranks = g_either(kept_ranks, rank), ranks = rest;
        }
        store(b->places + i, g_lowered(kept_places, 1));
        store(b->ranks + i, g_closed_up(kept_ranks, lower));
    }
#else
    (void)m;
    for (int i = 0; i < count; i++)
        set_move(b, i, cells_after(cells_of(b, i), b->lower[i], reach), b->lower[i]);
#endif
}

/* Of one move, with its search for a pair that has this many words. */
INLINE uint64_t work_of_move(int m, size_t stride) {
    return 4 + (uint64_t)m * WIDTH / 128 + stride;
}
