#include "rule.h"

static int rule_of(const sepder_basis *basis) {
    return basis->shading.account_count ? BY_STAGES : sepder_direction_of(basis->direction).rule;
}

/* How many ranks the sets of a state and of those that follow it must hold. */
static int ranks_for(int rule, int m, const uint32_t *key) {
    switch (rule) {
    case BY_LINES: /* the open lines, one that may open, and one for the free points */
        return key ? OPEN_PLACES(key) + 2 : 1;
    case BY_SLOTS: /* a split takes two extra points */
        return key ? SLOTS_IN(key) + (m > SLOTS_IN(key) + 1) : 1;
    case BY_STAGES:
        return key ? ranks_for(BY_SLOTS, m, key) : MIN(m, SEPDER_MAX_SLOTS);
    default:
        return m;
    }
}

static void start_class(void *context, int m, sepder_emit *emit, void *listener) {
    const class_rule *rule = context;
    const sepder_direction d = sepder_direction_of(rule->basis->direction);
    const int number = rule_of(rule->basis);
    if (m % d.steps || m / d.steps < rule->first) return;
    sepder_steps_for(rule->meter, ranks_for(number, m, NULL))[number].start(rule, m / d.steps, emit,
                                                                            listener);
}

static uint64_t follow_class(void *context, int thread, int m, const uint32_t *key, size_t words,
                             sepder_emit *emit, void *listener) {
    const class_rule *rule = context;
    const int number = rule_of(rule->basis);
    return sepder_steps_for(rule->meter, ranks_for(number, m, key))[number].follow(
        rule, thread, m, key, words, emit, listener);
}

/* slots/state.h defines the kinds and the ends. */
static void survey_patterns(class_rule *rule) {
    const sepder_basis *basis = rule->basis;
    rule->most_slots = basis->most_slots ? basis->most_slots : SEPDER_MAX_SLOTS;
    for (const sepder_tail *p = basis->tails; p < basis->tails + basis->patterns; p++) {
        rule->longest = MAX(rule->longest, p->length);
        if (p->length < 3) continue;
        const int32_t *v = p->values + p->length - 3;
        const unsigned kind = 1u << ((v[1] > v[0]) << 2 | (v[2] > v[0]) << 1 | (v[2] > v[1]));
        rule->kinds |= kind, rule->stored_kinds |= p->length > 4 ? kind : 0;
        if (p->length > 3) rule->ends |= (p->values[0] == 0) | (p->values[0] == p->length - 1) << 1;
    }
    for (int i = 0; i < basis->shading.stage_count; i++)
        rule->longest = MAX(rule->longest, basis->shading.stages[i].sets);
    /* On the best side of one pattern of length 4, that merges almost no states. */
    rule->deduces_from_implied = basis->patterns > 1 || rule->longest < 4;
}

sepder_rule sepder_open_rule(sepder_meter *meter, const sepder_basis *basis, int first,
                             class_rule *rule) {
    const int has_lines = sepder_direction_of(basis->direction).rule == BY_LINES;
    *rule = (class_rule){.meter = meter, .basis = basis, .first = first, .longest = 3};
    rule->threads = meter->threads;
    rule->steppers = sepder_zeros(meter, (size_t)meter->threads, sizeof(stepper));
    survey_patterns(rule);
    if (has_lines) rule->table = sepder_find_shapes(meter, basis);
    return (sepder_rule){rule, start_class, follow_class, has_lines, 0};
}

void sepder_close_rule(const class_rule *rule) {
    sepder_meter *meter = rule->meter;
    for (stepper *s = rule->steppers; s && s < rule->steppers + rule->threads; s++) {
        discard(meter, &s->from), discard(meter, &s->to);
        discard(meter, &s->key), discard(meter, &s->image), discard(meter, &s->boxes);
        discard(meter, &s->cubes), discard(meter, &s->ledgers);
    }
    sepder_free(meter, rule->steppers);
    sepder_free(meter, rule->table.shapes), sepder_free(meter, rule->table.of_tails);
}

int sepder_can_fold(const sepder_basis *basis) {
    for (int i = 0; i < basis->count; i++) {
        const int inverse = basis->tails[i].inverse;
        if (inverse < 0 || (i < basis->patterns && inverse >= basis->patterns)) return 0;
    }
    return basis->direction == SEPDER_DIAGONAL;
}

void sepder_build_class(sepder_meter *meter, const sepder_basis *basis, int first, int n,
                        sepder_automaton *a) {
    class_rule context;
    const sepder_rule rule = sepder_open_rule(meter, basis, first, &context);
    sepder_build(meter, &rule, sepder_level_of(basis->direction, n), a);
    sepder_close_rule(&context);
}

void sepder_follow(sepder_meter *meter, const sepder_basis *basis, int m, const uint32_t *key,
                   size_t words, sepder_emit *emit, void *listener) {
    class_rule rule;
    sepder_open_rule(meter, basis, 0, &rule);
    if (!meter->failure && key) follow_class(&rule, 0, m, key, words, emit, listener);
    if (!meter->failure && !key) start_class(&rule, m, emit, listener);
    sepder_close_rule(&rule);
}
