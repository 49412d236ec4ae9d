#include "rule.h"

static void start_class(void *context, sepder_emit *emit, void *listener) {
    const class_rule *rule = context;
    sepder_steps_for(rule->meter, rule->n)->start(rule, emit, listener);
}

static uint64_t follow_class(void *context, int thread, int m, const uint32_t *key, size_t words,
                             sepder_emit *emit, void *listener) {
    const class_rule *rule = context;
    return sepder_steps_for(rule->meter, m)->follow(rule, thread, m, key, words, emit, listener);
}

static class_rule open_class_rule(sepder_meter *meter, const sepder_basis *basis, int n) {
    class_rule rule = {meter, basis, n, 3, sepder_zeros(meter, meter->threads, sizeof(stepper))};
    for (int i = 0; i < basis->patterns; i++)
        rule.longest = MAX(rule.longest, basis->tails[i].length);
    return rule;
}

static void close_class_rule(const class_rule *rule) {
    for (stepper *s = rule->steppers; s && s < rule->steppers + rule->meter->threads; s++)
        discard(rule->meter, &s->from), discard(rule->meter, &s->to), discard(rule->meter, &s->key);
    sepder_free(rule->meter, rule->steppers);
}

void sepder_build_class(sepder_meter *meter, const sepder_basis *basis, int n,
                        sepder_automaton *a) {
    class_rule rule = open_class_rule(meter, basis, n);
    sepder_build(meter, &(sepder_rule){&rule, start_class, follow_class}, n, a);
    close_class_rule(&rule);
}

void sepder_follow(sepder_meter *meter, const sepder_basis *basis, int m, const uint32_t *key,
                   size_t words, sepder_emit *emit, void *listener) {
    class_rule rule = open_class_rule(meter, basis, m);
    if (rule.steppers && key) follow_class(&rule, 0, m, key, words, emit, listener);
    if (rule.steppers && !key) start_class(&rule, emit, listener);
    close_class_rule(&rule);
}
