/* A slot is a run of unused values with no used one between them. A state by slots is one from left
   to right with slots for ranks, and so knows nothing of their sizes. The points that are still to
   come, beyond one for each slot, are its extra points.

   Obstructions of length 3 are not listed, since one union of them has many spellings. For each of
   the six kinds, a cube holds every triple (a, b, c) of slots that must not come in that order:
   row a has, in lane b, the set of c. A kind is three bits: whether a to b, a to c and b to c rise.

   Every gap between two slots holds a used value. So what is left of a pattern after its first
   entry depends only on the number of slots and on the two ends. That is implied, and is in no
   key. */

enum { KINDS = 8, USED_BELOW = 1, USED_ABOVE = 2 };
#define CUBE (WIDTH * WIDTH)

typedef struct {
    state listed; /* the order of the slots, and the obstructions of length 4 or more */
    int extra;
    int ends;          /* whether a value past the slots is used, if a pattern can start there */
    set barred[2];     /* the slots in which no two points may fall, and may rise */
    set firsts[KINDS]; /* the rows of each cube that are in use */
    set *cubes;
    /* Where a later point may lie, below or above one in each slot. */
    set may[2][WIDTH];
} slot_state;

INLINE int slots_of(const slot_state *s) { return s->listed.order.m; }
INLINE set *row_of(set *cubes, int kind, int a) { return cubes + kind * CUBE + a * WIDTH; }
INLINE int kind_of(const int32_t *v) {
    return (v[1] > v[0]) << 2 | (v[2] > v[0]) << 1 | (v[2] > v[1]);
}

#define EACH_KIND(kind, kinds) \
    for (unsigned kind##_left = (kinds); kind##_left; kind##_left &= kind##_left - 1) \
        for (int kind = lowest_bit(kind##_left), kind##_once = 1; kind##_once; kind##_once = 0)
#define EACH_SLOT_GROUP(r, k) EACH_GROUP (r, below(k), k)

/* `a`, in the rows of `slots` alone, for any group. */
INLINE group on_rows(set slots, int r, group a) {
    return g_unless(g_apart(own_ranks(r), spread(slots)), a);
}

/* Two points share a slot only if there is an extra one. */
INLINE void find_may(slot_state *s) {
    const set all = below(slots_of(s));
    const set sharing[2] = {when(s->extra > 0, except(all, s->barred[0])),
                            when(s->extra > 0, except(all, s->barred[1]))};
    EACH_SLOT_GROUP (r, slots_of(s)) {
        const group open =
            on_rows(all, r, g_except(spread(all), load(s->listed.order.earlier + r)));
        for (int rises = 0; rises < 2; rises++)
            store(s->may[rises] + r, g_either(g_beside_own(open, r, rises),
                                              g_both(own_ranks(r), spread(sharing[rises]))));
    }
}

/* Each row of `pairs` has the slots that may not follow it, or with `are_later`, precede it.
   Returns 0 if the order forbids that. */
INLINE int forbid(slot_state *s, set *pairs, int rises, int are_later) {
    const int k = slots_of(s);
    set own = nothing(), content = nothing();
    EACH_SLOT_GROUP (r, k) {
        const group rows = load(pairs + r), others = g_except(rows, own_ranks(r));
        own = either(own, rows_where(g_empty(g_apart(rows, own_ranks(r))), r));
        content = either(content, rows_where(g_empty(others), r));
        store(pairs + r, others);
    }
    s->barred[rises] = either(s->barred[rises], own);
    return impose(&s->listed.order, pairs, except(below(k), content), !are_later);
}

/* What a point does to the numbers of the slots. It removes its own, keeps it, or splits it. */
typedef struct {
    int slot, gain;
    set lower; /* the new slots below the point */
} cut;

INLINE set cut_set(set a, cut c) {
    if (!c.gain) return a;
    if (c.gain < 0) return closed_up(a, below(c.slot));
    return either(both(a, below(c.slot + 1)), raised(except(a, below(c.slot))));
}

/* Of a matrix. It reads one row before and one after, and leaves junk past the last slot. */
INLINE group cut_rows(const set *rows, int r, cut c) {
    if (!c.gain) return load(rows + r);
    const group lower = spread(below(c.slot)), kept = spread(below(c.slot + (c.gain > 0)));
    const group moves = g_apart(own_ranks(r), kept);
    const group a =
        g_either(g_both(moves, load(rows + r - c.gain)), g_unless(moves, load(rows + r)));
    if (c.gain < 0) return g_closed_up(a, lower);
    return g_either(g_both(a, kept), g_raised(g_except(a, lower)));
}
