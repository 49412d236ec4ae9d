/* Going up the explored levels, each state gets a polynomial: its completions, by their exponents.
   Only two levels of those are kept, and each root's is the answer for its length. */
#include "build.h"

#include "../base/limbs.h"

#define AHEAD 8 /* edges, whose cache misses overlap */

typedef struct {
    uint64_t *counts;
    uint32_t low, length;
} polynomial;

typedef struct {
    polynomial *of_states;
    uint64_t **storage; /* of each block */
    size_t blocks;
    int limbs;
} level_sums;

typedef struct {
    walk walk;
    uint32_t exponents;
    level_sums here, below;
} summer;

INLINE uint32_t rank_at(const uint32_t *ranks, size_t edge, int is_wide) {
    return is_wide ? ranks[edge] : ((const uint8_t *)ranks)[edge];
}

INLINE void add_counts(uint64_t *restrict sum, int limbs, const uint64_t *restrict term,
                       int term_limbs, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (limbs == 1)
            sum[i] += term[i];
        else
            add_limbs(sum + i * limbs, limbs, term + i * term_limbs, term_limbs);
}

static uint64_t sum_block(void *context, size_t task, int unused) {
    const summer *s = context;
    const layer *l = s->walk.layers + s->walk.m;
    const block *k = l->blocks + task;
    const int is_wide = s->walk.rule->has_wide_ranks, limbs = s->here.limbs;
    uint32_t *next = l->lists[task];
    const uint32_t *ranks = next + k->edges;
    const uint8_t *degrees = (const uint8_t *)ranks + (is_wide ? 4 : 1) * (size_t)k->edges;
    const polynomial *below = s->below.of_states;
    polynomial *here = s->here.of_states + k->first_state;
    size_t words = 0, added = 0;
    (void)unused;
    for (uint32_t i = 0; i < k->edges; i++)
        next[i] = (uint32_t)place_of(l[-1].first, next[i]), PREFETCH(below + next[i]);
    for (uint32_t i = 0, edge = 0; i < k->states; i++) {
        uint32_t low = s->exponents, high = 0;
        for (const uint32_t end = edge + degrees[i]; edge < end; edge++) {
            const polynomial *p = below + next[edge];
            const uint32_t first = p->low + rank_at(ranks, edge, is_wide);
            if (p->length) low = MIN(low, first), high = MAX(high, first + p->length);
        }
        high = MIN(high, s->exponents);
        here[i].low = low, here[i].length = high > low ? high - low : 0;
        words += (size_t)here[i].length * limbs;
    }
    uint64_t *counts = s->here.storage[task] = sepder_zeros(s->walk.meter, words, 8);
    if (!counts) return 0;
    for (uint32_t i = 0, edge = 0; i < k->states; counts += (size_t)here[i++].length * limbs) {
        here[i].counts = counts;
        for (const uint32_t end = edge + degrees[i]; edge < end; edge++) {
            if (edge + AHEAD < k->edges) PREFETCH(below[next[edge + AHEAD]].counts);
            const polynomial *p = below + next[edge];
            const uint32_t first = p->low + rank_at(ranks, edge, is_wide);
            if (!p->length || first >= s->exponents) continue;
            const size_t length = MIN(p->length, s->exponents - first);
            uint64_t *sum = counts + (size_t)(first - here[i].low) * limbs;
            if (limbs == 1)
                add_counts(sum, 1, p->counts, 1, length);
            else
                add_counts(sum, limbs, p->counts, s->below.limbs, length);
            added += length;
        }
    }
    sepder_free(s->walk.meter, next), l->lists[task] = NULL;
    return 12 * (uint64_t)k->edges + added * (limbs == 1 ? 1 : 3 * (uint64_t)limbs) / 2 + words;
}

static void free_sums(sepder_meter *meter, const level_sums *sums) {
    for (size_t i = 0; sums->storage && i < sums->blocks; i++) sepder_free(meter, sums->storage[i]);
    sepder_free(meter, sums->storage), sepder_free(meter, sums->of_states);
}

void sepder_sum_paths(sepder_meter *meter, const sepder_rule *rule, const sepder_automaton *bounds,
                      uint32_t exponents, sepder_hear_row *hear, void *listener) {
    summer s = {.exponents = exponents};
    walk *w = &s.walk;
    uint64_t one = 1;
    sepder_explore(meter, rule, bounds->top, &meter->pairs, w);
    for (w->m = 0; w->m <= w->top && !has_failed(meter); w->m++) {
        const layer *l = w->layers + w->m;
        const size_t states = l->first[MAX_SHARDS];
        free_sums(meter, &s.below), s.below = s.here;
        s.here = (level_sums){sepder_resize(meter, NULL, states * sizeof(polynomial)),
                              sepder_zeros(meter, l->block_count, sizeof(uint64_t *)),
                              l->block_count, bounds->levels[w->m].limbs};
        if (w->m) sepder_share(meter, l->block_count, states, sum_block, &s);
        if (has_failed(meter)) break;
        for (size_t i = 0; !w->m && i < states; i++) s.here.of_states[i] = (polynomial){&one, 0, 1};
        if (l->root == SEPDER_NO_NODE) continue;
        const polynomial *p = s.here.of_states + place_of(l->first, l->root);
        if (p->length) hear(listener, w->m, p->low, p->length, s.here.limbs, p->counts);
    }
    free_sums(meter, &s.below), free_sums(meter, &s.here);
    sepder_end_walk(w);
}
