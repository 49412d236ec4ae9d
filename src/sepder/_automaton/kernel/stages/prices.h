/* What occurrences cost. The calls that return 0 have found that the state is dead. */

#define VETOED (SEPDER_MAX_OCCURRENCES + 1u) /* more than any account can pay */

INLINE uint32_t price_sum(uint32_t a, uint32_t b) { return MIN(a + b, VETOED); }

/* An amount is under 2^37 and a stride under 2^21, so the exponent cannot overflow. */
INLINE int pay(staged *s, int account, uint64_t amount) {
    const sepder_account *a = s->shading->accounts + account;
    const uint64_t total = s->ledgers[account].paid + amount;
    if (a->is_bounded && total > (uint64_t)a->most) return 0;
    s->ledgers[account].paid = (uint32_t)(a->is_bounded ? total : MIN(total, (uint64_t)a->least));
    s->exponent += amount * (uint64_t)a->stride;
    return s->exponent < SEPDER_MAX_EXPONENT;
}

/* Such an account only has to reach its least, so all higher prices are alike. */
INLINE int has_only_a_floor(const sepder_account *a) { return !a->is_bounded && !a->stride; }

/* The highest price that a key can hold. */
INLINE uint32_t budget_of(const staged *s, int account) {
    const sepder_account *a = s->shading->accounts + account;
    if (has_only_a_floor(a)) return (uint32_t)a->least - s->ledgers[account].paid;
    return (uint32_t)a->most - (a->is_bounded ? s->ledgers[account].paid : 0);
}

/* What stands for this price: one within the budget, or VETOED, or 0 if it no longer matters. */
INLINE uint32_t fitted(const staged *s, int account, uint32_t price) {
    const uint32_t budget = budget_of(s, account);
    if (price <= budget) return price;
    return has_only_a_floor(s->shading->accounts + account) ? budget : VETOED;
}

/* Every point in these slots has this price. */
INLINE int price_points(staged *s, int account, set slots, uint32_t price) {
    ledger *l = s->ledgers + account;
    EACH_RANK (a, slots) l->of_point[a] = price_sum(has(l->points, a) ? l->of_point[a] : 0, price);
    l->points = either(l->points, slots);
    return pay(s, account, (uint64_t)price * (uint64_t)ones(slots));
}

/* Likewise every fall, or every rise, from one of `firsts` to one of `seconds`. */
INLINE void price_pairs(staged *s, int account, set firsts, set seconds, int rises,
                        uint32_t price) {
    ledger *l = s->ledgers + account;
    EACH_RANK (a, firsts) {
        const set own = when(s->slots.extra > 0, only(a));
        const set row = both(seconds, either(beside(a, rises), own)), known = l->pairs[rises][a];
        uint32_t *prices = l->of_pair[rises][a];
        EACH_RANK (b, when(account > 0, row))
            prices[b] = price_sum(has(known, b) ? prices[b] : 0, price);
        l->pairs[rises][a] = either(known, row);
    }
}

/* Moves the banned pairs into the order. */
static int impose_vetoes(staged *s) {
    for (int rises = 0; rises < 2; rises++) {
        set *pairs = s->ledgers->pairs[rises];
        const int k = slots_of(&s->slots);
        if (any(rows_with(pairs, below(k), k)) && !forbid(&s->slots, pairs, rises, 0)) return 0;
    }
    clear_ledger(s->ledgers, 0);
    return 1;
}

INLINE void hold_to_one_point(staged *s, int slot) {
    for (int rises = 0; rises < 2; rises++)
        s->slots.barred[rises] = either(s->slots.barred[rises], only(slot));
}

/* Brings an account's prices within its budget. A pair whose slots are in order, and of which one
   has a single point, is a price on the other's points.
   Returns -1 if the state is dead, and otherwise whether the order or the budget may have changed.
 */
static int settle_ledger(staged *s, int account) {
    const slot_state *slots = &s->slots;
    const set all = below(slots_of(slots));
    const set single = slots->extra ? both(slots->barred[0], slots->barred[1]) : all;
    ledger *l = s->ledgers + account;
    int has_changed = 0;
    EACH_RANK (a, l->points) {
        const uint32_t price = has(single, a) ? 0 : fitted(s, account, l->of_point[a]);
        if (price == VETOED) hold_to_one_point(s, a), has_changed = 1;
        if (!(l->of_point[a] = price % VETOED)) l->points = except(l->points, only(a));
    }
    for (int rises = 0; rises < 2; rises++)
        EACH_RANK (a, rows_with(l->pairs[rises], all, slots_of(slots))) {
            set kept = nothing();
            EACH_RANK (b, both(l->pairs[rises][a], slots->may[rises][a])) {
                const uint32_t price = fitted(s, account, l->of_pair[rises][a][b]);
                const int is_certain = has(slots->listed.order.later[a], b);
                if (price == VETOED) {
                    price_pairs(s, 0, only(a), only(b), rises, 1), has_changed = 1;
                } else if (is_certain && any(both(single, either(only(a), only(b))))) {
                    if (!price_points(s, account, only(has(single, a) ? b : a), price)) return -1;
                    has_changed = 1;
                } else if (price) {
                    if (is_certain && fitted(s, account, price_sum(price, price)) == VETOED)
                        hold_to_one_point(s, a), has_changed = 1;
                    l->of_pair[rises][a][b] = price, kept = either(kept, only(b));
                }
            }
            l->pairs[rises][a] = kept;
        }
    return has_changed;
}
