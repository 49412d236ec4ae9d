/* How many members have each value at one place. A node above that place keeps, for each of its
   unused ranks, the completions that put it there. */
#include "../base/limbs.h"
#include "../base/meter.h"

#define NODES 256 /* in one task */

typedef struct {
    const sepder_level *level;
    int m;
    uint64_t *counts;
    const uint64_t *below; /* NULL at the place's own level */
} placing;

static uint64_t place_nodes(void *context, size_t task, int unused) {
    const placing *p = context;
    const sepder_level *level = p->level, *below = level - 1;
    const size_t end = MIN((task + 1) * NODES, level->count), m = (size_t)p->m;
    const int limbs = level->limbs;
    (void)unused;
    for (size_t node = task * NODES; node < end; node++) {
        uint64_t *counts = memset(p->counts + node * m * limbs, 0, 8 * m * limbs);
        for (uint64_t edge = level->first[node]; edge < level->first[node + 1]; edge++) {
            const size_t rank = level->ranks[edge], next = (size_t)level->next[edge] * below->limbs;
            if (!p->below) {
                add_limbs(counts + rank * limbs, limbs, below->sizes + next, below->limbs);
            } else if (limbs == 1) {
                const uint64_t *theirs = p->below + next * (m - 1);
                for (size_t r = 0; r < m - 1; r++) counts[r + (r >= rank)] += theirs[r];
            } else {
                for (size_t r = 0; r < m - 1; r++)
                    add_limbs(counts + (r + (r >= rank)) * limbs, limbs,
                              p->below + next * (m - 1) + r * below->limbs, below->limbs);
            }
        }
    }
    return (level->first[end] - level->first[task * NODES]) * (10 + m * limbs);
}

void sepder_place_counts(sepder_meter *meter, const sepder_automaton *a, int place,
                         uint64_t *counts) {
    uint64_t *below = NULL;
    size_t node_words = 0;
    for (int m = a->n - place; m <= a->n && !has_failed(meter); m++) {
        const sepder_level *level = a->levels + m;
        node_words = (size_t)m * level->limbs;
        placing p = {level, m, sepder_resize(meter, NULL, 8 * node_words * level->count), below};
        sepder_share(meter, (level->count + NODES - 1) / NODES, level->count, place_nodes, &p);
        sepder_free(meter, below), below = p.counts;
    }
    if (below && !has_failed(meter)) memcpy(counts, below + a->root * node_words, 8 * node_words);
    sepder_free(meter, below);
}
