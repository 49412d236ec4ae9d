#include "rule.h"

static void start_class(void *context, int m, sepder_emit *emit, void *listener) {
    const class_rule *rule = context;
    const int direction = rule->basis->direction, steps = sepder_level_of(direction, 1);
    if (m % steps || m / steps < rule->first) return;
    if (direction == SEPDER_LEFT_TO_RIGHT)
        sepder_steps_for(rule->meter, m)[0].start(rule, m, emit, listener);
    else
        sepder_steps_for(rule->meter, 1)[1].start(rule, m / steps, emit, listener);
}

static uint64_t follow_class(void *context, int thread, int m, const uint32_t *key, size_t words,
                             sepder_emit *emit, void *listener) {
    const class_rule *rule = context;
    const int is_diagonal = rule->basis->direction != SEPDER_LEFT_TO_RIGHT;
    /* There the ranks are the open lines, one that may open, and one for the free points. */
    const int ranks = is_diagonal ? OPEN_PLACES(key) + 2 : m;
    return sepder_steps_for(rule->meter, ranks)[is_diagonal].follow(rule, thread, m, key, words,
                                                                    emit, listener);
}

sepder_rule sepder_open_rule(sepder_meter *meter, const sepder_basis *basis, int first,
                             class_rule *rule) {
    const int is_diagonal = basis->direction != SEPDER_LEFT_TO_RIGHT;
    *rule = (class_rule){.meter = meter, .basis = basis, .first = first, .longest = 3};
    rule->threads = meter->threads;
    rule->steppers = sepder_zeros(meter, (size_t)meter->threads, sizeof(stepper));
    for (int i = 0; i < basis->patterns; i++)
        rule->longest = MAX(rule->longest, basis->tails[i].length);
    if (is_diagonal) rule->table = sepder_find_shapes(meter, basis);
    return (sepder_rule){rule, start_class, follow_class, is_diagonal, 0};
}

void sepder_close_rule(const class_rule *rule) {
    sepder_meter *meter = rule->meter;
    for (stepper *s = rule->steppers; s && s < rule->steppers + rule->threads; s++) {
        discard(meter, &s->from), discard(meter, &s->to);
        discard(meter, &s->key), discard(meter, &s->image), discard(meter, &s->boxes);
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
