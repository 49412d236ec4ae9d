/* A key starts as one by slots does, up to its order. Then come:
   - for each account but 0: what it has paid, its priced slots, and its priced falls and rises;
   - each threat after a 1, and a 0;
   - for simple permutations: each suffix after a 1, and a 0; and from left to right, the gaps.
   Stored levels hold keys, so this layout is frozen. */

INLINE int bits_for(uint32_t most) { return most ? highest_bit(most) + 1 : 0; }

INLINE int paid_bits(const sepder_account *a) {
    return bits_for((uint32_t)(a->is_bounded ? a->most : a->least));
}

/* A price is stored less 1. */
INLINE int price_bits(const staged *s, int account) {
    return bits_for(MAX(budget_of(s, account), 1) - 1);
}

INLINE void mask_pairs(set *mask, const slot_state *s, int rises) {
    EACH_WORD_GROUP (r, slots_of(s))
        store(mask + r, r < slots_of(s) ? load(s->may[rises] + r) : spread(nothing()));
}

INLINE size_t most_staged_key_bytes(const class_rule *rule, const staged *s) {
    const size_t k = (size_t)slots_of(&s->slots);
    return 64 + (size_t)s->shading->account_count * 5 * (k + 2) * (k + 2) +
           (size_t)s->count * (9 + (size_t)rule->longest * sizeof(set)) +
           4 * (size_t)s->suffix_count;
}

INLINE void put_ledger(bit_writer *w, const staged *s, int account, set *masks) {
    const ledger *l = s->ledgers + account;
    const int k = slots_of(&s->slots), bits = price_bits(s, account);
    put_bits(w, l->paid, paid_bits(s->shading->accounts + account));
    if (!budget_of(s, account)) return;
    put_bits(w, l->points, k);
    EACH_RANK (a, l->points) put_bits(w, l->of_point[a] - 1, bits);
    for (int rises = 0; rises < 2; rises++) {
        const set rows = rows_with(l->pairs[rises], below(k), k);
        put_bits(w, (uint64_t)any(rows), 1);
        if (!any(rows)) continue;
        mask_pairs(masks, &s->slots, rises), put_matrix(w, l->pairs[rises], masks, k);
        EACH_RANK (a, when(bits > 0, rows))
            EACH_RANK (b, l->pairs[rises][a]) put_bits(w, l->of_pair[rises][a][b] - 1, bits);
    }
}

INLINE void get_ledger(bit_reader *r, staged *s, int account, set *masks) {
    ledger *l = s->ledgers + account;
    clear_ledger(l, (uint32_t)get_bits(r, paid_bits(s->shading->accounts + account)));
    if (!budget_of(s, account)) return;
    const int k = slots_of(&s->slots), bits = price_bits(s, account);
    l->points = (set)get_bits(r, k);
    EACH_RANK (a, l->points) l->of_point[a] = (uint32_t)get_bits(r, bits) + 1;
    for (int rises = 0; rises < 2; rises++) {
        if (!get_bits(r, 1)) continue;
        mask_pairs(masks, &s->slots, rises), get_matrix(r, l->pairs[rises], masks, k);
        for (int a = 0; a < k; a++)
            EACH_RANK (b, l->pairs[rises][a])
                l->of_pair[rises][a][b] = (uint32_t)get_bits(r, bits) + 1;
    }
}

/* Returns the key's words. */
static size_t pack_stages(const staged *s, int goes_by_slots, set *masks, uint32_t *key) {
    const sepder_shading *z = s->shading;
    const int k = slots_of(&s->slots), slot_bits = bits_for((uint32_t)k);
    bit_writer w = {(char *)key, 0, 0};
    put_slots(&w, &s->slots, masks);
    for (int account = 1; account < z->account_count; account++) put_ledger(&w, s, account, masks);
    for (const threat *t = s->list; t < s->list + s->count; t++) {
        put_bits(&w, (uint64_t)t->stage << 1 | 1, 1 + bits_for((uint32_t)z->stage_count - 1));
        put_bits(&w, t->account, bits_for((uint32_t)z->account_count - 1));
        put_bits(&w, t->price - 1, price_bits(s, t->account));
        for (int i = 0; i < z->stages[t->stage].sets; i++) put_bits(&w, t->sets[i], k);
    }
    put_bits(&w, 0, 1);
    if (!z->is_simple) return end_bits(&w, key);
    for (const suffix *one = s->suffixes; one < s->suffixes + s->suffix_count; one++) {
        put_bits(&w, 1, 1);
        put_bits(&w, one->low, slot_bits), put_bits(&w, one->first, slot_bits);
        put_bits(&w, one->last, slot_bits), put_bits(&w, one->high, slot_bits);
    }
    put_bits(&w, 0, 1);
    if (!goes_by_slots) put_bits(&w, (s->gaps | 1) & below(k), k);
    return end_bits(&w, key);
}

/* For a state at level m. Its list needs room for a threat in each k + 1 bits. */
static void unpack_stages(staged *s, int goes_by_slots, set *masks, int m, const uint32_t *key) {
    const sepder_shading *z = s->shading;
    const int k = SLOTS_IN(key), slot_bits = bits_for((uint32_t)k);
    bit_reader r = {(const char *)key, 0};
    get_slots(&r, &s->slots, masks, m);
    s->ledgers->paid = 0, s->suffix_count = 0;
    for (int account = 1; account < z->account_count; account++) get_ledger(&r, s, account, masks);
    while (get_bits(&r, 1)) {
        const int stage = (int)get_bits(&r, bits_for((uint32_t)z->stage_count - 1));
        const int account = (int)get_bits(&r, bits_for((uint32_t)z->account_count - 1));
        set *sets =
            add_threat(s, stage, account, (uint32_t)get_bits(&r, price_bits(s, account)) + 1);
        for (int i = 0; i < z->stages[stage].sets; i++) sets[i] = (set)get_bits(&r, k);
    }
    while (z->is_simple && get_bits(&r, 1)) {
        suffix *one = s->suffixes + s->suffix_count++;
        one->low = (uint8_t)get_bits(&r, slot_bits), one->first = (uint8_t)get_bits(&r, slot_bits);
        one->last = (uint8_t)get_bits(&r, slot_bits), one->high = (uint8_t)get_bits(&r, slot_bits);
    }
    s->gaps = z->is_simple && !goes_by_slots ? get_bits(&r, k) : 0;
}
