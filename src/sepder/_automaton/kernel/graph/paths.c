/* Single paths of an automaton, and those with given ranks. */
#include "build.h"

#include "../base/limbs.h"

int sepder_path(const sepder_automaton *a, uint64_t *index, uint8_t *ranks) {
    uint32_t node = a->roots[a->top];
    for (int m = a->top; m > 0; m--) {
        const sepder_level *level = a->levels + m, *lower = level - 1;
        uint64_t edge = level->first[node];
        while (take_away(index, a->levels[a->top].limbs,
                         lower->sizes + (size_t)level->next[edge] * lower->limbs, lower->limbs))
            if (++edge == level->first[node + 1]) return 0;
        node = level->next[edge], *ranks++ = level->ranks[edge];
    }
    return 1;
}

typedef struct {
    const sepder_automaton *whole;
    const uint8_t *allows;
} restriction;

static void start_restricted(void *context, int m, sepder_emit *emit, void *listener) {
    const sepder_automaton *a = ((const restriction *)context)->whole;
    if (m == a->top && a->roots[m] != SEPDER_NO_NODE) emit(listener, 0, a->roots + m, 1);
}

static uint64_t follow_restricted(void *context, int thread, int m, const uint32_t *node,
                                  size_t words, sepder_emit *emit, void *listener) {
    const restriction *r = context;
    const sepder_level *level = r->whole->levels + m;
    (void)thread, (void)words;
    for (uint64_t edge = level->first[*node]; edge < level->first[*node + 1]; edge++)
        if (r->allows[256 * m + level->ranks[edge]])
            emit(listener, level->ranks[edge], level->next + edge, 1);
    return 10 * (level->first[*node + 1] - level->first[*node]);
}

void sepder_restrict(sepder_meter *meter, const sepder_automaton *whole, const uint8_t *allows,
                     sepder_automaton *part) {
    restriction r = {whole, allows};
    sepder_build(meter, &(sepder_rule){&r, start_restricted, follow_restricted, 0, 0}, whole->top,
                 part);
}
