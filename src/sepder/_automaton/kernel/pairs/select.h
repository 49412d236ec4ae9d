/* The rule of a class's members with a given number of fixed points, for listing and heat maps. */

typedef struct {
    cells open;
    uint32_t node, wanted; /* fixed points still to make */
} selected;

typedef struct {
    reaches reach;
    int fixed;
} selection;

INLINE void emit_selected(selected s, int rank, sepder_emit *emit, void *listener) {
    uint32_t key[sizeof s / 4], count = 0;
    for (set left = s.open.places; any(left) && count < s.wanted; left = after_lowest(left))
        count++;
    if (count == s.wanted) emit(listener, rank, memcpy(key, &s, sizeof s), sizeof s / 4);
}

static void start_selection(void *context, int m, sepder_emit *emit, void *listener) {
    const selection *s = context;
    const sepder_automaton *a = s->reach.automaton;
    const selected root = {{below(a->top), below(a->top)}, a->roots[a->top], (uint32_t)s->fixed};
    if (m == a->top && root.node != SEPDER_NO_NODE) emit_selected(root, 0, emit, listener);
}

static uint64_t follow_selection(void *context, int thread, int m, const uint32_t *key,
                                 size_t words, sepder_emit *emit, void *listener) {
    const reaches *r = &((const selection *)context)->reach;
    const sepder_level *level = r->automaton->levels + m;
    selected from;
    (void)thread, (void)words;
    memcpy(&from, key, sizeof from);
    for (uint64_t edge = level->first[from.node]; edge < level->first[from.node + 1]; edge++) {
        const int rank = level->ranks[edge];
        const uint32_t filled = (uint32_t)fills(from.open, rank), node = level->next[edge];
        if (filled > from.wanted) continue;
        const cells open =
            cells_after(from.open, below(rank), r->sets[m - 1] + (size_t)node * (m - 1));
        emit_selected((selected){open, node, from.wanted - filled}, rank, emit, listener);
    }
    return 40 * (level->first[from.node + 1] - level->first[from.node]);
}

static void select_members(sepder_meter *meter, const sepder_automaton *a, int fixed,
                           sepder_automaton *chosen) {
    selection s = {.fixed = fixed};
    find_reaches(meter, a, &s.reach);
    sepder_build(meter, &(sepder_rule){&s, start_selection, follow_selection, 0, 0}, a->top,
                 chosen);
    free_reaches(meter, &s.reach);
}
