/* The normal form of slots/normal_form.h, for threats. Equal threats add their prices, and only a
   veto covers another threat. */

INLINE int compare_threats(const threat *a, const threat *b, const sepder_stage *stages) {
    if (a->stage != b->stage) return a->stage - b->stage;
    if (a->account != b->account) return a->account - b->account;
    for (int i = 0; i < stages[a->stage].sets; i++)
        if (!same(a->sets[i], b->sets[i])) return sorts_before(a->sets[i], b->sets[i]) ? -1 : 1;
    return 0;
}

/* Sorts the list, adds equal threats, and drops those with no price. Vetoes on one point are
 * joined.
 */
static void add_up_threats(staged *s) {
    const sepder_stage *stages = s->shading->stages;
    threat *const list = s->list, *end = list;
    for (int i = 0; i < s->count; i++) {
        const threat t = list[i];
        const int joins = !t.account && stages[t.stage].sets == 1;
        threat *place = end;
        int sign = -1;
        if (!t.price) continue;
        for (; place > list; place--) {
            const int is_joined = joins && !place[-1].account && place[-1].stage == t.stage;
            if ((sign = is_joined ? 0 : compare_threats(&t, place - 1, stages)) >= 0) break;
        }
        if (!sign) {
            place[-1].price = t.account ? price_sum(place[-1].price, t.price) : 1;
            place[-1].sets[0] = either(place[-1].sets[0], t.sets[0]);
            continue;
        }
        for (threat *moved = end++; moved > place; moved--) *moved = moved[-1];
        *place = t;
    }
    s->count = (int)(end - list);
}

/* Whether the veto, of the same stage, has every entry of the threat and no more shade. */
INLINE int covers_threat(const sepder_stage *stage, const threat *veto, const threat *t) {
    set outside = nothing();
    for (int i = 0; i < stage->length; i++)
        outside = either(outside, except(t->sets[i], veto->sets[i]));
    for (int i = stage->length; i < stage->sets; i++) {
        outside = either(outside, when(stage->shade[i] & 1, except(veto->sets[i], t->sets[i])));
        outside = either(outside, when(stage->shade[i] >> 1, except(t->sets[i], veto->sets[i])));
    }
    return !any(outside);
}

/* The list is sorted, so each stage's vetoes come first among its threats. */
static void drop_covered_threats(staged *s) {
    threat *const end = s->list + s->count;
    for (threat *t = s->list, *first = t; t < end; t++) {
        if (t->stage != first->stage) first = t;
        for (const threat *veto = first; veto < end && veto->stage == t->stage && !veto->account;
             veto++)
            if (veto != t && covers_threat(s->shading->stages + t->stage, veto, t)) {
                t->price = 0;
                break;
            }
    }
    s->count = 0;
    for (const threat *t = s->list; t < end; t++) {
        const threat kept = *t;
        s->list[s->count] = kept, s->count += kept.price != 0;
    }
}

static void settle_threats(staged *s) {
    const slot_state *slots = &s->slots;
    const set all = below(slots_of(slots));
    const set ready = except(all, rows_with(slots->listed.order.earlier, all, slots_of(slots)));
    company of;
    int has_changed = 0;
    find_slot_company(slots, of);
    for (threat *t = s->list; t < s->list + s->count; t++) {
        const sepder_stage *stage = s->shading->stages + t->stage;
        const int32_t *values = stage->values;
        if (!stage->open_count) t->sets[0] = both(t->sets[0], ready);
        if (!(stage->length == 2   ? shrink_by_slots(slots, of, values, t->sets, 2)
              : stage->length == 3 ? shrink_by_slots(slots, of, values, t->sets, 3)
              : stage->length == 4 ? shrink_by_slots(slots, of, values, t->sets, 4)
                                   : shrink_by_slots(slots, of, values, t->sets, stage->length)))
            t->price = 0;
    }
    add_up_threats(s);
    for (threat *t = s->list; t < s->list + s->count; t++) {
        if (t->account) t->price = fitted(s, t->account, t->price);
        has_changed |= t->price % VETOED == 0;
        if (t->price == VETOED) t->account = 0, t->price = 1;
    }
    if (has_changed) add_up_threats(s);
    drop_covered_threats(s);
}

/* Lets the banned triples add to the order. Returns 0 if the state is dead. */
static int deduce_from_threats(staged *s) {
    for (const threat *t = s->list; t < s->list + s->count; t++) {
        const sepder_stage *stage = s->shading->stages + t->stage;
        const int32_t *v = stage->values;
        const int is_veto = !t->account || fitted(s, t->account, t->price) == VETOED;
        if (stage->length == 3 && stage->is_plain && is_veto &&
            !deduce(&s->slots.listed.order, t->sets,
                    (triple){v[0] > v[1], v[2] > v[1], v[2] > v[0]}))
            return 0;
    }
    return 1;
}

/* Returns 0 if the state is dead. */
static int settle_stages(staged *s) {
    for (int has_changed = 1; has_changed;) {
        if (!impose_vetoes(s)) return 0;
        s->slots.listed.order.has_changed = 0;
        if (!deduce_from_threats(s)) return 0;
        has_changed = s->slots.listed.order.has_changed;
        find_may(&s->slots);
        for (int account = 1; account < s->shading->account_count; account++) {
            const int outcome = settle_ledger(s, account);
            if (outcome < 0) return 0;
            has_changed |= outcome;
        }
    }
    settle_threats(s);
    return 1;
}
