/* The rule of Av(basis): the first state, and the state that follows one by a rank.

   Taking a rank keeps each obstruction, less that rank. Where the rank can be an obstruction's
   first entry, the rest of it becomes an obstruction too, with each entry on its side of the rank.
 */

/* The entries are those of the whole tail, or NULL for all ranks. */
INLINE int add_rest(state *to, const sepder_tail *tail, int length, const set *entries, set lower) {
    set *rest = to->unused;
    int can_occur = 1;
    UNROLLED for (int i = 1; i < length; i++) {
        const set ranks = entries ? entries[i] : below(to->order.m);
        const int is_above = tail->values[i] > tail->values[0];
        rest[i - 1] =
            either(when(is_above, except(ranks, lower)), when(!is_above, both(ranks, lower)));
        can_occur &= any(rest[i - 1]);
    }
    if (length == 3)
        return !can_occur ||
               forbid_pairs(&to->order, rest[0], rest[1], tail->values[2] > tail->values[1]);
    add_obstruction(to, tail->without[0], length - 1);
    to->count -= !can_occur;
    return 1;
}

INLINE int carry_over(state *to, const sepder_tail *tails, const obstruction *o, int rank,
                      int length) {
    const set lower = below(rank);
    set *kept = add_obstruction(to, o->tail, length)->entries;
    int can_occur = 1;
    UNROLLED for (int i = 0; i < length; i++) {
        kept[i] = closed_up(o->entries[i], lower);
        can_occur &= any(kept[i]);
    }
    to->count -= !can_occur;
    return !has(o->entries[0], rank) || add_rest(to, tails + o->tail, length, kept, lower);
}

/* The common lengths are constants, so that their loops unroll. */
INLINE int step(const sepder_basis *basis, const state *from, int rank, state *to) {
    const sepder_tail *tails = basis->tails;
    take_rank(&to->order, &from->order, rank);
    for (const obstruction *o = from->list; o < from->list + from->count; o++)
        if (!(o->length == 3   ? carry_over(to, tails, o, rank, 3)
              : o->length == 4 ? carry_over(to, tails, o, rank, 4)
                               : carry_over(to, tails, o, rank, o->length)))
            return 0;
    for (int i = 0; i < basis->patterns; i++)
        if (tails[i].length > 3) add_rest(to, tails + i, tails[i].length, NULL, below(rank));
    if (!tighten(to, tails)) return 0;
    drop_covered(to, tails);
    return 1;
}

INLINE void emit_state(const class_rule *rule, stepper *room, const state *s, int rank,
                       sepder_emit *emit, void *listener) {
    uint32_t *key = reserve(rule->meter, &room->key, most_key_bytes(s, rule->longest));
    if (key) emit(listener, rank, key, pack(s, key));
}

static void start_class(const class_rule *rule, int n, sepder_emit *emit, void *listener) {
    const set all = below(n);
    state s = {.order.m = n};
    if (!clear_list(rule->meter, &s, &rule->steppers->to, (size_t)rule->basis->patterns, 3)) return;
    for (int i = 0; i < rule->basis->patterns; i++) {
        const sepder_tail *tail = rule->basis->tails + i;
        if (tail->length == 1 && n) return;
        if (tail->length == 2 && !forbid_pairs(&s.order, all, all, tail->values[1])) return;
        if (tail->length == 3) {
            set *entries = add_obstruction(&s, i, 3)->entries;
            entries[0] = entries[1] = entries[2] = all;
        }
    }
    if (tighten(&s, rule->basis->tails)) emit_state(rule, rule->steppers, &s, 0, emit, listener);
}

static uint64_t follow_class(const class_rule *rule, int thread, int m, const uint32_t *key,
                             size_t words, sepder_emit *emit, void *listener) {
    stepper *room = rule->steppers + thread;
    state from, to;
    uint64_t work = 0;
    if (!clear_list(rule->meter, &from, &room->from, words, rule->longest)) return 0;
    const set ready = unpack(&from, rule->basis->tails, m, key, words);
    const size_t most = 2 * (size_t)from.count + (size_t)rule->basis->patterns + 1;
    EACH_RANK (rank, ready) {
        if (!clear_list(rule->meter, &to, &room->to, most, rule->longest)) return work;
        const int goes_on = step(rule->basis, &from, rank, &to);
        work += 60 + (uint64_t)m * WIDTH / 8 + 14 * (uint64_t)(to.unused - (set *)(to.list + most));
        work += (uint64_t)from.count * (uint64_t)(m * m * (WIDTH - 16) / 128);
        if (goes_on) emit_state(rule, room, &to, rank, emit, listener);
    }
    return work;
}
