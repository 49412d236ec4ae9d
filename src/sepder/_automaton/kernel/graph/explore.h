/* Finds the states of any rule and their edges, from the top level down. A state is a key, and the
   keys of only two levels are kept. */
#ifndef SEPDER_EXPLORE_H
#define SEPDER_EXPLORE_H

#include "table.h"

/* It emits by rising rank, and returns its work. Every state at level 0 is accepted. */
typedef struct {
    void *context;
    void (*start)(void *context, int m, sepder_emit *, void *listener); /* level m's root, if any */
    uint64_t (*follow)(void *context, int thread, int m, const uint32_t *key, size_t words,
                       sepder_emit *, void *listener);
    int is_spelt;       /* as in table.h */
    int has_wide_ranks; /* of four bytes, in any order; such edges cannot be merged */
} sepder_rule;

typedef struct {
    const entry *entries; /* only while it is explored */
    size_t first_state;
    uint32_t states, edges, most_edges;
    /* Its list holds a state's number for each edge. Then come the ranks, and the degrees. */
} block;

typedef struct {
    size_t block_count;
    block *blocks;
    uint32_t **lists;
    uint32_t most_edges;          /* of one state */
    uint32_t root;                /* its number, or SEPDER_NO_NODE */
    size_t first[MAX_SHARDS + 1]; /* as in its table */
} layer;

typedef struct {
    sepder_meter *meter;
    const sepder_rule *rule;
    int top, m;
    layer *layers;
    buffer *boxes;
    table filling;      /* with the states below level m */
    size_t first_block; /* of this round */
} walk;

/* Adds the number of states to `count`. The walk must be ended, even after a failure. */
void sepder_explore(sepder_meter *, const sepder_rule *, int top, uint64_t *count, walk *);
void sepder_end_walk(walk *);

/* Runs a task on each block of level m, delivers what those post, and closes the table. */
void sepder_in_rounds(walk *, sepder_task *, void *context, uint32_t *const *lists);

#endif
