/* The first state, and those that follow one.

   A point that is not a threat's first entry must pass through an unshaded band before it. So the
   threat leaves a copy for each such band. No occurrence is in two copies, so their prices hold.
   The calls that return 0 have found that the state is dead. */

/* A stage of -1 is a finished occurrence. */
INLINE int add_stage(staged *to, int number, int account, uint32_t price, const set *sets) {
    if (number < 0) return pay(to, account, price);
    const sepder_stage *stage = to->shading->stages + number;
    for (int i = 0; i < stage->length; i++)
        if (!any(sets[i])) return 1;
    if (stage->is_plain && stage->length == 1) return price_points(to, account, sets[0], price);
    if (stage->is_plain && stage->length == 2) {
        price_pairs(to, account, sets[0], sets[1], stage->values[1] > stage->values[0], price);
        return 1;
    }
    set *kept = add_threat(to, number, account, price);
    for (int i = 0; i < stage->sets; i++) kept[i] = sets[i];
    return 1;
}

/* The point passes through this band. `sets` are the threat's, with the slots renumbered. */
INLINE void pass_by(const threat *t, const set *sets, const int32_t *band, cut c, staged *to) {
    const sepder_stage *stage = to->shading->stages + t->stage;
    const int low = band[0], high = band[1];
    if (low >= stage->length && has(t->sets[low], c.slot)) return;
    if (high >= stage->length && !has(t->sets[high], c.slot)) return;
    set *kept = add_threat(to, t->stage, t->account, t->price);
    for (int i = 0; i < stage->sets; i++) kept[i] = sets[i];
    if (low >= 0 && low < stage->length) kept[low] = both(kept[low], c.lower);
    if (high >= 0 && high < stage->length) kept[high] = except(kept[high], c.lower);
}

/* The point is the threat's first entry. It changes `sets`. */
INLINE int take_entry(const threat *t, set *sets, cut c, staged *to) {
    const sepder_stage *stage = to->shading->stages + t->stage;
    const int k = slots_of(&to->slots);
    set rest[SEPDER_MAX_LENGTH];
    sets[0] = c.lower;
    for (int i = 1; i < stage->length; i++)
        sets[i] = both(sets[i], side_of(c, k, stage->values[i] > stage->values[0]));
    for (int i = 0; i < stage->empty_count; i++) {
        const int low = stage->empty[i][0], high = stage->empty[i][1];
        if (!same(low < 0 ? nothing() : sets[low], high < 0 ? below(k) : sets[high])) return 1;
    }
    for (int i = 0; stage->next >= 0 && i < to->shading->stages[stage->next].sets; i++)
        rest[i] = sets[stage->sources[i]];
    return add_stage(to, stage->next, t->account, t->price, rest);
}

INLINE int carry_threat(const threat *t, cut c, staged *to) {
    const sepder_stage *stage = to->shading->stages + t->stage;
    set sets[SEPDER_MAX_LENGTH];
    for (int i = 0; i < stage->sets; i++) sets[i] = cut_set(t->sets[i], c);
    for (int i = 0; i < stage->open_count; i++) pass_by(t, sets, stage->open[i], c, to);
    return !has(t->sets[0], c.slot) || take_entry(t, sets, c, to);
}

static int carry_ledger(const staged *from, int account, cut c, staged *to) {
    const ledger *old = from->ledgers + account;
    ledger *l = to->ledgers + account;
    const int k = slots_of(&from->slots);
    l->points = cut_set(old->points, c);
    EACH_RANK (a, l->points)
        l->of_point[a] = old->of_point[a - c.gain * (a >= c.slot + (c.gain > 0))];
    if (has(old->points, c.slot) &&
        !pay(to, account, (uint64_t)old->of_point[c.slot] * (uint64_t)(c.gain + 1)))
        return 0;
    for (int rises = 0; rises < 2; rises++)
        EACH_RANK (a, rows_with(old->pairs[rises], below(k), k))
            EACH_RANK (b, old->pairs[rises][a]) {
                const uint32_t price = old->of_pair[rises][a][b];
                const set seconds = cut_set(only(b), c);
                price_pairs(to, account, cut_set(only(a), c), seconds, rises, price);
                if (a == c.slot &&
                    !price_points(to, account, both(seconds, side_of(c, k + c.gain, rises)), price))
                    return 0;
            }
    return 1;
}

static int step_stages(const slot_room *room, const staged *from, cut c, int goes_by_slots,
                       staged *to) {
    const sepder_shading *z = from->shading;
    if (z->is_simple && !carry_suffixes(from, c, goes_by_slots, to)) return 0;
    carry_order(room, &from->slots, c, &to->slots);
    to->exponent = 0;
    for (int account = 0; account < z->account_count; account++)
        clear_ledger(to->ledgers + account, from->ledgers[account].paid);
    for (int account = 1; account < z->account_count; account++)
        if (!carry_ledger(from, account, c, to)) return 0;
    for (const threat *t = from->list; t < from->list + from->count; t++)
        if (!carry_threat(t, c, to)) return 0;
    if (!settle_stages(to)) return 0;
    if (z->is_simple) settle_suffixes(to);
    return 1;
}

static void emit_stages(const class_rule *rule, stepper *own, const staged *s, set *masks, int rank,
                        sepder_emit *emit, void *listener) {
    const int goes_by_slots = sepder_direction_of(rule->basis->direction).ends_early;
    rank |= (int)s->exponent << SEPDER_EXPONENT_BIT;
    if (slots_of(&s->slots)) {
        uint32_t *key = reserve(rule->meter, &own->key, most_staged_key_bytes(rule, s));
        if (key) emit(listener, rank, key, pack_stages(s, goes_by_slots, masks, key));
        return;
    }
    for (int account = 0; account < s->shading->account_count; account++)
        if (s->ledgers[account].paid < (uint32_t)s->shading->accounts[account].least) return;
    emit(listener, rank, finished_key, 1);
}

/* For two states. */
INLINE ledger *ledgers_for(const class_rule *rule, stepper *own) {
    const size_t accounts = (size_t)rule->basis->shading.account_count;
    return reserve(rule->meter, &own->ledgers, 2 * accounts * sizeof(ledger));
}

static void start_stages(const class_rule *rule, int n, sepder_emit *emit, void *listener) {
    const sepder_shading *z = &rule->basis->shading;
    const int k = sepder_direction_of(rule->basis->direction).ends_early ? MIN(n, 1) : n;
    slot_room *room = room_for_slots(rule, rule->steppers);
    staged s = {
        z, {.listed.order.m = k, .extra = n - k}, .ledgers = ledgers_for(rule, rule->steppers)};
    set sets[SEPDER_MAX_LENGTH];
    if (k > SEPDER_MAX_SLOTS) rule->meter->failure = SEPDER_TOO_MANY_SLOTS;
    if (rule->meter->failure ||
        !clear_threats(rule, &s, &rule->steppers->to, (size_t)z->charge_count + 1))
        return;
    for (int i = 0; i < SEPDER_MAX_LENGTH; i++) sets[i] = below(k);
    for (int account = 0; account < z->account_count; account++)
        clear_ledger(s.ledgers + account, 0);
    for (const sepder_charge *c = z->charges; c < z->charges + z->charge_count; c++)
        if (!add_stage(&s, c->stage, c->account, 1, sets)) return;
    if (settle_stages(&s)) emit_stages(rule, rule->steppers, &s, room->masks, 0, emit, listener);
}

static uint64_t follow_stages(const class_rule *rule, int thread, int m, const uint32_t *key,
                              size_t words, sepder_emit *emit, void *listener) {
    const sepder_shading *z = &rule->basis->shading;
    const int k = SLOTS_IN(key),
              goes_by_slots = sepder_direction_of(rule->basis->direction).ends_early;
    stepper *own = rule->steppers + thread;
    slot_room *room = room_for_slots(rule, own);
    staged from, to;
    uint64_t work = 100, each = 120;
    size_t most = 1;
    from.shading = to.shading = z, to.slots.ends = 0, to.suffix_count = 0;
    if (!k || !room || !(from.ledgers = ledgers_for(rule, own))) return 0;
    if (!clear_threats(rule, &from, &own->from, 32 * words / (size_t)(k + 1))) return 0;
    to.ledgers = from.ledgers + z->account_count;
    unpack_stages(&from, goes_by_slots, room->masks, m, key);
    for (int i = 0; i < from.count; i++)
        most += (size_t)z->stages[from.list[i].stage].open_count + 1;
    for (int account = 1; account < z->account_count; account++)
        for (int a = 0; a < k; a++)
            each += 12 * (uint64_t)ones(either(from.ledgers[account].pairs[0][a],
                                               from.ledgers[account].pairs[1][a]));
    EACH_RANK (slot, take_order(room, &from.slots))
        for (int leaves = 0; leaves < (from.slots.extra ? 4 : 1); leaves++) {
            const int is_below = leaves & SEPDER_SLOT_BELOW, is_above = leaves / SEPDER_SLOT_ABOVE;
            const cut c = {slot, is_below + is_above - 1, below(slot + is_below)};
            if (!may_leave(rule, &from.slots, slot, is_below, is_above, &to.slots)) continue;
            if (!clear_threats(rule, &to, &own->to, most)) return work;
            const int goes_on = step_stages(room, &from, c, goes_by_slots, &to);
            const uint64_t sets = (uint64_t)(to.unused - (set *)(to.list + most));
            work += each + sets * (uint64_t)(12 + k * (WIDTH - 16) / 48) + sets * sets / 32;
            if (goes_on)
                emit_stages(rule, own, &to, room->masks, goes_by_slots ? 4 * slot + leaves : slot,
                            emit, listener);
        }
    return work;
}
