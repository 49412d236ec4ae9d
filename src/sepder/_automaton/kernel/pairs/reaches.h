/* A node's reach has, for each later place, the ranks that any of its completions puts there. */

#define REACH_NODES 1024 /* in one task */

/* sets[m] has m for each node of level m, and one more group after the last. */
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
        set reach[1 + WIDTH], ranks = nothing();
        EACH_GROUP (d, below(r->m - 1), r->m - 1) store(reach + 1 + d, spread(nothing()));
        for (uint64_t edge = level->first[node]; edge < level->first[node + 1]; edge++) {
            const group lower = spread(below(level->ranks[edge]));
            const set *theirs = reach_below + level->next[edge] * (m - 1);
            if (edge + 12 < level->first[end]) {
                const set *soon = reach_below + level->next[edge + 12] * (m - 1);
                PREFETCH(soon), PREFETCH(soon + m - 1);
            }
            ranks = either(ranks, only(level->ranks[edge]));
            EACH_GROUP (d, below(r->m - 1), r->m - 1)
                store(reach + 1 + d,
                      g_either(load(reach + 1 + d), g_opened_up(load(theirs + d), lower)));
        }
        reach[0] = ranks;
        memcpy(r->sets[m] + node * m, reach, m * sizeof(set));
    }
    return (level->first[end] - level->first[task * REACH_NODES]) * (6 + m * WIDTH / 128);
}

static void find_reaches(sepder_meter *meter, const sepder_automaton *a, reaches *r) {
    *r = (reaches){.automaton = a};
    for (r->m = 0; r->m <= a->top && !has_failed(meter); r->m++) {
        const size_t count = a->levels[r->m].count;
        r->sets[r->m] = sepder_resize(meter, NULL, (count * (size_t)r->m + LANES) * sizeof(set));
        if (r->m)
            sepder_share(meter, (count + REACH_NODES - 1) / REACH_NODES, count, reach_of_nodes, r);
    }
}

static void free_reaches(sepder_meter *meter, reaches *r) {
    for (int m = 0; m <= SEPDER_MAX_RANKS; m++) sepder_free(meter, r->sets[m]);
}
