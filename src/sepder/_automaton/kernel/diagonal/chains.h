/* All that a ban of some shape asks is a chain on each axis: that its lines be met in turn. The two
   chains are independent. So where the order grants one, the other is an obstruction like those
   from left to right, and their rules apply. `sets` has the ranks for each entry of a chain. */

#define CHAIN_STEPS 4000 /* a search that takes longer is given up, which is safe */

/* Returns whether each entry has a rank. */
INLINE int sets_of_chain(const frontier *s, const ban *b, const shape_of_tail *shape, int axis,
                         set *sets) {
    const chain *c = shape->chains + axis;
    const set lines = below(s->open[axis]), frees = only(s->open[axis]);
    for (int i = 0; i < c->length; i++) {
        const int e = c->entries[i];
        if (!any(sets[i] = both(b->on[2 * e + axis], shape->axes[e] == FREE ? frees : lines)))
            return 0;
    }
    return 1;
}

/* Those of `ranks` whose rows have one of `partners` on the given side. */
INLINE set with_partner(const set *rows, set ranks, set partners, int is_above, int m) {
    set without = nothing();
    EACH_GROUP (r, ranks, m) {
        const group beside_own = g_beside_own(spread(partners), r, is_above);
        without = either(without, rows_where(g_apart(load(rows + r), beside_own), r));
    }
    return except(ranks, without);
}

/* Narrows the sets, from the first or from the last, to the ranks that granted links reach. This
   compares only neighbours' lines. Returns how many entries keep a rank. */
INLINE int granted_run(const order *o, const chain *c, set *sets, int from_first) {
    int kept = 1;
    for (; kept < c->length; kept++) {
        const int i = from_first ? kept : c->length - 1 - kept, j = from_first ? i - 1 : i + 1;
        sets[i] = with_partner(from_first ? o->earlier : o->later, sets[i], sets[j],
                               c->ranks[j] > c->ranks[i], o->m);
        if (!any(sets[i])) break;
    }
    return kept;
}

/* Through the choices of lines whose links are all granted, but for one doubt or none. It picks
   lines for the inner entries, and takes those for the two ends as sets. */
typedef struct {
    order *o;
    const chain *c;
    const set *sets;
    int doubt, steps; /* the doubt is the link after that entry, or is -1 */
    int lines[SEPDER_MAX_LENGTH];
} chain_search;

INLINE set lines_for(const chain_search *s, int i, int picked) {
    set lines = s->sets[i];
    for (int j = 1; j <= picked; j++)
        lines = both(lines, beside(s->lines[j], s->c->ranks[i] > s->c->ranks[j]));
    if (!i) return s->doubt ? both(lines, s->o->earlier[s->lines[1]]) : lines;
    return i > 1 && s->doubt != i - 1 ? both(lines, s->o->later[s->lines[i - 1]]) : lines;
}

/* The opposite of each doubt joins the order. Returns 0 if some choice has no doubt. */
static int search_chain(chain_search *s, int i) {
    const int last = s->c->length - 1;
    if (i < last) {
        EACH_RANK (line, lines_for(s, i, i - 1)) {
            if (--s->steps < 0) return 1;
            s->lines[i] = line;
            if (!search_chain(s, i + 1)) return 0;
        }
        return 1;
    }
    const int rises = s->c->ranks[last] > s->c->ranks[0];
    set firsts = lines_for(s, 0, last - 1), lasts = lines_for(s, last, last - 1);
    if (!any(firsts)) return 1;
    if (!any(lasts = both(lasts, rises ? above(lowest(firsts)) : below(highest(firsts))))) return 1;
    if (s->doubt < 0) return 0;
    if (!s->doubt) {
        firsts = both(firsts, rises ? below(highest(lasts)) : above(lowest(lasts)));
        return within(firsts, s->o->later[s->lines[1]]) ||
               put_before(s->o, only(s->lines[1]), firsts);
    }
    const int line = s->lines[s->doubt];
    const set next = s->doubt + 1 == last ? lasts : only(s->lines[s->doubt + 1]);
    return within(next, s->o->earlier[line]) || put_before(s->o, next, only(line));
}

static int search_with(frontier *s, order *o, const chain *c, const set *sets, int doubt) {
    chain_search search;
    search.o = o, search.c = c, search.sets = sets, search.doubt = doubt;
    search.steps = CHAIN_STEPS;
    const int goes_on = search_chain(&search, 1);
    s->work += 6 * (uint64_t)(CHAIN_STEPS - search.steps);
    return goes_on;
}

/* Whether the order grants all that the chain asks of some lines. */
INLINE int is_granted(frontier *s, const shape_of_tail *shape, int axis, const set *sets) {
    const chain *c = shape->chains + axis;
    order *o = order_of(s, axis);
    set run[SEPDER_MAX_LENGTH];
    if (!shape->may_be_granted[axis]) return 0;
    for (int i = 0; i < c->length; i++) {
        run[i] = sets[i];
        if (shape->frees < 2) continue;
        if (i < c->before_last_free) run[i] = both(run[i], o->earlier[o->m - 1]);
        if (i >= c->before_frees) run[i] = both(run[i], o->later[o->m - 1]);
        if (!any(run[i])) return 0;
    }
    if (c->length < 2) return 1;
    if (granted_run(o, c, run, 1) < c->length) return 0;
    return c->is_monotone || !search_with(s, o, c, run, -1);
}

static int deduce_longer(frontier *s, order *o, const chain *c, const set *sets) {
    set heads[SEPDER_MAX_LENGTH], ends[SEPDER_MAX_LENGTH], joined[SEPDER_MAX_LENGTH];
    for (int i = 0; i < c->length; i++) heads[i] = ends[i] = sets[i];
    const int from_first = granted_run(o, c, heads, 1), from_last = granted_run(o, c, ends, 0);
    for (int doubt = MAX(c->length - 1 - from_last, 0); doubt < MIN(from_first, c->length - 1);
         doubt++) {
        set settled = nothing();
        EACH_GROUP (r, heads[doubt], o->m) {
            const int rises = c->ranks[doubt + 1] > c->ranks[doubt];
            const group next = g_beside_own(spread(ends[doubt + 1]), r, rises);
            settled = either(settled, rows_where(g_empty(g_except(next, load(o->earlier + r))), r));
        }
        for (int i = 0; i < c->length; i++) joined[i] = i <= doubt ? heads[i] : ends[i];
        joined[doubt] = except(joined[doubt], settled);
        if (any(joined[doubt]) && !search_with(s, o, c, joined, doubt)) return 0;
    }
    return 1;
}

/* Adds to the order what follows if the chain may not occur. Returns 0 if it must. */
INLINE int forbid_chain(frontier *s, int axis, const chain *c, set *sets) {
    order *o = order_of(s, axis);
    if (c->length == 2) return forbid_pairs(o, sets[0], sets[1], c->ranks[1]);
    return c->length == 3 ? BY_TRIPLE(deduce, o, sets, c->ranks) : deduce_longer(s, o, c, sets);
}

INLINE uint64_t work_of_shape(const frontier *s) { return 12 + (uint64_t)s->open[0] * WIDTH / 32; }

static int deduce_from(frontier *s, const ban *b) {
    const shapes_of_tail *t = s->rule->table.of_tails + b->tail;
    EACH_SHAPE (number, t, b->shapes & t->deducing) {
        const shape_of_tail *shape = s->rule->table.shapes + number;
        set sets[2][SEPDER_MAX_LENGTH];
        if (shape->frees > MIN(s->frees, 1) || !sets_of_chain(s, b, shape, 0, sets[0]) ||
            !sets_of_chain(s, b, shape, 1, sets[1]))
            continue;
        if (shape->chains[0].length < 2 && shape->chains[1].length < 2) return 0;
        s->work += work_of_shape(s);
        for (int axis = 0; axis < 2; axis++)
            if (shape->chains[axis].length > 1 && is_granted(s, shape, !axis, sets[!axis]) &&
                !forbid_chain(s, axis, shape->chains + axis, sets[axis]))
                return 0;
    }
    return 1;
}

/* Goes round the bans, from the newest, until a whole round has added nothing to the orders.
   Returns 0 if there is no completion. */
static int settle_orders(frontier *s) {
    for (int i = s->count, left = s->count - s->settled; left--;) {
        s->own[0].has_changed = s->own[1].has_changed = 0;
        const ban *b = ban_at(s, i = (i ? i : s->count) - 1);
        if (!deduce_from(s, b)) return 0;
        /* A shorter ban has given all that it can. */
        if (s->own[0].has_changed | s->own[1].has_changed) left = s->count - (b->length < 3);
    }
    return 1;
}
