/* Between two steps the grid's corner is a square, so a state has a mirror image in the diagonal.
   If the class has each member's inverse, the two have the inverses of each other's completions. */

/* Negative if the places have the lesser order, positive if the values do, and else 0. */
INLINE int compare_axes(const frontier *s) {
    for (int r = 0; r < s->own[0].m; r++) {
        const set places = s->own[0].earlier[r], values = s->own[1].earlier[r];
        if (!same(places, values)) return sorts_before(places, values) ? -1 : 1;
    }
    return 0;
}

INLINE void mirror_ban(const class_rule *rule, ban *b) {
    const sepder_tail *tail = rule->basis->tails + b->tail;
    const shapes_of_tail *own = rule->table.of_tails + b->tail;
    set on[2 * SEPDER_MAX_LENGTH];
    shape_set shapes = 0;
    for (int j = 0; j < 2 * b->length; j++) on[2 * tail->values[j / 2] + !(j % 2)] = b->on[j];
    for (int j = 0; j < 2 * b->length; j++) b->on[j] = on[j];
    EACH_SHAPE (number, own, b->shapes)
        shapes |=
            shape_bit(rule->table.of_tails + tail->inverse, rule->table.shapes[number].mirror);
    b->tail = tail->inverse, b->shapes = shapes;
}

/* The basis's own bans only change places with each other. */
static void mirror_frontier(frontier *s) {
    const order places = s->own[0];
    s->own[0] = s->own[1], s->own[1] = places;
    for (int i = s->rule->basis->patterns; i < s->count; i++) mirror_ban(s->rule, ban_at(s, i));
}
