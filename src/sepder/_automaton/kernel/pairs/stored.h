/* A sweep that goes one level at a time, so that a level can be stored and resumed.

   The numbers of the nodes depend on the threads. So a stored level has its nodes in the order in
   which a search from the root meets them, which depends on the class alone. Its first part is the
   limbs of a pair's counts, and then the finished counts. Each other part has some nodes in turn:
   a word for the number of pairs, one for their orders, and then the pairs. That layout is frozen.
 */

#define STORED_NODES 65536 /* in one part */

typedef struct {
    sweeper sweeper;
    reaches reach;
    uint32_t *in_turn;   /* the nodes of level m in the stored order, once they are needed */
    buffer part, *taken; /* the part that was packed last; the pairs that came in for each task */
    size_t nodes_taken;
    uint64_t counts[(WIDTH + 1) * MAX_LIMBS];
} paused_sweep;

static int find_turns(paused_sweep *p, int m) {
    sepder_meter *meter = p->sweeper.meter;
    const sepder_automaton *a = p->reach.automaton;
    if (p->in_turn || !(p->in_turn = sepder_zeros(meter, 1, 4))) return !has_failed(meter);
    for (const sepder_level *level = a->levels + a->top; level > a->levels + m; level--) {
        uint32_t *next = sepder_resize(meter, NULL, 4 * (size_t)level[-1].count), count = 0;
        char *is_met = sepder_zeros(meter, level[-1].count, 1);
        for (uint32_t i = 0; i < level->count && !has_failed(meter); i++)
            for (uint64_t edge = level->first[p->in_turn[i]];
                 edge < level->first[p->in_turn[i] + 1]; edge++)
                if (!is_met[level->next[edge]]) is_met[next[count++] = level->next[edge]] = 1;
        sepder_free(meter, is_met), sepder_free(meter, p->in_turn), p->in_turn = next;
    }
    return !has_failed(meter);
}

static void *open_sweep(sepder_meter *meter, const sepder_automaton *a, int orders) {
    paused_sweep *p = sepder_zeros(meter, 1, sizeof(paused_sweep));
    if (!p) return NULL;
    find_reaches(meter, a, &p->reach);
    p->sweeper = start_sweep(meter, &p->reach, orders, p->counts);
    return p;
}

static const uint64_t *advance_sweep(void *paused, int steps) {
    paused_sweep *p = paused;
    sepder_free(p->sweeper.meter, p->in_turn), p->in_turn = NULL;
    while (steps--) sweep_down(&p->sweeper, &p->reach, p->counts, NULL);
    return p->counts;
}

static const char *pack_sweep(void *paused, size_t number, size_t *bytes) {
    paused_sweep *p = paused;
    const sweeper *s = &p->sweeper;
    const size_t nodes = s->from.pairs ? s->from.nodes : 0, first = (number - 1) * STORED_NODES;
    if (number && (first >= nodes || !find_turns(p, s->m))) return NULL;
    p->part.used = 0;
    if (!number) {
        const size_t size = 8 * (size_t)(s->orders * s->total_limbs);
        uint64_t *head = append(s->meter, &p->part, 8 + size);
        if (head) head[0] = (uint64_t)s->from.limbs, memcpy(head + 1, p->counts, size);
    }
    for (size_t i = first; number && i < MIN(first + STORED_NODES, nodes); i++) {
        const pair_list *list = s->from.lists + p->in_turn[i];
        const size_t orders = list->count ? list->orders : 0;
        const size_t size = 8 * list->count * (CELL_WORDS + orders * s->from.limbs);
        uint64_t *to = append(s->meter, &p->part, 16 + size);
        if (!to) break;
        to[0] = list->count, to[1] = orders;
        if (size)
            memcpy(to + 2, s->from.storage[p->in_turn[i] >> s->from.shift] + list->offset, size);
    }
    *bytes = p->part.used;
    return has_failed(s->meter) ? NULL : p->part.bytes;
}

static void absorb_sweep(void *paused, int m, const uint64_t *words, size_t count) {
    paused_sweep *p = paused;
    sweeper *s = &p->sweeper;
    if (!p->taken) {
        memcpy(p->counts, words + 1, 8 * (size_t)(s->orders * s->total_limbs));
        close_pairs(s->meter, &s->from), s->m = m;
        s->from = open_pairs(s->meter, MAX(p->reach.automaton->levels[m].count, 1), (int)words[0]);
        p->taken = sepder_zeros(s->meter, s->from.parts, sizeof(buffer));
        return;
    }
    for (const uint64_t *end = words + count; words < end && find_turns(p, m); p->nodes_taken++) {
        const size_t node = p->in_turn[p->nodes_taken], part = node >> s->from.shift;
        const size_t size = words[0] * (CELL_WORDS + words[1] * s->from.limbs);
        s->from.lists[node] =
            (pair_list){p->taken[part].used / 8, (uint32_t)words[0], (uint32_t)words[1]};
        void *to = append(s->meter, p->taken + part, 8 * size);
        if (to) memcpy(to, words + 2, 8 * size);
        s->from.storage[part] = (uint64_t *)p->taken[part].bytes; /* which the level now owns */
        s->from.pairs += words[0], words += 2 + size;
    }
}

static void close_sweep(sepder_meter *meter, void *paused) {
    paused_sweep *p = paused;
    if (!p) return;
    p->sweeper.meter = meter, end_sweep(&p->sweeper), free_reaches(meter, &p->reach);
    discard(meter, &p->part), sepder_free(meter, p->taken), sepder_free(meter, p->in_turn);
    sepder_free(meter, p);
}
