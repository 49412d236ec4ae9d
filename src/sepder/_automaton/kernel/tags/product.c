/* The rule whose states are pairs: a node of an automaton, and a machine's tag. */
#include "tags.h"

#include "../graph/build.h"

typedef struct {
    const sepder_automaton *automaton;
    tagger tagger;
    int keeps_ranks; /* or else an edge has its exponent for a rank */
} product;

static void start_pairs(void *context, int m, sepder_emit *emit, void *listener) {
    const product *p = context;
    uint32_t key[1 + MAX_TAG_WORDS];
    if ((key[0] = p->automaton->roots[m]) == SEPDER_NO_NODE) return;
    const size_t words = first_tag(&p->tagger, m, key + 1);
    if (words) emit(listener, 0, key, 1 + words);
}

static uint64_t follow_pairs(void *context, int thread, int m, const uint32_t *from, size_t size,
                             sepder_emit *emit, void *listener) {
    const product *p = context;
    const sepder_level *level = p->automaton->levels + m;
    const uint64_t first = level->first[*from], end = level->first[*from + 1];
    uint32_t key[1 + MAX_TAG_WORDS], exponent;
    (void)thread;
    for (uint64_t edge = first; edge < end; edge++) {
        const int rank = level->ranks[edge], guesses = guesses_for(&p->tagger, from + 1, m, rank);
        for (int guess = RISE; guess < RISE + guesses; guess++) {
            const size_t words = next_tag(&p->tagger, from + 1, m, rank, guess, key + 1, &exponent);
            key[0] = level->next[edge];
            if (words) emit(listener, p->keeps_ranks ? rank : (int)exponent, key, 1 + words);
        }
    }
    return 40 + (end - first) * (15 + 6 * size);
}

void sepder_tally(sepder_meter *meter, const sepder_automaton *a, const sepder_machine *machine,
                  sepder_hear_row *hear, void *listener) {
    product p = {a, tagger_for(machine), 0};
    const sepder_rule rule = {&p, start_pairs, follow_pairs, 0, machine->exponents > 256};
    sepder_sum_paths(meter, &rule, a, machine->exponents, hear, listener);
}

void sepder_accept(sepder_meter *meter, const sepder_automaton *a, const sepder_machine *machine,
                   sepder_automaton *accepted) {
    product p = {a, tagger_for(machine), 1};
    sepder_build(meter, &(sepder_rule){&p, start_pairs, follow_pairs, 0, 0}, a->top, accepted);
}
