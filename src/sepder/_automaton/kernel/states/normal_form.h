/* One condition has many spellings. These rules keep a state's completions, and bring most of its
   spellings to one. Those that return 0 have found that it has no completion. */

/* To avoid a and then b, b must come first. */
static int forbid_pairs(order *o, set firsts, set seconds, int rises) {
    set needs[WIDTH];
    const group flip = spread(when(rises, below(WIDTH)));
    EACH_GROUP (r, firsts, o->m) {
        const group others = g_except(spread(seconds), own_ranks(r)), lower = ranks_below(r);
        store(needs + r, g_both(others, g_either(g_except(lower, flip), g_except(flip, lower))));
    }
    return impose(o, needs, firsts, 1);
}

/* How the values of a triple (a, b, c) lie. */
typedef struct {
    int a_above, c_above; /* b */
    int rises;            /* from a to c */
} triple;

/* In the rows of the b's, the a's that go with each, or the c's. */
INLINE group partners(const set *entries, int which, int is_above, int r) {
    return in_rows(entries[1], r, g_beside_own(spread(entries[which]), r, is_above));
}

/* The triples (a, b, c) may not come in that order. If a precedes b, that says only that c precedes
   b too; if b precedes c, that b precedes a. Those join the order. */
INLINE int deduce(order *o, const set *entries, triple is) {
    set before[WIDTH], after[WIDTH];
    group news = spread(nothing());
    EACH_GROUP (r, entries[1], o->m) {
        const group as = partners(entries, 0, is.a_above, r),
                    cs = partners(entries, 2, is.c_above, r);
        const group earlier = load(o->earlier + r), later = load(o->later + r);
        const group first = g_beside_some(g_except(cs, earlier), g_both(as, earlier), is.rises);
        const group last = g_beside_some(g_except(as, later), g_both(cs, later), !is.rises);
        store(before + r, first), store(after + r, last);
        news = g_either(news, g_either(first, last));
    }
    return !g_any(news) || (impose(o, before, entries[1], 1) && impose(o, after, entries[1], 0));
}

/* Once nothing more follows, the sets shrink to the triples that are still open. */
INLINE int shrink(order *o, set *entries, triple is) {
    group open_a = spread(nothing()), open_c = open_a;
    set open_b = nothing(), is_free = nothing();
    /* An a is free if the order puts none of its c's before it. Then values alone decide. */
    EACH_GROUP (r, entries[0], o->m) {
        const group cs = g_beside_own(spread(entries[2]), r, is.rises);
        is_free = either(is_free, rows_where(g_apart(cs, load(o->earlier + r)), r));
    }
    EACH_GROUP (r, entries[1], o->m) {
        const group tied = g_either(load(o->earlier + r), load(o->later + r));
        const group as = g_except(partners(entries, 0, is.a_above, r), tied);
        const group cs = g_except(partners(entries, 2, is.c_above, r), tied);
        const group free_as = g_both(as, spread(is_free));
        group found = g_beside_some(cs, free_as, is.rises);
        open_a = g_either(open_a, g_beside_some(free_as, cs, !is.rises));
        EACH_RANK (a, except(LANES > 1 ? entries[0] : g_union(as), is_free)) {
            const group own = g_both(as, spread(only(a)));
            const group with = g_both(cs, spread(except(beside(a, is.rises), o->earlier[a])));
            found = g_either(found, g_unless(g_empty(own), with));
            open_a = g_either(open_a, g_unless(g_empty(with), own));
        }
        open_b = either(open_b, rows_where(g_empty(g_empty(found)), r));
        open_c = g_either(open_c, found);
    }
    entries[0] = g_union(open_a), entries[1] = open_b, entries[2] = g_union(open_c);
    return any(open_b);
}

/* Each of the six triples gets its own code. */
#define BY_TRIPLE(call, o, entries, v) \
    (v[1] == 0 \
         ? v[0] == 1 ? call(o, entries, (triple){1, 1, 1}) : call(o, entries, (triple){1, 1, 0}) \
     : v[1] == 1 \
         ? v[0] == 0 ? call(o, entries, (triple){0, 1, 1}) : call(o, entries, (triple){1, 0, 0}) \
     : v[0] == 0 ? call(o, entries, (triple){0, 0, 1}) \
                 : call(o, entries, (triple){0, 0, 0}))

/* The ranks that may stand with each: [2 * (they come after it) + (they are above it)]. */
typedef set company[4][WIDTH];

INLINE void find_company(const order *o, company of) {
    EACH_GROUP (r, below(o->m), o->m)
        for (int k = 0; k < 4; k++) {
            const group barred = load((k & 2 ? o->earlier : o->later) + r);
            store(of[k] + r, g_except(g_beside_own(spread(below(WIDTH)), r, k & 1), barred));
        }
}

/* A longer one keeps the ranks that have a partner in every other entry. Returns whether it can
   still occur. */
INLINE int shrink_longer(company of, int m, const int32_t *values, set *entries, int length) {
    set ranks[SEPDER_MAX_LENGTH], lonely[SEPDER_MAX_LENGTH], lost;
    UNROLLED for (int i = 0; i < length; i++) ranks[i] = entries[i];
    do {
        UNROLLED for (int i = 0; i < length; i++) {
            lonely[i] = nothing();
            EACH_GROUP (r, ranks[i], m) {
                group is_lonely = spread(nothing());
                UNROLLED for (int j = 0; j < length; j++) {
                    const set *may = of[2 * (j > i) + (values[j] > values[i])] + r;
                    if (j != i)
                        is_lonely = g_either(is_lonely, g_apart(load(may), spread(ranks[j])));
                }
                lonely[i] = either(lonely[i], rows_where(is_lonely, r));
            }
        }
        lost = nothing();
        UNROLLED for (int i = 0; i < length; i++) {
            lost = either(lost, both(ranks[i], lonely[i]));
            ranks[i] = except(ranks[i], lonely[i]);
        }
    } while (any(lost) & any(ranks[0]));
    UNROLLED for (int i = 0; i < length; i++) entries[i] = ranks[i];
    return any(ranks[0]);
}

/* Lets the triples add to the order until it settles, and then shrinks every obstruction. */
static int tighten(state *s, const sepder_tail *tails) {
    order *const known = &s->order;
    do {
        known->has_changed = 0;
        for (const obstruction *o = s->list; o < s->list + s->count; o++)
            if (o->length == 3 && !BY_TRIPLE(deduce, known, o->entries, tails[o->tail].values))
                return 0;
    } while (known->has_changed);
    company of;
    int count = 0;
    for (int i = 0, has_company = 0; i < s->count; i++) {
        const obstruction o = s->list[i];
        const int32_t *values = tails[o.tail].values;
        if (o.length > 3 && !has_company) find_company(known, of), has_company = 1;
        s->list[count] = o;
        if (o.length == 3)
            count += BY_TRIPLE(shrink, known, o.entries, values);
        else if (o.length == 4)
            count += shrink_longer(of, known->m, values, o.entries, 4);
        else
            count += shrink_longer(of, known->m, values, o.entries, o.length);
    }
    s->count = count;
    return 1;
}
