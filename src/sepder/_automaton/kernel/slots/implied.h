/* A used value can start a pattern just when one lies between the two entries that are next to the
   first in value. So those two must be in different slots. Where the first is the least entry, the
   next must be above a used value; and likewise for the greatest. */

/* Some triples: the product of three sets, less those in which the parted entries share a slot. */
typedef struct {
    set entries[3];
    unsigned parted; /* none, or two bits */
} triples;

INLINE group rows_of_triples(const triples *t, int a, int r) {
    const set b = except(t->entries[1], when(t->parted == 3, only(a)));
    const set c = except(t->entries[2], when(t->parted == 5, only(a)));
    const group own = g_both(own_ranks(r), spread(when(t->parted == 6, below(WIDTH))));
    return on_rows(b, r, g_except(spread(c), own));
}

/* The entries next to the first in value, as bits. */
INLINE uint64_t neighbours_of_first(const sepder_tail *p) {
    const int value = p->values[0];
    return (value ? (uint64_t)1 << p->places[value - 1] : 0) |
           (value + 1 < p->length ? (uint64_t)1 << p->places[value + 1] : 0);
}

/* Of k slots, those in which an entry may lie if a used value is to start the pattern. */
INLINE set past_a_used_value(const sepder_tail *p, int k, int ends) {
    const int lacks_below = p->values[0] == 0 && !(ends & USED_BELOW);
    const int lacks_above = p->values[0] == p->length - 1 && !(ends & USED_ABOVE);
    return except(below(k - lacks_above), below(lacks_below));
}

/* The last three entries of a pattern of length 3 to 5, wherever the first is used. */
INLINE triples implied_by(const sepder_tail *p, const slot_state *s) {
    if (p->length == 3) {
        const set all = below(slots_of(s));
        return (triples){{all, all, all}, 0};
    }
    const set open = past_a_used_value(p, slots_of(s), s->ends);
    const unsigned parted = (unsigned)(neighbours_of_first(p) >> (p->length - 3));
    return (triples){{open, open, open}, parted & (parted - 1) ? parted : 0};
}

/* For a pattern of length 5, the (b, c) that go with a second entry in a slot that precedes a. That
   slot's point will forbid the triple in time, so the state need not. */
INLINE group preceded(const sepder_tail *p, const slot_state *s, set open, int a, int r) {
    const int32_t *v = p->values;
    const set seconds = both(both(s->listed.order.earlier[a], open), beside(a, v[1] > v[2]));
    const group with_b = g_beside_own(spread(seconds), r, v[1] > v[3]);
    return g_beside_some(spread(open), with_b, v[4] > v[1]);
}
