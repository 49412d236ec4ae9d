/* One condition has many spellings. These rules keep a state's completions, and bring most of its
   spellings to one. Those that return 0 have found that it has no completion. */

/* To avoid a and then b, b must come first. Ranks with the same partners go together. */
INLINE int forbid_pairs(state *s, set firsts, set seconds, int rises) {
    while (any(firsts)) {
        const int a = rises ? lowest(firsts) : highest(firsts);
        const set partners = both(seconds, beside(a, rises));
        if (!any(partners)) break;
        const set alike = both(firsts, rises ? below(lowest(partners)) : above(highest(partners)));
        set known = partners;
        EACH_RANK (rank, alike) known = both(known, s->earlier[rank]);
        if (!same(known, partners) && !put_before(s, except(partners, known), alike)) return 0;
        firsts = except(firsts, alike);
    }
    return 1;
}

/* Those of `ranks` with a partner among `others`: one on the given side by value, that the order
   does not bar. `bars` says which partners it bars for each rank, and `barred` is its transpose. */
INLINE set with_partner(set ranks, set others, int is_above, const set *bars, const set *barred) {
    const int best = is_above ? highest(others) : lowest(others);
    ranks = both(ranks, beside(best, !is_above));
    EACH_RANK (rank, both(ranks, barred[best]))
        ranks = except(ranks,
                       when(within(both(others, beside(rank, is_above)), bars[rank]), only(rank)));
    return ranks;
}

/* The triples (a, b, c) may not come in that order. If a precedes b, that says only that c precedes
   b too; if b precedes c, that b precedes a. Those join the order, and the sets shrink to the
   triples that are still open. */
INLINE int tighten_shape(state *s, set *entries, int a_above, int c_above, int rises) {
    set open_a = nothing(), open_b = nothing(), open_c = nothing();
    EACH_RANK (b, entries[1]) {
        set as = both(entries[0], beside(b, a_above)), cs = both(entries[2], beside(b, c_above));
        const set before = both(as, s->earlier[b]), after = both(cs, s->later[b]);
        if (any(before)) {
            const int a = rises ? lowest(before) : highest(before);
            const set more = except(both(cs, beside(a, rises)), s->earlier[b]);
            if (any(more) && !put_before(s, more, only(b))) return 0;
        }
        if (any(after)) {
            const int c = rises ? highest(after) : lowest(after);
            const set more = except(both(as, beside(c, !rises)), s->later[b]);
            if (any(more) && !put_before(s, only(b), more)) return 0;
        }
        const set tied = either(s->earlier[b], s->later[b]);
        as = except(as, tied), cs = except(cs, tied);
        if (!any(as) || !any(cs)) continue;
        as = with_partner(as, cs, rises, s->earlier, s->later);
        if (!any(as)) continue;
        open_a = either(open_a, as), open_b = either(open_b, only(b));
        open_c = either(open_c, with_partner(except(cs, open_c), as, !rises, s->later, s->earlier));
    }
    entries[0] = open_a, entries[1] = open_b, entries[2] = open_c;
    return 1;
}

/* Each of the six shapes gets its own code. */
static int tighten_triple(state *s, const sepder_tail *tail, set *entries) {
    const int32_t *v = tail->values;
    if (v[1] == 0)
        return v[0] == 1 ? tighten_shape(s, entries, 1, 1, 1) : tighten_shape(s, entries, 1, 1, 0);
    if (v[1] == 1)
        return v[0] == 0 ? tighten_shape(s, entries, 0, 1, 1) : tighten_shape(s, entries, 1, 0, 0);
    return v[0] == 0 ? tighten_shape(s, entries, 0, 0, 1) : tighten_shape(s, entries, 0, 0, 0);
}

/* The ranks that may stand with a given one: [2 * (they come after it) + (they are above it)]. */
typedef struct {
    set ranks[4];
} company;

INLINE void find_company(const state *s, company *of) {
    for (int r = 0; r < s->m; r++)
        of[r] = (company){{except(below(r), s->later[r]), except(above(r), s->later[r]),
                           except(below(r), s->earlier[r]), except(above(r), s->earlier[r])}};
}

/* A longer one keeps the ranks that have a partner in every other entry. Returns whether it can
   still occur. */
INLINE int tighten_longer(const company *of, const sepder_tail *tail, const obstruction *o,
                          set changed, int length) {
    set *entries = o->entries;
    uint64_t waiting = o->shrunk;
    for (int j = 0; j < length; j++) waiting |= (uint64_t)any(both(entries[j], changed)) << j;
    while (waiting) {
        UNROLLED for (int j = 0; j < length; j++) {
            if (!(waiting >> j & 1)) continue;
            if (!any(entries[j])) return 0;
            company all = {{nothing(), nothing(), nothing(), nothing()}};
            EACH_RANK (rank, entries[j])
                for (int k = 0; k < 4; k++) all.ranks[k] = either(all.ranks[k], of[rank].ranks[k]);
            waiting &= ~((uint64_t)1 << j);
            UNROLLED for (int i = 0; i < length; i++) {
                if (i == j) continue;
                const set allowed = all.ranks[2 * (i > j) + (tail->values[i] > tail->values[j])];
                waiting |= (uint64_t)!within(entries[i], allowed) << i;
                entries[i] = both(entries[i], allowed);
            }
        }
    }
    return 1;
}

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

INLINE set ranks_in(const obstruction *o) {
    set all = nothing();
    for (int i = 0; i < o->length; i++) all = either(all, o->entries[i]);
    return all;
}

/* Tightens the triples until the order settles, and then the longer obstructions. */
INLINE int tighten(state *s, const sepder_tail *tails) {
    set changed = nothing();
    do {
        const set recent = s->changed;
        s->changed = nothing(), changed = either(changed, recent);
        for (int i = 0; i < s->count; i++) {
            obstruction *o = s->list + i;
            if (o->length != 3 || !(o->shrunk || any(both(ranks_in(o), recent)))) continue;
            o->shrunk = 0;
            if (!tighten_triple(s, tails + o->tail, o->entries)) return 0;
            if (!any(o->entries[0])) s->list[i--] = s->list[--s->count];
        }
    } while (any(s->changed));
    company of[WIDTH];
    for (int i = 0, has_company = 0; i < s->count; i++) {
        const obstruction *o = s->list + i;
        if (o->length == 3) continue;
        if (!has_company) find_company(s, of), has_company = 1;
        const int can_occur = o->length == 4
                                  ? tighten_longer(of, tails + o->tail, o, changed, 4)
                                  : tighten_longer(of, tails + o->tail, o, changed, o->length);
        if (!can_occur) s->list[i--] = s->list[--s->count];
    }
    return 1;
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
