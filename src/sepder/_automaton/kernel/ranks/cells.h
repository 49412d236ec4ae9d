/* A future fixed point is a cell: d places further on, at rank r. The cells that a prefix leaves
   form an increasing matching, so the i-th of some places goes with the i-th of some ranks.

   Each node knows the cells that any of its completions fills. Dropping the others is what makes
   many prefixes alike. */

typedef struct {
    set places, ranks;
} cells;

INLINE int fills(cells c, int rank) { return has(c.places, 0) && lowest(c.ranks) == rank; }

/* After the rank just above `lower` is taken, at a node that can fill reach[d] at each place d. */
INLINE cells cells_after(cells c, set lower, const set *reach) {
    cells kept = {nothing(), nothing()};
    set ranks = has(c.places, 0) ? after_lowest(c.ranks) : c.ranks;
    for (set places = lowered(c.places); any(places);) {
        const set more_places = after_lowest(places), more_ranks = after_lowest(ranks);
        const set rank = both(closed_up(except(ranks, more_ranks), lower), reach[lowest(places)]);
        kept.places = either(kept.places, when(any(rank), except(places, more_places)));
        kept.ranks = either(kept.ranks, rank);
        places = more_places, ranks = more_ranks;
    }
    return kept;
}

#define REACH_NODES 1024 /* in one task */

/* sets[m] has m for each node of level m. */
typedef struct {
    const sepder_automaton *automaton;
    set *sets[SEPDER_MAX_RANKS + 1];
    int m;
} reaches;

static uint64_t reach_of_nodes(void *context, size_t task, int unused) {
    const reaches *r = context;
    const size_t m = (size_t)r->m;
    const sepder_level *level = r->automaton->levels + m;
    const size_t end = MIN((task + 1) * REACH_NODES, level->count);
    const set *reach_below = r->sets[m - 1];
    (void)unused;
    for (size_t node = task * REACH_NODES; node < end; node++) {
        set reach[WIDTH];
        for (size_t d = 0; d < m; d++) reach[d] = nothing();
        for (uint64_t edge = level->first[node]; edge < level->first[node + 1]; edge++) {
            const set lower = below(level->ranks[edge]);
            const set *theirs = reach_below + level->next[edge] * (m - 1);
            if (edge + 12 < level->first[end])
                PREFETCH(reach_below + level->next[edge + 12] * (m - 1));
            reach[0] = either(reach[0], only(level->ranks[edge]));
            for (size_t d = 1; d < m; d++)
                reach[d] = either(reach[d], opened_up(theirs[d - 1], lower));
        }
        memcpy(r->sets[m] + node * m, reach, m * sizeof(set));
    }
    return (level->first[end] - level->first[task * REACH_NODES]) * (10 + m / 2);
}

static void find_reaches(sepder_meter *meter, const sepder_automaton *a, reaches *r) {
    *r = (reaches){.automaton = a};
    for (r->m = 0; r->m <= a->n && !has_failed(meter); r->m++) {
        const size_t count = a->levels[r->m].count;
        r->sets[r->m] = sepder_resize(meter, NULL, count * (size_t)r->m * sizeof(set));
        if (r->m)
            sepder_share(meter, (count + REACH_NODES - 1) / REACH_NODES, count, reach_of_nodes, r);
    }
}

static void free_reaches(sepder_meter *meter, reaches *r) {
    for (int m = 0; m <= SEPDER_MAX_RANKS; m++) sepder_free(meter, r->sets[m]);
}
