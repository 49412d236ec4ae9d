#include "explore.h"

#ifndef ROUND
/* Blocks for each thread between deliveries, so that letters stay in the cache. */
#define ROUND 64
#endif

typedef struct {
    walk *w;
    buffer *boxes;
    size_t list;
    uint32_t edges;
    uint32_t ranks[BLOCK * SEPDER_MAX_DEGREE];
} explorer;

static void hear(void *listener, int rank, const uint32_t *key, size_t words) {
    explorer *e = listener;
    post(e->w->meter, &e->w->filling, e->boxes, key, words, e->list, e->edges);
    e->ranks[e->edges++] = (uint32_t)rank;
}

static void start_exploring(explorer *e, walk *w, int thread, size_t list) {
    e->w = w, e->boxes = w->boxes + (size_t)thread * MAX_SHARDS, e->list = list, e->edges = 0;
}

static uint64_t explore_block(void *context, size_t task, int thread) {
    walk *w = context;
    layer *l = w->layers + w->m;
    block *k = l->blocks + w->first_block + task;
    explorer e;
    uint8_t degrees[BLOCK];
    uint64_t work = 0;
    start_exploring(&e, w, thread, w->first_block + task);
    const entry *state = k->entries;
    for (uint32_t i = 0; i < k->states; i++, state = entry_after(state, 1)) {
        const uint32_t before = e.edges;
        if (has_failed(w->meter) || work > w->meter->most_work) return work;
        work += w->rule->follow(w->rule->context, thread, w->m, state->key, state->words, hear, &e);
        degrees[i] = (uint8_t)(e.edges - before);
        k->most_edges = MAX(k->most_edges, degrees[i]);
    }
    const size_t edges = k->edges = e.edges, rank_bytes = w->rule->has_wide_ranks ? 4 : 1;
    uint32_t *list = sepder_resize(w->meter, NULL, (4 + rank_bytes) * edges + k->states);
    if (!(l->lists[e.list] = list)) return work;
    uint8_t *ranks = (uint8_t *)(list + edges);
    if (rank_bytes == 4)
        memcpy(ranks, e.ranks, 4 * edges);
    else
        for (size_t i = 0; i < edges; i++) ranks[i] = (uint8_t)e.ranks[i];
    memcpy(ranks + rank_bytes * edges, degrees, k->states);
    return work;
}

static void cut_into_blocks(sepder_meter *meter, const table *states, layer *l) {
    size_t count = 0;
    memcpy(l->first, states->first, sizeof l->first);
    for (size_t i = 0; i < states->shard_count; i++)
        count += states->shards[i].marks.used / sizeof(size_t);
    l->blocks = sepder_resize(meter, NULL, count * sizeof(block));
    l->lists = sepder_zeros(meter, count, sizeof(uint32_t *));
    for (size_t i = 0; i < states->shard_count && !has_failed(meter); i++) {
        const shard *s = states->shards + i;
        for (uint32_t first = 0; first < s->count; first += BLOCK) {
            const char *entries = s->entries.bytes + ((size_t *)s->marks.bytes)[first / BLOCK];
            l->blocks[l->block_count++] = (block){(const entry *)entries, l->first[i] + first,
                                                  MIN(BLOCK, s->count - first), 0, 0};
        }
    }
}

void sepder_in_rounds(walk *w, sepder_task *task, void *context, uint32_t *const *lists) {
    const layer *l = w->layers + w->m;
    const size_t round = ROUND * (size_t)w->meter->threads, states = l->first[MAX_SHARDS];
    for (w->first_block = 0; w->first_block < l->block_count; w->first_block += round) {
        if (has_failed(w->meter)) break;
        sepder_share(w->meter, MIN(round, l->block_count - w->first_block), states, task, context);
        sepder_deliver(w->meter, &w->filling, w->boxes, lists, states);
    }
    sepder_close_table(w->meter, &w->filling);
}

/* Opens the table of level m, with its root. */
static void open_states(walk *w, int m, size_t expected) {
    uint32_t *root = &w->layers[m].root;
    explorer e;
    *root = SEPDER_NO_NODE;
    sepder_open_table(w->meter, &w->filling, expected, w->rule->is_spelt, 0);
    if (has_failed(w->meter)) return;
    start_exploring(&e, w, 0, 0);
    w->rule->start(w->rule->context, m, hear, &e);
    if (e.edges) sepder_deliver(w->meter, &w->filling, w->boxes, &root, 1);
}

void sepder_explore(sepder_meter *meter, const sepder_rule *rule, int top, uint64_t *count,
                    walk *w) {
    *w = (walk){.meter = meter, .rule = rule, .top = top};
    w->layers = sepder_zeros(meter, (size_t)top + 1, sizeof(layer));
    w->boxes = sepder_zeros(meter, (size_t)meter->threads * MAX_SHARDS, sizeof(buffer));
    if (has_failed(meter)) return;
    open_states(w, top, 1);
    sepder_close_table(meter, &w->filling);
    for (w->m = top; w->m >= 0 && !has_failed(meter); w->m--) {
        table states = w->filling;
        w->filling = (table){0};
        *count += states.first[MAX_SHARDS];
        cut_into_blocks(meter, &states, w->layers + w->m);
        if (w->m) {
            open_states(w, w->m - 1, 4 * states.first[MAX_SHARDS]);
            sepder_in_rounds(w, explore_block, w, w->layers[w->m].lists);
        }
        layer *l = w->layers + w->m;
        for (size_t i = 0; i < l->block_count; i++)
            l->most_edges = MAX(l->most_edges, l->blocks[i].most_edges);
        sepder_free_table(meter, &states);
    }
}

void sepder_end_walk(walk *w) {
    for (int m = 0; w->layers && m <= w->top; m++) {
        const layer *l = w->layers + m;
        for (size_t i = 0; i < l->block_count; i++) sepder_free(w->meter, l->lists[i]);
        sepder_free(w->meter, l->blocks), sepder_free(w->meter, l->lists);
    }
    sepder_free_table(w->meter, &w->filling), sepder_free(w->meter, w->layers);
    discard_all(w->meter, w->boxes, (size_t)w->meter->threads * MAX_SHARDS);
}
