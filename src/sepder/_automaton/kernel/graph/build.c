/* Two passes over the levels. Going down, `explore` finds the states and their edges, and keeps
   the keys of only two levels. Going up, `merge` makes one node of the states that have the same
   edges, and drops those with none. */
#include "build.h"

#include "../base/limbs.h"

#ifndef ROUND
/* Blocks for each thread between deliveries, so that letters stay in the cache. */
#define ROUND 64
#endif
#define EDGE_WORK 12

typedef struct {
    const entry *entries; /* only while it is explored */
    size_t first_state;
    uint32_t states, edges;
    /* Its list holds a state's number for each edge. Then come the ranks, and the degrees. */
} block;

typedef struct {
    size_t block_count;
    block *blocks;
    uint32_t **lists;
    size_t first[MAX_SHARDS + 1]; /* as in its table */
} layer;

typedef struct {
    sepder_meter *meter;
    const sepder_rule *rule;
    sepder_automaton *automaton;
    layer *layers;
    buffer *boxes;
    table filling; /* with the states below level m, or the nodes at it */
    int m;
    size_t first_block;            /* of this round */
    uint32_t *nodes, *nodes_below; /* of each state */
    size_t first_edge[MAX_SHARDS + 1];
    char is_nearly_full[MAX_SHARDS];
} builder;

typedef struct {
    builder *b;
    buffer *boxes;
    size_t list;
    uint32_t edges;
    uint8_t ranks[BLOCK * SEPDER_MAX_RANKS];
} explorer;

static void hear(void *listener, int rank, const uint32_t *key, size_t words) {
    explorer *e = listener;
    post(e->b->meter, &e->b->filling, e->boxes, key, words, e->list, e->edges);
    e->ranks[e->edges++] = (uint8_t)rank;
}

static void start_exploring(explorer *e, builder *b, int thread, size_t list) {
    e->b = b, e->boxes = b->boxes + (size_t)thread * MAX_SHARDS, e->list = list, e->edges = 0;
}

static uint64_t explore_block(void *context, size_t task, int thread) {
    builder *b = context;
    layer *l = b->layers + b->m;
    block *k = l->blocks + b->first_block + task;
    explorer e;
    uint8_t degrees[BLOCK];
    uint64_t work = 0;
    start_exploring(&e, b, thread, b->first_block + task);
    const entry *state = k->entries;
    for (uint32_t i = 0; i < k->states; i++, state = entry_after(state)) {
        const uint32_t before = e.edges;
        if (has_failed(b->meter) || work > b->meter->most_work) return work;
        work += b->rule->follow(b->rule->context, thread, b->m, state->key, state->words, hear, &e);
        degrees[i] = (uint8_t)(e.edges - before);
    }
    k->edges = e.edges;
    uint32_t *list = l->lists[e.list] = sepder_resize(b->meter, NULL, 5 * e.edges + k->states);
    if (!list) return work;
    memcpy(list + e.edges, e.ranks, e.edges);
    memcpy((uint8_t *)(list + e.edges) + e.edges, degrees, k->states);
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
                                                  MIN(BLOCK, s->count - first), 0};
        }
    }
}

/* Runs a task on each block of level m, and delivers what those post. */
static void in_rounds(builder *b, sepder_task *task, uint32_t *const *lists) {
    const layer *l = b->layers + b->m;
    const size_t round = ROUND * (size_t)b->meter->threads, states = l->first[MAX_SHARDS];
    for (b->first_block = 0; b->first_block < l->block_count; b->first_block += round) {
        if (has_failed(b->meter)) break;
        sepder_share(b->meter, MIN(round, l->block_count - b->first_block), states, task, b);
        sepder_deliver(b->meter, &b->filling, b->boxes, lists, states);
    }
    sepder_close_table(b->meter, &b->filling);
}

static void free_layer(sepder_meter *meter, layer *l) {
    for (size_t i = 0; i < l->block_count; i++) sepder_free(meter, l->lists[i]);
    sepder_free(meter, l->blocks), sepder_free(meter, l->lists);
}

/* Leaves the root as the number of its state. */
static void explore(builder *b) {
    sepder_meter *meter = b->meter;
    uint32_t *list = &b->automaton->root;
    explorer e;
    sepder_open_table(meter, &b->filling, 1);
    if (has_failed(meter)) return;
    start_exploring(&e, b, 0, 0);
    b->rule->start(b->rule->context, hear, &e);
    sepder_deliver(meter, &b->filling, b->boxes, &list, 1);
    sepder_close_table(meter, &b->filling);
    if (has_failed(meter)) return;
    for (b->m = b->automaton->n; b->m >= 0 && !has_failed(meter); b->m--) {
        table states = b->filling;
        meter->states += states.first[MAX_SHARDS];
        cut_into_blocks(meter, &states, b->layers + b->m);
        sepder_open_table(meter, &b->filling, 4 * states.first[MAX_SHARDS]);
        if (b->m) in_rounds(b, explore_block, b->layers[b->m].lists);
        sepder_free_table(meter, &states);
    }
}

/* A node's key is its d successors, and then their ranks, four to a word. */
INLINE uint32_t degree_of(const entry *node) { return node->words * 4 / 5; }

static uint64_t merge_block(void *context, size_t task, int thread) {
    builder *b = context;
    const layer *l = b->layers + b->m;
    const block *k = l->blocks + b->first_block + task;
    uint32_t *next = l->lists[b->first_block + task];
    const uint8_t *ranks = (uint8_t *)(next + k->edges), *degrees = ranks + k->edges;
    for (uint32_t i = 0; i < k->edges; i++)
        next[i] = b->nodes_below[place_of(l[-1].first, next[i])];
    for (uint32_t i = 0, edge = 0; i < k->states; i++) {
        uint32_t key[SEPDER_MAX_RANKS * 5 / 4 + 1], degree = 0;
        uint8_t live[SEPDER_MAX_RANKS];
        for (const uint32_t end = edge + degrees[i]; edge < end; edge++)
            if (next[edge] != SEPDER_NO_NODE)
                key[degree] = next[edge], live[degree++] = ranks[edge];
        b->nodes[k->first_state + i] = SEPDER_NO_NODE;
        if (!degree) continue;
        key[degree + (degree - 1) / 4] = 0;
        memcpy(key + degree, live, degree);
        post(b->meter, &b->filling, b->boxes + (size_t)thread * MAX_SHARDS, key,
             degree + (degree + 3) / 4, 0, k->first_state + i);
    }
    sepder_free(b->meter, next), l->lists[b->first_block + task] = NULL;
    return EDGE_WORK * (uint64_t)k->edges;
}

/* Counts a shard's edges, and renumbers an equal share of the states' nodes. */
static uint64_t survey_shard(void *context, size_t number, int unused) {
    builder *b = context;
    const shard *s = b->filling.shards + number;
    const size_t states = b->layers[b->m].first[MAX_SHARDS], shards = b->filling.shard_count;
    const entry *node = (const entry *)s->entries.bytes;
    size_t edges = 0;
    (void)unused;
    for (uint32_t i = 0; i < s->count; i++, node = entry_after(node)) edges += degree_of(node);
    b->first_edge[number + 1] = edges;
    for (size_t i = states * number / shards; i < states * (number + 1) / shards; i++)
        if (b->nodes[i] != SEPDER_NO_NODE)
            b->nodes[i] = (uint32_t)place_of(b->filling.first, b->nodes[i]);
    return 0;
}

static uint64_t store_shard(void *context, size_t number, int unused) {
    builder *b = context;
    shard *s = b->filling.shards + number;
    const sepder_level *level = b->automaton->levels + b->m, *below = level - 1;
    const entry *node = (const entry *)s->entries.bytes;
    const size_t first = b->filling.first[number];
    size_t edge = b->first_edge[number];
    (void)unused;
    for (uint32_t i = 0; i < s->count; i++, node = entry_after(node)) {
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
    b->is_nearly_full[number] = tops >= UINT64_MAX / (uint64_t)(b->m + 1);
    discard(b->meter, &s->entries);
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

/* Returns the limbs that the next level needs. Each of its sizes is a sum of m + 1 of these. */
static int merge_level(builder *b, int limbs) {
    table *nodes = &b->filling;
    const size_t states = b->layers[b->m].first[MAX_SHARDS];
    sepder_open_table(b->meter, nodes, states);
    in_rounds(b, merge_block, &b->nodes);
    sepder_share(b->meter, nodes->shard_count, states, survey_shard, b);
    if (has_failed(b->meter)) return 0;
    for (size_t i = 0; i < nodes->shard_count; i++) b->first_edge[i + 1] += b->first_edge[i];
    open_level(b->meter, b->automaton->levels + b->m, nodes->first[MAX_SHARDS],
               b->first_edge[nodes->shard_count], limbs);
    sepder_share(b->meter, nodes->shard_count, states, store_shard, b);
    for (size_t i = 0; i < nodes->shard_count; i++)
        if (b->is_nearly_full[i]) return limbs + 1;
    return limbs;
}

static void merge(builder *b) {
    sepder_meter *meter = b->meter;
    sepder_automaton *a = b->automaton;
    b->nodes = sepder_zeros(meter, b->layers[0].first[MAX_SHARDS], 4);
    if (!open_level(meter, a->levels, 1, 0, 1)) return;
    a->levels[0].first[1] = 0, a->levels[0].sizes[0] = 1;
    int limbs = 1;
    for (b->m = 1; b->m <= a->n; b->m++) {
        sepder_free_table(meter, &b->filling);
        sepder_free(meter, b->nodes_below), b->nodes_below = b->nodes;
        b->nodes = sepder_resize(meter, NULL, 4 * b->layers[b->m].first[MAX_SHARDS]);
        limbs = merge_level(b, limbs);
        if (has_failed(meter)) return;
    }
    if (a->root != SEPDER_NO_NODE) a->root = b->nodes[place_of(b->layers[a->n].first, a->root)];
}

void sepder_build(sepder_meter *meter, const sepder_rule *rule, int n, sepder_automaton *a) {
    const size_t boxes = (size_t)meter->threads * MAX_SHARDS;
    builder b = {.meter = meter, .rule = rule, .automaton = a};
    a->n = n, a->root = SEPDER_NO_NODE;
    b.layers = sepder_zeros(meter, (size_t)n + 1, sizeof(layer));
    b.boxes = sepder_zeros(meter, boxes, sizeof(buffer));
    explore(&b);
    if (!has_failed(meter)) merge(&b);
    for (int m = 0; b.layers && m <= n; m++) free_layer(meter, b.layers + m);
    sepder_free_table(meter, &b.filling);
    sepder_free(meter, b.nodes), sepder_free(meter, b.nodes_below), sepder_free(meter, b.layers);
    discard_all(meter, b.boxes, boxes);
}

void sepder_release(sepder_meter *meter, sepder_automaton *a) {
    for (sepder_level *level = a->levels; level <= a->levels + a->n; level++) {
        sepder_free(meter, level->first), sepder_free(meter, level->ranks);
        sepder_free(meter, level->next), sepder_free(meter, level->sizes);
        *level = (sepder_level){0};
    }
    sepder_return_memory(meter);
}
