/* The normal form of states/normal_form.h, on cubes. A triple stays only if it can occur, so equal
   conditions have equal cubes. */

/* The (b, c) that can follow a. Three points in one slot take two extra ones. */
INLINE group possible(const slot_state *s, int kind, int a, int r) {
    const group c = g_both(spread(s->may[kind >> 1 & 1][a]), load(s->may[kind & 1] + r));
    const group rows = on_rows(s->may[kind >> 2][a], r, c);
    return s->extra == 1 ? g_except(rows, g_both(own_ranks(r), spread(only(a)))) : rows;
}

INLINE void add_triples(slot_state *s, int kind, const triples *t) {
    if (!any(t->entries[1]) || !any(t->entries[2])) return;
    EACH_RANK (a, t->entries[0]) {
        set *row = row_of(s->cubes, kind, a);
        const group kept = spread(when(has(s->firsts[kind], a), below(WIDTH)));
        EACH_SLOT_GROUP (r, slots_of(s))
            store(row + r, g_either(g_both(load(row + r), kept), rows_of_triples(t, a, r)));
    }
    s->firsts[kind] = either(s->firsts[kind], t->entries[0]);
}

/* If a precedes b, the triple says only that c precedes b; if b precedes c, that b precedes a.
   Returns -1 if the state is dead, and otherwise whether its order has changed. */
INLINE int deduce_from_cube(slot_state *s, int kind) {
    const order *o = &s->listed.order;
    set before[WIDTH], after[WIDTH];
    group any_before = spread(nothing()), any_after = any_before;
    EACH_SLOT_GROUP (r, o->m) {
        const group earlier = load(o->earlier + r), later = load(o->later + r);
        group cs = spread(nothing()), as = cs;
        EACH_RANK (a, s->firsts[kind]) {
            const group open = g_both(load(row_of(s->cubes, kind, a) + r), possible(s, kind, a, r));
            cs = g_either(cs, g_unless(g_apart(earlier, spread(only(a))), open));
            as = g_either(as, g_unless(g_apart(open, later), spread(only(a))));
        }
        store(before + r, cs), store(after + r, as);
        any_before = g_either(any_before, cs), any_after = g_either(any_after, as);
    }
    if (!g_any(g_either(any_before, any_after))) return 0;
    if (g_any(any_before) && !forbid(s, before, kind & 1, 0)) return -1;
    if (g_any(any_after) && !forbid(s, after, kind >> 2, 1)) return -1;
    find_may(s);
    return 1;
}

INLINE void find_slot_company(const slot_state *s, company of) {
    find_company(&s->listed.order, of);
    EACH_SLOT_GROUP (r, slots_of(s))
        for (int k = 0; k < 4; k++) {
            const int rises = (k >> 1) == (k & 1);
            const group own = g_both(own_ranks(r), load(s->may[rises] + r));
            store(of[k] + r, g_either(load(of[k] + r), own));
        }
}

/* Each entry keeps the slots that have a partner in every other. Returns whether they can still
   occur, where each two that share a slot take an extra point. */
INLINE int shrink_by_slots(const slot_state *s, company of, const int32_t *values, set *entries,
                           int length) {
    set met = nothing();
    if (!shrink_longer(of, slots_of(s), values, entries, length)) return 0;
    for (int j = 0; j < length; j++) met = either(met, entries[j]);
    return length - ones(met) <= s->extra;
}

static void shrink_listed(slot_state *s, const sepder_tail *tails) {
    state *l = &s->listed;
    company of;
    int count = 0;
    find_slot_company(s, of);
    for (int i = 0; i < l->count; i++) {
        const obstruction o = l->list[count] = l->list[i];
        const int32_t *values = tails[o.tail].values;
        count += o.length == 4 ? shrink_by_slots(s, of, values, o.entries, 4)
                               : shrink_by_slots(s, of, values, o.entries, o.length);
    }
    l->count = count;
    drop_covered(l, tails);
}

/* Returns 0 if the state is dead. */
INLINE int settle(const class_rule *rule, slot_state *s) {
    const sepder_basis *basis = rule->basis;
    for (int i = 0; i < basis->patterns && rule->deduces_from_implied; i++) {
        const sepder_tail *p = basis->tails + i;
        if (p->length != 3 && p->length != 4) continue;
        const triples t = implied_by(p, s);
        add_triples(s, kind_of(p->values + p->length - 3), &t);
    }
    find_may(s);
    for (int has_changed = 1; has_changed;) {
        has_changed = 0;
        EACH_KIND (kind, rule->kinds) {
            const int outcome = any(s->firsts[kind]) ? deduce_from_cube(s, kind) : 0;
            if (outcome < 0) return 0;
            has_changed |= outcome;
        }
    }
    if (s->listed.count) shrink_listed(s, basis->tails);
    return 1;
}
