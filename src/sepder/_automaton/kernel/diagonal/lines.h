/* A state along the diagonal, and what a new line does to it.

   On each axis the ranks 0..open-1 are the open lines, and the rank `open` stands for all the free
   points. An axis's order says which of its ranks must be met before which. A ban is a tail that
   the rest must avoid, with a set of ranks on each axis for each entry. The basis's come first. */

typedef struct {
    int32_t tail, length;
    shape_set shapes, needed; /* in its other shapes, the rest of the state implies it */
    set on[];                 /* entry e on an axis is on[2 * e + axis] */
} ban;

typedef struct {
    const class_rule *rule;
    int open[2], frees, is_involution;
    order own[2];
    buffer *bans;
    size_t stride;      /* between bans */
    int count, settled; /* the order has all that follows from this many of the first bans */
    uint64_t work;
} frontier;

INLINE ban *ban_at(const frontier *s, int i) {
    return (ban *)(s->bans->bytes + (size_t)i * s->stride);
}

/* The two axes of an involution mirror each other. */
INLINE order *order_of(frontier *s, int axis) { return s->own + (axis & !s->is_involution); }

/* It may move the others. */
INLINE int make_room_for_bans(frontier *s, size_t more) {
    s->bans->used = (size_t)s->count * s->stride;
    return reserve(s->rule->meter, s->bans, more * s->stride) != NULL;
}

/* The new line starts with all that was known of the free points. */
INLINE set with_new_line(set a, int open) { return either(a, raised(both(a, only(open)))); }

INLINE void open_in_order(order *o) {
    const int open = o->m++ - 1;
    const group frees = spread(only(open));
    EACH_GROUP (r, below(open), open) {
        const group earlier = load(o->earlier + r), later = load(o->later + r);
        store(o->earlier + r, g_either(earlier, g_raised(g_both(earlier, frees))));
        store(o->later + r, g_either(later, g_raised(g_both(later, frees))));
    }
    o->earlier[open + 1] = o->earlier[open], o->later[open + 1] = o->later[open];
}

INLINE void close_in_order(order *o, int line) {
    take_rank(o, o, line);
    o->earlier[o->m] = o->later[o->m] = nothing();
}

/* Once none is left, nothing is known of them. */
INLINE void forget_free_points(order *o) {
    const int open = o->m - 1;
    close_in_order(o, open), o->m++;
}

INLINE void open_line(frontier *s, int axis) {
    for (int i = 0; i < s->count; i++) {
        ban *b = ban_at(s, i);
        for (shape_set left = i < s->rule->basis->patterns ? 0 : b->shapes; left; left &= left - 1)
            b->shapes |= s->rule->table.of_tails[b->tail].opened[axis][lowest_bit(left)];
        for (int e = 0; e < b->length; e++)
            b->on[2 * e + axis] = with_new_line(b->on[2 * e + axis], s->open[axis]);
    }
    s->open[axis]++, s->frees--, s->settled = 0;
}

/* What is left of a ban if the new point is its entry e. That point lies on the given line, and
   beyond all open lines of the other axis. Returns whether the rest can occur. */
INLINE int rest_of_ban(const frontier *s, const ban *b, int e, int axis, int line, ban *rest) {
    const sepder_tail *tail = s->rule->basis->tails + b->tail;
    const set lower = below(line), others = below(s->open[!axis]);
    for (int i = 0, j = 0; i < b->length; i++) {
        if (i == e) continue;
        const int is_left = i < e, is_lower = tail->values[i] < tail->values[e];
        const int on_earlier_line = axis ? is_lower : is_left,
                  is_across = axis ? is_left : is_lower;
        const set own = closed_up(b->on[2 * i + axis], lower), across = b->on[2 * i + !axis];
        rest->on[2 * j + axis] =
            when(!is_across, on_earlier_line ? both(own, lower) : except(own, lower));
        rest->on[2 * j + !axis] =
            when(!on_earlier_line, is_across ? both(across, others) : except(across, others));
        if (!any(either(rest->on[2 * j], rest->on[2 * j + 1]))) return 0;
        j++;
    }
    rest->tail = tail->without[e], rest->length = b->length - 1, rest->shapes = UINT32_MAX;
    return 1;
}

/* A new line meets this open one. Returns 0 if its point ends an occurrence. */
INLINE int close_line(frontier *s, int axis, int line) {
    for (int i = 0, end = s->count; i < end; i++) {
        if (!make_room_for_bans(s, (size_t)ban_at(s, i)->length)) return 0;
        ban *b = ban_at(s, i);
        const shapes_of_tail *t = s->rule->table.of_tails + b->tail;
        for (int e = 0; e < b->length; e++) {
            if (!(b->shapes & t->closing[axis][e]) || !has(b->on[2 * e + axis], line)) continue;
            if (b->length == 1) return 0;
            s->count += rest_of_ban(s, b, e, axis, line, ban_at(s, s->count));
        }
        for (int e = 0; e < b->length; e++)
            b->on[2 * e + axis] = closed_up(b->on[2 * e + axis], below(line));
    }
    s->open[axis]--;
    return 1;
}
