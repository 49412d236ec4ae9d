/* A key has, in turn:
   - the number k of slots, in 6 bits. If that is 0, the member is finished and the key ends;
   - the two ends, and for each of the next four whether it is there, in a bit each;
   - the slots with no fall, and with no rise; the order below the diagonal, and above it;
   - for each kind of cube that can be in a key, its rows that are in use, and then those rows;
   - if the basis has a pattern of length 6 or more, each listed obstruction after a 1, and a 0.
   Stored levels hold keys, so this layout is frozen. */

/* The groups that fill whole words of k rows. */
#define EACH_WORD_GROUP(r, k) \
    EACH_SLOT_GROUP (r, ((k) + ROWS_IN_A_WORD - 1) / ROWS_IN_A_WORD * ROWS_IN_A_WORD)

INLINE void mask_order(set *mask, int k, int halves) {
    const group all = spread(below(k));
    const group lower = spread(when(halves & 1, below(k))),
                upper = spread(when(halves & 2, below(k)));
    EACH_WORD_GROUP (r, k)
        store(mask + r,
              on_rows(below(k), r,
                      g_both(all, g_either(g_beside_own(lower, r, 0), g_beside_own(upper, r, 1)))));
}

/* For these rows of a cube, the triples that can occur and are not implied. */
INLINE void mask_cube(const class_rule *rule, const slot_state *s, int kind, set firsts,
                      set *masks) {
    const int k = slots_of(s);
    EACH_RANK (a, firsts)
        EACH_WORD_GROUP (r, k)
            store(masks + a * WIDTH + r, r < k ? possible(s, kind, a, r) : spread(nothing()));
    for (int i = 0; i < rule->basis->patterns; i++) {
        const sepder_tail *p = rule->basis->tails + i;
        if (p->length < 3 || p->length > 5 || kind_of(p->values + p->length - 3) != kind) continue;
        const triples t = implied_by(p, s);
        set rows = both(firsts, t.entries[0]);
        if (p->length == 5) rows = both(rows, rows_with(s->listed.order.earlier, t.entries[0], k));
        EACH_RANK (a, rows)
            EACH_SLOT_GROUP (r, k) {
                group implied = rows_of_triples(&t, a, r);
                if (p->length == 5) implied = g_both(implied, preceded(p, s, t.entries[0], a, r));
                store(masks + a * WIDTH + r, g_except(load(masks + a * WIDTH + r), implied));
            }
    }
}

INLINE size_t most_slot_key_bytes(const class_rule *rule, const slot_state *s) {
    const size_t k = (size_t)slots_of(s);
    return 64 + k * k * (1 + KINDS * (k + 1) * (rule->stored_kinds != 0)) / 8 +
           (size_t)s->listed.count * (3 + (size_t)rule->longest * sizeof(set));
}

/* A key's first three parts. */
INLINE void put_slots(bit_writer *w, const slot_state *s, set *masks) {
    const int k = slots_of(s);
    const set *earlier = s->listed.order.earlier;
    const set falls = when(s->extra > 0, s->barred[0]), rises = when(s->extra > 0, s->barred[1]);
    group lower = spread(nothing()), upper = lower;
    EACH_SLOT_GROUP (r, k) {
        lower = g_either(lower, g_beside_own(load(earlier + r), r, 0));
        upper = g_either(upper, g_beside_own(load(earlier + r), r, 1));
    }
    const int halves = g_any(lower) | g_any(upper) << 1;
    put_bits(w, (uint64_t)(k | s->ends << 6 | any(falls) << 8 | any(rises) << 9 | halves << 10),
             12);
    put_bits(w, falls, k * any(falls)), put_bits(w, rises, k * any(rises));
    mask_order(masks, k, halves), put_matrix(w, earlier, masks, k);
}

INLINE void get_slots(bit_reader *r, slot_state *s, set *masks, int m) {
    order *o = &s->listed.order;
    const int head = (int)get_bits(r, 12), k = head & 63;
    memset(o, 0, sizeof *o), o->m = k, s->extra = m - k, s->ends = head >> 6 & 3;
    for (int rises = 0; rises < 2; rises++)
        s->barred[rises] = (set)get_bits(r, k * (head >> (8 + rises) & 1));
    mask_order(masks, k, head >> 10), get_matrix(r, o->earlier, masks, k);
    transpose(o), find_may(s);
}

/* Returns the key's words. `masks` has room for a cube. */
INLINE size_t pack_slots(const class_rule *rule, slot_state *s, set *masks, uint32_t *key) {
    const int k = slots_of(s);
    bit_writer w = {(char *)key, 0, 0};
    put_slots(&w, s, masks);
    EACH_KIND (kind, rule->stored_kinds) {
        set firsts = nothing();
        mask_cube(rule, s, kind, s->firsts[kind], masks);
        EACH_RANK (a, s->firsts[kind]) {
            group open = spread(nothing());
            EACH_SLOT_GROUP (r, k)
                open = g_either(
                    open, g_both(load(row_of(s->cubes, kind, a) + r), load(masks + a * WIDTH + r)));
            firsts = either(firsts, when(g_any(open), only(a)));
        }
        put_bits(&w, firsts, k);
        EACH_RANK (a, firsts) put_matrix(&w, row_of(s->cubes, kind, a), masks + a * WIDTH, k);
    }
    for (const obstruction *o = s->listed.list; o < s->listed.list + s->listed.count; o++) {
        put_bits(&w, (uint64_t)o->tail << 1 | 1, 17);
        for (int i = 0; i < o->length; i++) put_bits(&w, o->entries[i], k);
    }
    put_bits(&w, 0, rule->longest > 5);
    return end_bits(&w, key);
}

/* For a state at level m. Its list needs room for an obstruction in each 21 bits. */
INLINE void unpack_slots(const class_rule *rule, slot_state *s, set *masks, int m,
                         const uint32_t *key) {
    bit_reader r = {(const char *)key, 0};
    const int k = SLOTS_IN(key);
    get_slots(&r, s, masks, m);
    memset(s->firsts, 0, sizeof s->firsts);
    EACH_KIND (kind, rule->stored_kinds) {
        s->firsts[kind] = (set)get_bits(&r, k);
        mask_cube(rule, s, kind, s->firsts[kind], masks);
        EACH_RANK (a, s->firsts[kind])
            get_matrix(&r, row_of(s->cubes, kind, a), masks + a * WIDTH, k);
    }
    while (rule->longest > 5 && get_bits(&r, 1)) {
        const int tail = (int)get_bits(&r, 16);
        const obstruction *added =
            add_obstruction(&s->listed, tail, rule->basis->tails[tail].length);
        for (int i = 0; i < added->length; i++) added->entries[i] = (set)get_bits(&r, k);
    }
}
