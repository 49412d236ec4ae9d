/* One obstruction covers another if every occurrence of the other holds one of it. */

#define COPY_STEPS 2000 /* a copy that takes longer to find is passed over, which is safe */

/* Whether entries i.. of the short tail have a copy in the long one, at allowed places. */
static int has_copy(const sepder_tail *part, const sepder_tail *whole, const uint64_t *allowed,
                    int *copy, int i, int *steps) {
    if (i == part->length) return 1;
    uint64_t places = i ? allowed[i] & ~(uint64_t)1 << copy[i - 1] : allowed[0];
    for (; places && --*steps > 0; places &= places - 1) {
        int fits = 1;
        copy[i] = lowest_bit(places);
        for (int j = 0; j < i; j++)
            fits &= (part->values[j] < part->values[i]) ==
                    (whole->values[copy[j]] < whole->values[copy[i]]);
        if (fits && has_copy(part, whole, allowed, copy, i + 1, steps)) return 1;
    }
    return 0;
}

/* Whether every occurrence of `o` holds one of `by`, which is shorter by 2 or more. */
static int covers_a_part(const sepder_tail *tails, const obstruction *by, const obstruction *o) {
    uint64_t allowed[SEPDER_MAX_LENGTH];
    int copy[SEPDER_MAX_LENGTH], steps = COPY_STEPS;
    for (int i = 0; i < by->length; i++) {
        allowed[i] = 0;
        for (int j = i; j <= i + o->length - by->length; j++)
            allowed[i] |= (uint64_t)within(o->entries[j], by->entries[i]) << j;
        if (!allowed[i]) return 0;
    }
    return has_copy(tails + by->tail, tails + o->tail, allowed, copy, 0, &steps);
}

/* Whether the entries, but for the one that is skipped, lie within the others. */
INLINE int lie_within(const set *entries, int skipped, const set *others, int length) {
    set outside = nothing();
    for (int i = 0; i < length; i++)
        outside = either(outside, except(entries[i + (i >= skipped)], others[i]));
    return !any(outside);
}

/* Whether every occurrence of `o` holds one of these, which have one tail and differ from it. */
INLINE int is_covered(const sepder_tail *tails, const obstruction *o, const obstruction *first,
                      const obstruction *end, int length) {
    int covered = 0;
    if (first->tail == o->tail) {
        for (const obstruction *by = first; by < end; by++)
            covered |= (by != o) & lie_within(o->entries, length, by->entries, length);
    } else if (length + 1 == o->length) {
        for (int skipped = 0; skipped <= length; skipped++)
            if (tails[o->tail].without[skipped] == first->tail)
                for (const obstruction *by = first; by < end; by++)
                    covered |= lie_within(o->entries, skipped, by->entries, length);
    } else if (length < o->length) {
        for (const obstruction *by = first; by < end && !covered; by++)
            covered = covers_a_part(tails, by, o);
    }
    return covered;
}

INLINE int compare(const obstruction *a, const obstruction *b) {
    if (a->tail != b->tail) return a->tail - b->tail;
    for (int i = 0; i < a->length; i++)
        if (!same(a->entries[i], b->entries[i]))
            return sorts_before(a->entries[i], b->entries[i]) ? -1 : 1;
    return 0;
}

/* Sorts the list, and drops each obstruction that another covers. The common lengths are constants,
   so that their loops unroll. */
static void drop_covered(state *s, const sepder_tail *tails) {
    if (s->count < 2) return;
    obstruction *const list = s->list, *end = list;
    for (int i = 0; i < s->count; i++) {
        const obstruction o = list[i];
        obstruction *place = end;
        int sign = -1;
        while (place > list && (sign = compare(&o, place - 1)) < 0) place--;
        if (!sign) continue;
        for (obstruction *moved = end++; moved > place; moved--) *moved = moved[-1];
        *place = o;
    }
    for (const obstruction *first = list, *last; first < end; first = last) {
        for (last = first + 1; last < end && last->tail == first->tail;) last++;
        for (obstruction *o = list; o < end; o++) {
            if (o->is_covered || o->length < first->length) continue;
            o->is_covered = first->length == 3   ? is_covered(tails, o, first, last, 3)
                            : first->length == 4 ? is_covered(tails, o, first, last, 4)
                                                 : is_covered(tails, o, first, last, first->length);
        }
    }
    s->count = 0;
    for (const obstruction *o = list; o < end; o++) {
        const obstruction kept = *o;
        list[s->count] = kept, s->count += !kept.is_covered;
    }
}
