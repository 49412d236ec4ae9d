/* Rules whose states are pairs: a node of an automaton, or a state of a class, with a tag. */
#include "tags.h"

#include "../states/rule.h"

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

/* A key is the number of its words that tell it from others, as if it were spelt; the words of its
   tag; the tag; and the state. So a state that no tag reaches is never made. */
typedef struct {
    sepder_meter *meter;
    sepder_rule rule;
    tagger tagger;
    buffer *keys; /* of each thread */
} pruning;

typedef struct {
    const pruning *p;
    buffer *key;
    const uint32_t *tag; /* or NULL at a root */
    int m;
    sepder_emit *emit;
    void *listener;
} relay;

static void add_tags(void *context, int rank, const uint32_t *state, size_t words) {
    const relay *r = context;
    const tagger *t = &r->p->tagger;
    const int guesses = r->tag ? guesses_for(t, r->tag, r->m, rank) : 1;
    uint32_t *key = reserve(r->p->meter, r->key, 4 * (3 + MAX_TAG_WORDS + words)), exponent;
    for (int guess = RISE; key && guess < RISE + guesses; guess++) {
        key[1] = (uint32_t)(r->tag ? next_tag(t, r->tag, r->m, rank, guess, key + 2, &exponent)
                                   : first_tag(t, r->m, key + 2));
        key[0] = 2 + key[1] + (r->p->rule.is_spelt ? state[0] : (uint32_t)words);
        if (!key[1]) continue;
        memcpy(key + 2 + key[1], state, 4 * words);
        r->emit(r->listener, rank, key, 2 + key[1] + words);
    }
}

static void start_pruned(void *context, int m, sepder_emit *emit, void *listener) {
    const pruning *p = context;
    p->rule.start(p->rule.context, m, add_tags, &(relay){p, p->keys, NULL, m, emit, listener});
}

static uint64_t follow_pruned(void *context, int thread, int m, const uint32_t *key, size_t words,
                              sepder_emit *emit, void *listener) {
    const pruning *p = context;
    relay r = {p, p->keys + thread, key + 2, m, emit, listener};
    const size_t head = 2 + key[1];
    return 100 + p->rule.follow(p->rule.context, thread, m, key + head, words - head, add_tags, &r);
}

void sepder_build_accepted(sepder_meter *meter, const sepder_basis *basis,
                           const sepder_machine *machine, int n, sepder_automaton *accepted) {
    class_rule context;
    pruning p = {meter, sepder_open_rule(meter, basis, n, &context), tagger_for(machine),
                 sepder_zeros(meter, (size_t)meter->threads, sizeof(buffer))};
    sepder_build(meter, &(sepder_rule){&p, start_pruned, follow_pruned, p.rule.is_spelt, 0},
                 sepder_level_of(basis->direction, n), accepted);
    discard_all(meter, p.keys, (size_t)meter->threads), sepder_close_rule(&context);
}
