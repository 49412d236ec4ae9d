/* The rule of Av(basis) along the diagonal.

   A key has its own number of words; a byte for the open places; the ranks that are earlier than
   each, on each axis; and its boxes. A box is its shape, in three bytes, and its sets. The spelling
   has its number of words; the number of bans; and for each its tail, in two bytes, its shapes, and
   its sets. */

INLINE int bytes_of_set(const frontier *s) { return set_bytes(s->open[0] + 1); }

INLINE char *end_of_words(uint32_t *start, char *at) {
    memset(at, 0, 4);
    *start = (uint32_t)((at - (char *)start + 3) / 4);
    return (char *)(start + *start);
}

/* Also marks the shapes in which each ban is needed. */
INLINE char *put_boxes(const box_list *l, char *at) {
    const frontier *s = l->state;
    for (int i = 0; i < s->count; i++) ban_at(s, i)->needed = 0;
    for (int i = 0; i < l->count; i++) {
        const box *x = l->sorted[i];
        const shape_of_tail *shape = l->shapes + x->shape;
        const uint32_t mark = (uint32_t)x->shape + 1;
        if (x->ban < s->rule->basis->patterns) continue;
        ban_at(s, x->ban)->needed |= x->source;
        at = (char *)memcpy(at, &mark, 4) + 3;
        for (int e = 0; e < shape->length; e++)
            at = put_set(at, x->lines[e], shape->axes[e] == FREE ? 0 : bytes_of_set(s));
    }
    return at;
}

INLINE char *put_bans(const frontier *s, uint32_t *spelling) {
    char *at = (char *)(spelling + 2);
    spelling[1] = 0;
    for (int i = s->rule->basis->patterns; i < s->count; i++) {
        const ban *b = ban_at(s, i);
        const uint16_t tail = (uint16_t)b->tail;
        if (!b->needed) continue;
        spelling[1]++, at = (char *)memcpy(at, &tail, 2) + 2;
        at = (char *)memcpy(at, &b->needed, 4) + 4;
        for (int j = 0; j < 2 * b->length; j++) at = put_set(at, b->on[j], bytes_of_set(s));
    }
    return end_of_words(spelling, at);
}

/* Writes the key and the spelling of a settled state. Returns their words, or 0 on failure. */
static size_t put_state(frontier *s, stepper *room, buffer *to) {
    const class_rule *rule = s->rule;
    const size_t sets = (size_t)rule->longest * sizeof(set);
    box_list l;
    l.state = s, l.shapes = rule->table.shapes, l.storage = &room->boxes;
    l.words = (sets + 7) / 8, l.stride = sizeof(box) + 8 * l.words;
    l.count = l.has_company[0] = l.has_company[1] = 0;
    if (!find_boxes(&l)) return 0;
    if (s->open[0] > SEPDER_MAX_LINES) {
        rule->meter->failure = SEPDER_TOO_MANY_LINES;
        return 0;
    }
    uint32_t *key = reserve(rule->meter, to,
                            32 + sizeof(set) * 2 * (WIDTH + 1) + (size_t)l.count * (3 + sets) +
                                (size_t)s->count * (6 + 2 * sets));
    if (!key) return 0;
    char *at = (char *)(key + 1);
    *at++ = (char)s->open[0];
    for (int axis = 0; axis < 2 - s->is_involution; axis++)
        if (WIDTH == 16)
            at = (char *)memcpy(at, s->own[axis].earlier, sizeof(set) * WIDTH) + 2 * s->own[axis].m;
        else
            for (int r = 0; r < s->own[axis].m; r++)
                at = put_set(at, s->own[axis].earlier[r], bytes_of_set(s));
    at = end_of_words(key, put_boxes(&l, at));
    return (size_t)(put_bans(s, (uint32_t *)at) - (char *)key) / 4;
}

/* Brings a state to its normal form, and emits it unless it is found to be dead. To fold, it emits
   the lesser of the state and its mirror image: by their orders, and only then by their keys. */
static void emit_frontier(frontier *s, stepper *room, int rank, int folds, sepder_emit *emit,
                          void *listener) {
    if (!settle_orders(s)) return;
    int excess = folds ? compare_axes(s) : -1;
    const size_t words = excess > 0 ? 0 : put_state(s, room, &room->key);
    const size_t others = excess < 0 ? 0 : (mirror_frontier(s), put_state(s, room, &room->image));
    const uint32_t *key = (uint32_t *)room->key.bytes, *image = (uint32_t *)room->image.bytes;
    if (s->rule->meter->failure) return;
    if (!excess) excess = memcmp(key, image, 4 * (size_t)MIN(*key, *image));
    if (excess > 0)
        emit(listener, rank | MIRRORED, image, others);
    else
        emit(listener, excess ? rank : rank | SYMMETRIC, key, words);
}

/* The state at level m with this many open places, and no ban but the basis. */
INLINE int open_frontier(frontier *s, const class_rule *rule, buffer *bans, int m, int open) {
    const int is_involution = rule->basis->direction == SEPDER_INVOLUTIONS;
    memset(s, 0, sizeof *s);
    s->rule = rule, s->bans = bans, s->is_involution = is_involution;
    s->stride = (sizeof(ban) + 2 * (size_t)rule->longest * sizeof(set) + 7) / 8 * 8;
    s->open[0] = open, s->open[1] = open - (is_involution ? 0 : m % 2);
    s->frees = (is_involution ? m : m / 2) - s->open[1];
    s->own[0].m = s->open[0] + 1, s->own[1].m = s->open[1] + 1;
    if (!make_room_for_bans(s, (size_t)rule->basis->patterns)) return 0;
    for (; s->count < rule->basis->patterns; s->count++) {
        ban *b = ban_at(s, s->count);
        b->tail = s->count, b->length = rule->basis->tails[s->count].length, b->shapes = UINT32_MAX;
        for (int j = 0; j < 2 * b->length; j++) b->on[j] = below(s->own[j % 2].m);
    }
    return 1;
}

INLINE int unpack_frontier(frontier *s, const uint32_t *key) {
    const int bytes = bytes_of_set(s);
    const set all = below(s->own[0].m);
    const uint32_t *spelling = key + key[0];
    const char *at = (const char *)(key + 1) + 1;
    for (order *o = s->own; o < s->own + 2 - s->is_involution; o++) {
        for (int r = 0; r < o->m; r++) o->earlier[r] = get_set(&at, all, bytes);
        transpose(o);
    }
    if (!make_room_for_bans(s, spelling[1])) return 0;
    at = (const char *)(spelling + 2);
    for (uint32_t i = 0; i < spelling[1]; i++) {
        ban *b = ban_at(s, s->count++);
        uint16_t tail;
        memcpy(&tail, at, 2), memcpy(&b->shapes, at + 2, 4), at += 6;
        b->tail = tail, b->length = s->rule->basis->tails[tail].length;
        for (int j = 0; j < 2 * b->length; j++) b->on[j] = get_set(&at, all, bytes);
    }
    return 1;
}

static void start_diagonal(const class_rule *rule, int n, sepder_emit *emit, void *listener) {
    frontier s;
    if (open_frontier(&s, rule, &rule->steppers->to, sepder_level_of(rule->basis->direction, n), 0))
        emit_frontier(&s, rule->steppers, 0, 0, emit, listener);
}

/* The new line is one of the other axis, and meets a line of this one or waits. */
INLINE int take_line(frontier *s, int axis, int rank) {
    if (rank == SEPDER_WAITS) {
        open_in_order(order_of(s, !axis)), open_line(s, !axis);
        if (s->is_involution) open_line(s, axis);
        return 1;
    }
    if (rank == SEPDER_FIXES) return open_line(s, 0), close_line(s, 0, s->open[0] - 1);
    close_in_order(order_of(s, axis), rank);
    return close_line(s, axis, rank) && (!s->is_involution || close_line(s, !axis, rank));
}

static uint64_t follow_diagonal(const class_rule *rule, int thread, int m, const uint32_t *key,
                                size_t words, sepder_emit *emit, void *listener) {
    stepper *room = rule->steppers + thread;
    frontier from, to;
    uint8_t ranks[SEPDER_MAX_DEGREE];
    int count = 0;
    (void)words;
    if (!open_frontier(&from, rule, &room->from, m, OPEN_PLACES(key)) ||
        !unpack_frontier(&from, key))
        return 0;
    const int axis = !from.is_involution && m % 2 == 0, open = from.open[axis];
    const order *o = order_of(&from, axis);
    const set ready = except(below(o->m), rows_with(o->earlier, below(o->m), o->m));
    uint64_t work = 100 + 4 * words;
    EACH_RANK (line, both(ready, below(open))) ranks[count++] = (uint8_t)line;
    if (has(ready, open) && from.frees && from.is_involution) ranks[count++] = SEPDER_FIXES;
    if (has(ready, open) && from.frees > from.is_involution) ranks[count++] = SEPDER_WAITS;
    for (int i = 0; i < count; i++) {
        to = from, to.bans = &room->to, to.count = 0;
        if (!make_room_for_bans(&to, (size_t)from.count)) return work;
        to.count = to.settled = from.count;
        memcpy(to.bans->bytes, from.bans->bytes, (size_t)from.count * from.stride);
        if (take_line(&to, axis, ranks[i])) {
            for (int k = 0; k < 2 - to.is_involution && from.frees && !to.frees; k++)
                forget_free_points(to.own + k);
            emit_frontier(&to, room, ranks[i], rule->folds && !axis, emit, listener);
        }
        work += to.work + 100 + 20 * (uint64_t)to.count + 4 * words;
    }
    return work;
}
