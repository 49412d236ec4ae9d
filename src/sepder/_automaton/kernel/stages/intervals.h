/* A permutation is simple if it has no interval but itself and its single points. An interval is a
   suffix of some prefix that has two points or more, and no slot between its values. */

/* Returns 0 if the point ends an interval. */
static int carry_suffixes(const staged *from, cut c, int goes_by_slots, staged *to) {
    const int k = slots_of(&from->slots), point = ones(c.lower);
    const uint64_t gaps = (goes_by_slots ? ~(uint64_t)0 : from->gaps) | 1 | (uint64_t)1 << k;
    const uint64_t lower = gaps & (((uint64_t)2 << c.slot) - 1);
    to->suffix_count = 0;
    for (int i = 0; i < from->suffix_count; i++) {
        const suffix old = from->suffixes[i];
        if (c.slot < old.low || c.slot >= old.high) continue;
        const int first = c.slot < old.first ? point : old.first;
        const int last = c.slot < old.last ? old.last + c.gain : point;
        if (first == last && (i || k + c.gain)) return 0;
        to->suffixes[to->suffix_count++] =
            (suffix){old.low, (uint8_t)first, (uint8_t)last, (uint8_t)(old.high + c.gain)};
    }
    to->suffixes[to->suffix_count++] =
        (suffix){(uint8_t)highest_bit(lower), (uint8_t)point, (uint8_t)point,
                 (uint8_t)(lowest_bit(gaps ^ lower) + c.gain)};
    to->gaps = lower | (gaps ^ lower) >> 1 | (uint64_t)1 << c.slot;
    return 1;
}

/* Drops each suffix that the order will end first, and each that equals the one before. */
static void settle_suffixes(staged *s) {
    const order *o = &s->slots.listed.order;
    const set all = below(o->m), ready = except(all, rows_with(o->earlier, all, o->m));
    int count = MIN(s->suffix_count, 1);
    for (int i = 1; i < s->suffix_count; i++) {
        const suffix one = s->suffixes[i];
        const set range = except(below(one.high), below(one.low));
        const set inner = except(below(one.last), below(one.first));
        const int is_repeat = count > 1 && !memcmp(&one, s->suffixes + count - 1, sizeof one);
        if (!is_repeat && any(both(range, ready)) &&
            within(union_of_rows(o->earlier, o->later, inner, o->m), range))
            s->suffixes[count++] = one;
    }
    s->suffix_count = count;
}
