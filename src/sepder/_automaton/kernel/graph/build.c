/* Going up the explored levels, this makes one node of the states that have the same edges, and
   drops those with none. */
#include "build.h"

#include "../base/limbs.h"

#define EDGE_WORK 12

typedef struct {
    walk walk; /* whose table takes the nodes of level m */
    sepder_automaton *automaton;
    uint32_t *nodes, *nodes_below; /* of each state */
    size_t first_edge[MAX_SHARDS + 1];
    char is_nearly_full[MAX_SHARDS];
} builder;

/* A node's key is its d successors, and then their ranks, four to a word. */
INLINE uint32_t degree_of(const entry *node) { return node->words * 4 / 5; }

static uint64_t merge_block(void *context, size_t task, int thread) {
    builder *b = context;
    const layer *l = b->walk.layers + b->walk.m;
    const block *k = l->blocks + b->walk.first_block + task;
    uint32_t *next = l->lists[b->walk.first_block + task];
    const uint8_t *ranks = (uint8_t *)(next + k->edges), *degrees = ranks + k->edges;
    for (uint32_t i = 0; i < k->edges; i++)
        next[i] = b->nodes_below[place_of(l[-1].first, next[i])];
    for (uint32_t i = 0, edge = 0; i < k->states; i++) {
        uint32_t key[SEPDER_MAX_DEGREE * 5 / 4 + 1], degree = 0;
        uint8_t live[SEPDER_MAX_DEGREE];
        for (const uint32_t end = edge + degrees[i]; edge < end; edge++)
            if (next[edge] != SEPDER_NO_NODE)
                key[degree] = next[edge], live[degree++] = ranks[edge];
        b->nodes[k->first_state + i] = SEPDER_NO_NODE;
        if (!degree) continue;
        key[degree + (degree - 1) / 4] = 0;
        memcpy(key + degree, live, degree);
        post(b->walk.meter, &b->walk.filling, b->walk.boxes + (size_t)thread * MAX_SHARDS, key,
             degree + (degree + 3) / 4, 0, k->first_state + i);
    }
    sepder_free(b->walk.meter, next), l->lists[b->walk.first_block + task] = NULL;
    return EDGE_WORK * (uint64_t)k->edges;
}

/* Counts a shard's edges, and renumbers an equal share of the states' nodes. */
static uint64_t survey_shard(void *context, size_t number, int unused) {
    builder *b = context;
    const shard *s = b->walk.filling.shards + number;
    const size_t states = b->walk.layers[b->walk.m].first[MAX_SHARDS],
                 shards = b->walk.filling.shard_count;
    const entry *node = (const entry *)s->entries.bytes;
    size_t edges = 0;
    (void)unused;
    for (uint32_t i = 0; i < s->count; i++, node = entry_after(node, 1)) edges += degree_of(node);
    b->first_edge[number + 1] = edges;
    for (size_t i = states * number / shards; i < states * (number + 1) / shards; i++)
        if (b->nodes[i] != SEPDER_NO_NODE)
            b->nodes[i] = (uint32_t)place_of(b->walk.filling.first, b->nodes[i]);
    return 0;
}

static uint64_t store_shard(void *context, size_t number, int unused) {
    builder *b = context;
    shard *s = b->walk.filling.shards + number;
    const sepder_level *level = b->automaton->levels + b->walk.m, *below = level - 1;
    const entry *node = (const entry *)s->entries.bytes;
    const size_t first = b->walk.filling.first[number];
    size_t edge = b->first_edge[number];
    (void)unused;
    for (uint32_t i = 0; i < s->count; i++, node = entry_after(node, 1)) {
        const uint32_t degree = degree_of(node);
        uint64_t *size = level->sizes + (first + i) * level->limbs;
        memset(size, 0, 8 * (size_t)level->limbs);
        for (uint32_t j = 0; j < degree; j++, edge++) {
            level->next[edge] = node->key[j];
            level->ranks[edge] = ((const uint8_t *)(node->key + degree))[j];
            add_limbs(size, level->limbs, below->sizes + (size_t)node->key[j] * below->limbs,
                      below->limbs);
        }
        level->first[first + i + 1] = edge;
    }
    uint64_t tops = 0;
    for (uint32_t i = 1; i <= s->count; i++) tops |= level->sizes[(first + i) * level->limbs - 1];
    /* A size in the next level is a sum of at most d of these, each under tops + 1 in units of the
       top limb. So it fits if d (tops + 1) <= 2^64. */
    const layer *next = b->walk.layers + MIN(b->walk.m + 1, b->walk.top);
    b->is_nearly_full[number] = tops >= UINT64_MAX / MAX(next->most_edges, 1);
    discard(b->walk.meter, &s->entries);
    return EDGE_WORK * (edge - b->first_edge[number]);
}

static int open_level(sepder_meter *meter, sepder_level *level, size_t nodes, size_t edges,
                      int limbs) {
    level->first = sepder_resize(meter, NULL, 8 * (nodes + 1));
    level->ranks = sepder_resize(meter, NULL, edges);
    level->next = sepder_resize(meter, NULL, 4 * edges);
    level->sizes = sepder_resize(meter, NULL, 8 * nodes * (size_t)limbs);
    if (has_failed(meter)) return 0;
    level->count = (uint32_t)nodes, level->limbs = limbs, level->first[0] = 0;
    meter->nodes += nodes;
    return 1;
}

/* Returns the limbs that the next level needs. */
static int merge_level(builder *b, int limbs) {
    table *nodes = &b->walk.filling;
    const size_t states = b->walk.layers[b->walk.m].first[MAX_SHARDS];
    sepder_open_table(b->walk.meter, nodes, states, 0, 0);
    sepder_in_rounds(&b->walk, merge_block, b, &b->nodes);
    sepder_share(b->walk.meter, nodes->shard_count, states, survey_shard, b);
    if (has_failed(b->walk.meter)) return 0;
    for (size_t i = 0; i < nodes->shard_count; i++) b->first_edge[i + 1] += b->first_edge[i];
    open_level(b->walk.meter, b->automaton->levels + b->walk.m, nodes->first[MAX_SHARDS],
               b->first_edge[nodes->shard_count], limbs);
    sepder_share(b->walk.meter, nodes->shard_count, states, store_shard, b);
    for (size_t i = 0; i < nodes->shard_count; i++)
        if (b->is_nearly_full[i]) return limbs + 1;
    return limbs;
}

static void merge(builder *b) {
    walk *w = &b->walk;
    sepder_automaton *a = b->automaton;
    b->nodes = sepder_zeros(w->meter, w->layers[0].first[MAX_SHARDS], 4);
    if (!open_level(w->meter, a->levels, 1, 0, 1)) return;
    a->levels[0].first[1] = 0, a->levels[0].sizes[0] = 1;
    int limbs = 1;
    for (w->m = 0; w->m <= a->top; w->m++) {
        const layer *l = w->layers + w->m;
        if (w->m) {
            sepder_free_table(w->meter, &w->filling);
            sepder_free(w->meter, b->nodes_below), b->nodes_below = b->nodes;
            b->nodes = sepder_resize(w->meter, NULL, 4 * l->first[MAX_SHARDS]);
            limbs = merge_level(b, limbs);
        }
        if (has_failed(w->meter)) return;
        a->roots[w->m] =
            l->root == SEPDER_NO_NODE ? l->root : b->nodes[place_of(l->first, l->root)];
    }
}

void sepder_build(sepder_meter *meter, const sepder_rule *rule, int top, sepder_automaton *a) {
    builder b = {.automaton = a};
    a->top = top;
    a->levels = sepder_zeros(meter, (size_t)top + 1, sizeof(sepder_level));
    a->roots = sepder_zeros(meter, (size_t)top + 1, 4);
    sepder_explore(meter, rule, top, &meter->states, &b.walk);
    if (!has_failed(meter)) merge(&b);
    sepder_end_walk(&b.walk);
    sepder_free(meter, b.nodes), sepder_free(meter, b.nodes_below);
}

void sepder_release(sepder_meter *meter, sepder_automaton *a) {
    for (int m = 0; a->levels && m <= a->top; m++) {
        const sepder_level *level = a->levels + m;
        sepder_free(meter, level->first), sepder_free(meter, level->ranks);
        sepder_free(meter, level->next), sepder_free(meter, level->sizes);
    }
    sepder_free(meter, a->levels), sepder_free(meter, a->roots);
    *a = (sepder_automaton){0};
    sepder_return_memory(meter);
}
