/* An order says which ranks must come before which, and is closed under transitivity. It is kept as
   a matrix and its transpose, so that each change is a few operations on whole groups of rows.
   The calls that return 0 have found a cycle. */

typedef struct {
    /* Than each rank. The rest of the last group is empty, and so is the row after it. */
    set earlier[WIDTH + LANES], later[WIDTH + LANES];
    int m, has_changed;
} order;

/* The ranks whose rows have any of `ranks`. */
INLINE set rows_with(const set *rows, set ranks, int m) {
    set without = nothing();
    EACH_GROUP (r, below(m), m)
        without = either(without, rows_where(g_apart(load(rows + r), spread(ranks)), r));
    return except(below(m), without);
}

/* The union of these ranks' rows. Vectors are quicker to search the transpose. */
INLINE set union_of_rows(const set *rows, const set *transpose, set ranks, int m) {
    set all = nothing();
    if (LANES > 1) return rows_with(transpose, ranks, m);
    EACH_RANK (rank, ranks) all = either(all, rows[rank]);
    return all;
}

INLINE void add_to_rows(set *rows, set which, set more, int m) {
    EACH_GROUP (r, which, m)
        store(rows + r, g_either(load(rows + r), in_rows(which, r, spread(more))));
}

/* Puts all of `first` before all of `last`. */
INLINE int put_before(order *o, set first, set last) {
    const set earlier = either(first, union_of_rows(o->earlier, o->later, first, o->m));
    const set later = either(last, union_of_rows(o->later, o->earlier, last, o->m));
    add_to_rows(o->later, earlier, later, o->m), add_to_rows(o->earlier, later, earlier, o->m);
    o->has_changed = 1;
    return !any(both(earlier, later));
}

/* Those of `ranks` whose rows of `needs` hold more than the known ones. */
INLINE set lacking_rows(const set *needs, const set *known, set ranks, int m) {
    set content = nothing();
    EACH_GROUP (r, ranks, m)
        content =
            either(content, rows_where(g_empty(g_except(load(needs + r), load(known + r))), r));
    return except(ranks, content);
}

/* Puts each of `ranks` after its row of `needs`, or before it. Alike rows go together. */
INLINE int impose(order *o, const set *needs, set ranks, int are_earlier) {
    const set *known = are_earlier ? o->earlier : o->later;
    for (; any(ranks); ranks = after_lowest(ranks)) {
        /* Vectors skip the ranks that lack nothing, many at a time. */
        if (LANES > 1 && !any(ranks = lacking_rows(needs, known, ranks, o->m))) break;
        const set more = except(needs[lowest(ranks)], known[lowest(ranks)]);
        if (!any(more)) continue;
        set alike = nothing();
        EACH_GROUP (r, ranks, o->m) {
            const group missed = g_except(spread(more), g_either(load(needs + r), load(known + r)));
            alike = either(alike, rows_where(g_empty(missed), r));
        }
        alike = both(alike, ranks);
        if (!(are_earlier ? put_before(o, more, alike) : put_before(o, alike, more))) return 0;
    }
    return 1;
}

INLINE void copy_without(set *to, const set *from, int rank, int m) {
    const group lower = spread(below(rank));
    for (int r = 0; r < (WIDTH == LANES ? 1 : m); r += LANES) {
        const group moves = g_apart(own_ranks(r), lower);
        const group rows =
            g_either(g_both(moves, load(from + r + 1)), g_unless(moves, load(from + r)));
        store(to + r, g_closed_up(rows, lower));
    }
}

/* The order of the other ranks, once one is taken. */
INLINE void take_rank(order *to, const order *from, int rank) {
    to->m = from->m - 1;
    copy_without(to->earlier, from->earlier, rank, to->m);
    copy_without(to->later, from->later, rank, to->m);
}

/* Fills `later`, which is empty, from `earlier`. */
INLINE void transpose(order *o) {
    for (int rank = 0; rank < o->m; rank++)
        add_to_rows(o->later, o->earlier[rank], only(rank), o->m);
}
