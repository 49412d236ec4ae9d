/* The rule of Av(basis) by slots. The next point goes into a slot that the order lets go first, and
   leaves a slot below it, or above it, or both, or neither. Each obstruction stays, and each that
   the point can start leaves its rest, with every entry on its side of the point. */

/* What a thread works in. Each matrix that is cut has a row of room on either side. */
typedef struct {
    set before[WIDTH], from[KINDS * CUBE], earlier[WIDTH], later[WIDTH], to[KINDS * CUBE];
    set masks[CUBE];
} slot_room;

INLINE set side_of(cut c, int k, int is_above) {
    return is_above ? except(below(k), c.lower) : c.lower;
}

/* Forbids the pairs of `rows` that lie on these sides of the point, and can occur. */
INLINE int forbid_rest(slot_state *to, set *rows, set firsts, set seconds, int rises) {
    group some = spread(nothing());
    EACH_SLOT_GROUP (r, slots_of(to)) {
        const group own = g_both(own_ranks(r), spread(when(to->extra > 0, seconds)));
        const group beside = g_either(g_beside_own(spread(seconds), r, rises), own);
        const group pairs = on_rows(firsts, r, g_both(load(rows + r), beside));
        store(rows + r, pairs), some = g_either(some, pairs);
    }
    return !g_any(some) || forbid(to, rows, rises, 0);
}

/* The rest of a pattern, which has 2 entries or more. `parted` is as in `triples`. */
INLINE int add_rest_by_slots(slot_state *to, const int32_t *values, int tail, int length,
                             const set *entries, unsigned parted) {
    for (int i = 0; i < length; i++)
        if (!any(entries[i])) return 1;
    if (length == 2) {
        set rows[WIDTH];
        EACH_SLOT_GROUP (r, slots_of(to))
            store(rows + r,
                  g_except(spread(below(WIDTH)),
                           g_both(own_ranks(r), spread(when(parted != 0, below(WIDTH))))));
        return forbid_rest(to, rows, entries[0], entries[1], values[1] > values[0]);
    }
    if (length == 3)
        add_triples(to, kind_of(values), &(triples){{entries[0], entries[1], entries[2]}, parted});
    else
        memcpy(add_obstruction(&to->listed, tail, length)->entries, entries, length * sizeof(set));
    return 1;
}

/* The point as a pattern's second entry, after any used value; or as the first of three. */
INLINE int start_pattern(const sepder_tail *tails, const sepder_tail *p, const slot_state *from,
                         cut c, slot_state *to, int length) {
    const int k = slots_of(to), own = length > 3, left = length - own - 1;
    const int32_t *values = p->values + own + 1;
    const set open = own ? past_a_used_value(p, slots_of(from), from->ends) : below(slots_of(from));
    uint64_t parted = own ? neighbours_of_first(p) : 0;
    set entries[SEPDER_MAX_LENGTH];
    if (!has(open, c.slot) || left > k + to->extra) return 1;
    if (!(parted & (parted - 1))) parted = 0;
    for (int i = 0; i < left; i++) {
        const int is_apart = parted == (2 | (uint64_t)4 << i);
        const set slots = cut_set(except(open, when(is_apart, only(c.slot))), c);
        entries[i] = both(slots, side_of(c, k, values[i] > values[-1]));
    }
    parted = parted & 2 ? 0 : parted >> 2;
    const int tail = left > 3 ? tails[p->without[0]].without[0] : -1;
    if (left <= 3 || !parted || !to->extra)
        return add_rest_by_slots(to, values, tail, left, entries, left <= 3 ? (unsigned)parted : 0);
    /* A list cannot part two entries, so it gets a copy for each gap that could. */
    for (int gap = 1; gap < k; gap++) {
        set copy[SEPDER_MAX_LENGTH];
        for (int i = 0; i < left; i++)
            copy[i] = values[i] > p->values[0] ? except(entries[i], below(gap))
                                               : both(entries[i], below(gap));
        add_rest_by_slots(to, values, tail, left, copy, 0);
    }
    return 1;
}

static void carry_listed(const sepder_tail *tails, const state *from, cut c, slot_state *to) {
    for (const obstruction *o = from->list; o < from->list + from->count; o++) {
        const sepder_tail *tail = tails + o->tail;
        set entries[SEPDER_MAX_LENGTH];
        for (int i = 0; i < o->length; i++) entries[i] = cut_set(o->entries[i], c);
        add_rest_by_slots(to, tail->values, o->tail, o->length, entries, 0);
        if (!has(o->entries[0], c.slot)) continue;
        for (int i = 1; i < o->length; i++)
            entries[i] =
                both(entries[i], side_of(c, slots_of(to), tail->values[i] > tail->values[0]));
        add_rest_by_slots(to, tail->values + 1, tail->without[0], o->length - 1, entries + 1, 0);
    }
}

/* The room must have the order of `from`. */
INLINE void carry_order(const slot_room *room, const slot_state *from, cut c, slot_state *to) {
    order *o = &to->listed.order;
    const int k = o->m = slots_of(from) + c.gain;
    const group all = spread(below(k));
    EACH_WORD_GROUP (r, k) {
        store(o->earlier + r, on_rows(below(k), r, g_both(cut_rows(room->earlier, r, c), all)));
        store(o->later + r, on_rows(below(k), r, g_both(cut_rows(room->later, r, c), all)));
    }
    for (int rises = 0; rises < 2; rises++) to->barred[rises] = cut_set(from->barred[rises], c);
}

/* The order and the cubes, with the slots renumbered. The gain is a constant, for speed. */
INLINE int carry_slots(const class_rule *rule, const slot_room *room, const slot_state *from, cut c,
                       slot_state *to) {
    const int k = slots_of(from) + c.gain;
    carry_order(room, from, c, to);
    memset(to->firsts, 0, sizeof to->firsts);
    EACH_KIND (kind, rule->stored_kinds) {
        to->firsts[kind] = cut_set(from->firsts[kind], c);
        EACH_RANK (a, to->firsts[kind]) {
            const set *old = row_of(from->cubes, kind, a - c.gain * (a >= c.slot + (c.gain > 0)));
            EACH_SLOT_GROUP (r, k) store(row_of(to->cubes, kind, a) + r, cut_rows(old, r, c));
        }
        if (!has(from->firsts[kind], c.slot)) continue;
        set rows[WIDTH];
        EACH_SLOT_GROUP (r, k) store(rows + r, cut_rows(row_of(from->cubes, kind, c.slot), r, c));
        if (!forbid_rest(to, rows, side_of(c, k, kind >> 2), side_of(c, k, kind >> 1 & 1),
                         kind & 1))
            return 0;
    }
    return 1;
}

/* Returns 0 if the new state is dead. */
INLINE int step_slots(const class_rule *rule, const slot_room *room, const slot_state *from, cut c,
                      slot_state *to) {
    const sepder_tail *tails = rule->basis->tails;
    if (!(c.gain < 0   ? carry_slots(rule, room, from, (cut){c.slot, -1, c.lower}, to)
          : c.gain > 0 ? carry_slots(rule, room, from, (cut){c.slot, 1, c.lower}, to)
                       : carry_slots(rule, room, from, (cut){c.slot, 0, c.lower}, to)))
        return 0;
    if (from->listed.count) carry_listed(tails, &from->listed, c, to);
    for (const sepder_tail *p = tails; p < tails + rule->basis->patterns; p++)
        if (!(p->length == 4   ? start_pattern(tails, p, from, c, to, 4)
              : p->length == 5 ? start_pattern(tails, p, from, c, to, 5)
                               : p->length < 3 || start_pattern(tails, p, from, c, to, p->length)))
            return 0;
    return settle(rule, to);
}

INLINE slot_room *room_for_slots(const class_rule *rule, stepper *own) {
    if (own->cubes.room >= sizeof(slot_room)) return (slot_room *)own->cubes.bytes;
    void *room = reserve(rule->meter, &own->cubes, sizeof(slot_room));
    return room ? memset(room, 0, sizeof(slot_room)) : NULL;
}

/* Copies the order to the room. Returns the slots that may go first. */
INLINE set take_order(slot_room *room, const slot_state *s) {
    const int k = slots_of(s);
    memcpy(room->earlier, s->listed.order.earlier, sizeof room->earlier);
    memcpy(room->later, s->listed.order.later, sizeof room->later);
    return except(below(k), rows_with(room->earlier, below(k), k));
}

/* Whether a point in this slot may leave those slots. It sets the extra points that are left. */
INLINE int may_leave(const class_rule *rule, const slot_state *from, int slot, int is_below,
                     int is_above, slot_state *to) {
    if ((to->extra = from->extra - is_below - is_above) < 0) return 0;
    if ((is_below && has(from->barred[0], slot)) || (is_above && has(from->barred[1], slot)))
        return 0;
    if (slots_of(from) + is_below + is_above - 1 <= rule->most_slots) return 1;
    if (!rule->basis->most_slots) rule->meter->failure = SEPDER_TOO_MANY_SLOTS;
    return 0;
}

static const uint32_t finished_key[1 + SEPDER_KEY_SLACK / 4] = {0};

INLINE size_t emit_slots(const class_rule *rule, stepper *own, slot_state *s, set *masks, int rank,
                         sepder_emit *emit, void *listener) {
    uint32_t *key = reserve(rule->meter, &own->key, most_slot_key_bytes(rule, s));
    const size_t words = key ? pack_slots(rule, s, masks, key) : 0;
    if (key) emit(listener, rank, key, words);
    return words;
}

static void start_slots(const class_rule *rule, int n, sepder_emit *emit, void *listener) {
    slot_room *room = room_for_slots(rule, rule->steppers);
    slot_state s = {.listed.order.m = 1, .extra = n - 1};
    if (!n) emit(listener, 0, finished_key, 1);
    if (!n || !room || !clear_list(rule->meter, &s.listed, &rule->steppers->to, 1, 1)) return;
    for (int i = 0; i < rule->basis->patterns; i++) {
        const sepder_tail *p = rule->basis->tails + i;
        if (p->length == 1) return;
        if (p->length == 2) s.barred[p->values[1]] = only(0);
    }
    s.cubes = room->to, find_may(&s);
    emit_slots(rule, rule->steppers, &s, room->masks, 0, emit, listener);
}

static uint64_t follow_slots(const class_rule *rule, int thread, int m, const uint32_t *key,
                             size_t words, sepder_emit *emit, void *listener) {
    stepper *own = rule->steppers + thread;
    slot_room *room = room_for_slots(rule, own);
    slot_state from, to;
    const int k = SLOTS_IN(key);
    uint64_t work = 30 + (uint64_t)k * WIDTH / 4;
    if (!k || !room || !clear_list(rule->meter, &from.listed, &own->from, 2 * words, rule->longest))
        return 0;
    from.cubes = room->from, to.cubes = room->to;
    unpack_slots(rule, &from, room->masks, m, key);
    const size_t copies = rule->longest > 5 ? (size_t)rule->basis->patterns * (size_t)(k + 1) : 0;
    EACH_RANK (slot, take_order(room, &from))
        for (int leaves = 0; leaves < (from.extra ? 4 : 1); leaves++) {
            const int is_below = leaves & SEPDER_SLOT_BELOW, is_above = leaves / SEPDER_SLOT_ABOVE;
            const cut c = {slot, is_below + is_above - 1, below(slot + is_below)};
            const int ends =
                (!slot && !is_below) * USED_BELOW + (slot == k - 1 && !is_above) * USED_ABOVE;
            if (!may_leave(rule, &from, slot, is_below, is_above, &to)) continue;
            if (!(k + c.gain)) {
                emit(listener, 0, finished_key, 1);
                continue;
            }
            const size_t most = 2 * (size_t)from.listed.count + copies + 1;
            if (!clear_list(rule->meter, &to.listed, &own->to, most, rule->longest)) return work;
            to.ends = (from.ends | ends) & rule->ends;
            const int goes_on = step_slots(rule, room, &from, c, &to);
            const uint64_t listed = (uint64_t)(to.listed.unused - (set *)(to.listed.list + most));
            work += 20 + (uint64_t)(WIDTH + 4 * rule->basis->patterns) + 14 * listed;
            EACH_KIND (kind, rule->kinds)
                work += (uint64_t)(ones(to.firsts[kind]) * (10 + k * (WIDTH - 16) / 16));
            if (goes_on) emit_slots(rule, own, &to, room->masks, 4 * slot + leaves, emit, listener);
        }
    return work;
}
