/* The rule of Av(basis): the first state, and the state that follows one by a rank.

   Taking a rank keeps each obstruction, less that rank. Where the rank can be an obstruction's
   first entry, the rest of it becomes an obstruction too, with each entry on its side of the rank.
 */

typedef struct {
    state from, to;
    buffer key;
    APART;
} stepper;

typedef struct {
    sepder_meter *meter;
    const sepder_basis *basis;
    int n, longest;
    stepper *steppers; /* one for each thread */
} class_rule;

/* The entries are those of the whole tail, or NULL for all ranks. */
INLINE int add_rest(state *to, const sepder_tail *tails, int whole, const set *entries, int rank) {
    const sepder_tail *tail = tails + whole;
    const set lower = below(rank), all = below(to->m);
    set *rest = to->spare;
    for (int i = 1; i < tail->length; i++) {
        const set ranks = entries ? closed_up(entries[i], lower) : all;
        rest[i - 1] = tail->values[i] > tail->values[0] ? except(ranks, lower) : both(ranks, lower);
    }
    if (tail->length == 3)
        return forbid_pairs(to, rest[0], rest[1], tail->values[2] > tail->values[1]);
    int can_occur = 1;
    for (int i = 0; i < tail->length - 1; i++) can_occur &= any(rest[i]);
    if (can_occur) add_obstruction(to, tail->without[0], tail->length - 1);
    return 1;
}

INLINE int step(const sepder_basis *basis, const state *from, int rank, state *to) {
    const set lower = below(rank);
    to->m = from->m - 1, to->changed = nothing();
    for (int r = 0; r < rank; r++) {
        to->earlier[r] = closed_up(from->earlier[r], lower);
        to->later[r] = closed_up(from->later[r], lower);
    }
    for (int r = rank; r < to->m; r++) {
        to->earlier[r] = closed_up(from->earlier[r + 1], lower);
        to->later[r] = closed_up(from->later[r + 1], lower);
    }
    for (const obstruction *o = from->list; o < from->list + from->count; o++) {
        if (has(o->entries[0], rank) && !add_rest(to, basis->tails, o->tail, o->entries, rank))
            return 0;
        obstruction *kept = add_obstruction(to, o->tail, o->length);
        uint64_t shrunk = 0;
        for (int i = 0; i < o->length; i++) {
            kept->entries[i] = closed_up(o->entries[i], lower);
            shrunk |= (uint64_t)has(o->entries[i], rank) << i;
        }
        kept->shrunk = shrunk;
    }
    for (int i = 0; i < basis->patterns; i++)
        if (basis->tails[i].length > 3) add_rest(to, basis->tails, i, NULL, rank);
    if (!tighten(to, basis->tails)) return 0;
    drop_covered(to, basis->tails);
    return 1;
}

INLINE void emit_state(const class_rule *rule, stepper *s, int rank, sepder_emit *emit,
                       void *listener) {
    uint32_t *key = reserve(rule->meter, &s->key, most_key_bytes(&s->to, rule->longest));
    if (key) emit(listener, rank, key, pack(&s->to, key));
}

static void start_class(void *context, sepder_emit *emit, void *listener) {
    const class_rule *rule = context;
    const set all = below(rule->n);
    state *s = &rule->steppers->to;
    s->m = rule->n;
    if (!clear_list(rule->meter, s, (size_t)rule->basis->patterns, 3)) return;
    for (int i = 0; i < rule->basis->patterns; i++) {
        const sepder_tail *tail = rule->basis->tails + i;
        if (tail->length == 1 && rule->n) return;
        if (tail->length == 2 && !forbid_pairs(s, all, all, tail->values[1])) return;
        if (tail->length == 3) {
            set *entries = add_obstruction(s, i, 3)->entries;
            entries[0] = entries[1] = entries[2] = all;
        }
    }
    if (tighten(s, rule->basis->tails)) emit_state(rule, rule->steppers, 0, emit, listener);
}

static uint64_t follow_class(void *context, int thread, int m, const uint32_t *key, size_t words,
                             sepder_emit *emit, void *listener) {
    const class_rule *rule = context;
    stepper *s = rule->steppers + thread;
    uint64_t work = 0;
    if (!clear_list(rule->meter, &s->from, words, rule->longest)) return 0;
    const set ready = unpack(&s->from, rule->basis->tails, m, key, words);
    const size_t most = 2 * (size_t)s->from.count + (size_t)rule->basis->patterns + 1;
    EACH_RANK (rank, ready) {
        if (!clear_list(rule->meter, &s->to, most, rule->longest)) return work;
        const int goes_on = step(rule->basis, &s->from, rank, &s->to);
        work += 40 + 8 * (uint64_t)m + 12 * (uint64_t)(s->to.spare - (set *)(s->to.list + most));
        work += (uint64_t)s->from.count * (uint64_t)(m * m * WIDTH / 128);
        if (goes_on) emit_state(rule, s, rank, emit, listener);
    }
    return work;
}

static class_rule open_class_rule(sepder_meter *meter, const sepder_basis *basis, int n) {
    class_rule rule = {meter, basis, n, 3, sepder_zeros(meter, meter->threads, sizeof(stepper))};
    for (int i = 0; i < basis->patterns; i++)
        rule.longest = MAX(rule.longest, basis->tails[i].length);
    return rule;
}

static void close_class_rule(const class_rule *rule) {
    for (stepper *s = rule->steppers; s && s < rule->steppers + rule->meter->threads; s++) {
        discard(rule->meter, &s->from.storage), discard(rule->meter, &s->to.storage);
        discard(rule->meter, &s->key);
    }
    sepder_free(rule->meter, rule->steppers);
}

static void build(sepder_meter *meter, const sepder_basis *basis, int n, sepder_automaton *a) {
    class_rule rule = open_class_rule(meter, basis, n);
    sepder_build(meter, &(sepder_rule){&rule, start_class, follow_class}, n, a);
    close_class_rule(&rule);
}

static void follow(sepder_meter *meter, const sepder_basis *basis, int m, const uint32_t *key,
                   size_t words, sepder_emit *emit, void *listener) {
    class_rule rule = open_class_rule(meter, basis, m);
    if (rule.steppers && key) follow_class(&rule, 0, m, key, words, emit, listener);
    if (rule.steppers && !key) start_class(&rule, emit, listener);
    close_class_rule(&rule);
}
