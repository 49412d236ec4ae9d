/* A box is a ban in one shape, with each set shrunk to the lines that matter. The orders and the
   boxes are a state's key, and the bans are only its spelling: one ban may be needless in one shape
   and not in another, so as keys they would part many states that are alike. */

typedef struct {
    int32_t shape, ban;
    shape_set source; /* the ban's shape that it came from */
    int32_t is_covered;
    set lines[]; /* of each entry; none for a free one, and none up to a multiple of 8 bytes */
} box;

typedef struct {
    frontier *state;
    const shape_of_tail *shapes;
    buffer *storage;
    size_t stride, words; /* of a box in bytes, and of its lines in words of 8 */
    box **sorted;
    int count, has_company[2];
    company of[2];
} box_list;

INLINE box *box_at(const box_list *l, int i) {
    return (box *)(l->storage->bytes + (size_t)i * l->stride);
}

/* Returns whether the chain can still occur. If it stands alone, the order has all that follows. */
INLINE int shrink_chain(box_list *l, const shape_of_tail *shape, int axis, int stands_alone,
                        set *sets) {
    const chain *c = shape->chains + axis;
    order *o = order_of(l->state, axis);
    for (int i = 0; shape->frees > 1 && i < c->length; i++) {
        if (i < c->before_last_free) sets[i] = except(sets[i], o->later[o->m - 1]);
        if (i >= c->before_frees) sets[i] = except(sets[i], o->earlier[o->m - 1]);
        if (!any(sets[i])) return 0;
    }
    if (c->length < 2) return 1;
    if (stands_alone && c->length < 4)
        return c->length == 3 && BY_TRIPLE(shrink, o, sets, c->ranks);
    axis = (int)(o - l->state->own);
    if (!l->has_company[axis]) find_company(o, l->of[axis]), l->has_company[axis] = 1;
    return c->length == 2   ? shrink_longer(l->of[axis], o->m, c->ranks, sets, 2)
           : c->length == 3 ? shrink_longer(l->of[axis], o->m, c->ranks, sets, 3)
                            : shrink_longer(l->of[axis], o->m, c->ranks, sets, c->length);
}

/* The entries of a chain that the order grants ask nothing, and are left out. */
INLINE void bare_box(const box_list *l, box *x, int axis) {
    const shape_of_tail *shape = l->shapes + x->shape;
    if (!shape->lines[axis] || shape->bare[axis] < 0) return;
    int kept = 0;
    for (int e = 0; e < shape->length; e++)
        if (shape->axes[e] != axis) x->lines[kept++] = x->lines[e];
    while (kept < shape->length) x->lines[kept++] = nothing();
    x->shape = shape->bare[axis];
}

INLINE void mirror_box(const box_list *l, const box *x, box *image) {
    const shape_of_tail *shape = l->shapes + x->shape;
    const int32_t *values = l->state->rule->basis->tails[shape->tail].values;
    memcpy(image, x, l->stride), image->shape = shape->mirror;
    for (int e = 0; e < shape->length; e++) image->lines[values[e]] = x->lines[e];
}

INLINE void add_box(box_list *l, int i, int number) {
    frontier *s = l->state;
    const ban *b = ban_at(s, i);
    const shape_of_tail *shape = l->shapes + number;
    set sets[2][SEPDER_MAX_LENGTH];
    if (shape->frees > s->frees) return;
    for (int e = 0; shape->frees > 1 && e < shape->length; e++)
        if (shape->axes[e] == FREE && !has(b->on[2 * e], s->open[0])) return;
    if (!sets_of_chain(s, b, shape, 0, sets[0]) || !sets_of_chain(s, b, shape, 1, sets[1])) return;
    s->work += 2 * work_of_shape(s);
    const int granted[2] = {is_granted(s, shape, 0, sets[0]), is_granted(s, shape, 1, sets[1])};
    /* The basis is in every state, and covers a box only where it is left bare. */
    if (i < s->rule->basis->patterns && !(granted[0] && shape->lines[0]) &&
        !(granted[1] && shape->lines[1]))
        return;
    for (int axis = 0; axis < 2; axis++) {
        /* The search of a longer chain may have been given up while the orders settled. */
        const int is_alone = granted[!axis] && shape->frees < 2 && shape->chains[!axis].length < 4;
        if (!granted[axis] && !shrink_chain(l, shape, axis, is_alone, sets[axis])) return;
    }
    box *x = box_at(l, l->count++);
    x->shape = number, x->ban = i, x->is_covered = 0;
    x->source = shape_bit(s->rule->table.of_tails + b->tail, number);
    for (size_t w = 0; w < l->words; w++) memset((char *)x->lines + 8 * w, 0, 8);
    for (int axis = 0; axis < 2; axis++)
        for (int j = 0; j < shape->chains[axis].length; j++) {
            const int e = shape->chains[axis].entries[j];
            x->lines[e] = when(shape->axes[e] != FREE, sets[axis][j]);
        }
    for (int axis = 0; axis < 2; axis++)
        if (granted[axis]) bare_box(l, x, axis);
    /* In an involution a box and its mirror image say the same. The earlier shape stands for both.
     */
    const int mirror = s->is_involution ? l->shapes[x->shape].mirror : -1;
    if (mirror < 0 || mirror > x->shape) return;
    mirror_box(l, x, box_at(l, l->count));
    if (mirror == x->shape)
        l->count++;
    else
        memcpy(x, box_at(l, l->count), l->stride);
}

/* Whether every occurrence of `x` holds one of `by`, which is shorter. */
static int holds_shorter(const box_list *l, const box *by, const box *x) {
    const shape_of_tail *part = l->shapes + by->shape, *whole = l->shapes + x->shape;
    const sepder_tail *tails = l->state->rule->basis->tails;
    uint64_t allowed[SEPDER_MAX_LENGTH];
    int copy[SEPDER_MAX_LENGTH], steps = COPY_STEPS;
    for (int i = 0; i < part->length; i++) {
        allowed[i] = 0;
        for (int j = i; j <= i + whole->length - part->length; j++)
            allowed[i] |=
                (uint64_t)(whole->axes[j] == part->axes[i] && within(x->lines[j], by->lines[i]))
                << j;
        if (!allowed[i]) return 0;
    }
    return has_copy(tails + part->tail, tails + whole->tail, allowed, copy, 0, &steps);
}

INLINE uint64_t word_of(const box *x, size_t w) {
    uint64_t word;
    memcpy(&word, (const char *)x->lines + 8 * w, 8);
    return word;
}

/* By shape, and then by falling sets, from the last. So only an earlier box of its own shape can
   cover one, and the order is the same at every width. */
INLINE int box_sorts_before(const box_list *l, const box *a, const box *b) {
    if (a->shape != b->shape) return a->shape < b->shape;
    size_t w = l->words - 1;
    while (w && word_of(a, w) == word_of(b, w)) w--;
    return word_of(a, w) > word_of(b, w);
}

static void mark_longer(box_list *l, const box *by) {
    const shape_of_tail *part = l->shapes + by->shape;
    for (int i = 0; i < l->count; i++) {
        box *x = l->sorted[i];
        const shape_of_tail *whole = l->shapes + x->shape;
        if (part->length < whole->length && part->frees <= whole->frees && !x->is_covered &&
            part->lines[0] <= whole->lines[0] && part->lines[1] <= whole->lines[1])
            x->is_covered = holds_shorter(l, by, x), l->state->work += 20;
    }
}

/* Sorts the boxes, and drops each that another covers. `scratch` has room for one. */
static void drop_covered_boxes(box_list *l, box *scratch) {
    box **sorted = l->sorted;
    int kept = 0, longest = 0, shortest = SEPDER_MAX_LENGTH;
    for (int i = 1; i < l->count; i++) {
        box *x = sorted[i];
        int place = i;
        for (; place && box_sorts_before(l, x, sorted[place - 1]); place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = x;
    }
    for (int i = 0; i < l->count; i++) {
        box *x = sorted[i];
        const int length = l->shapes[x->shape].length;
        int is_inside = 0;
        for (int j = kept; j-- && sorted[j]->shape == x->shape && !is_inside;) {
            uint64_t outside = 0;
            for (size_t w = 0; w < l->words; w++) outside |= word_of(x, w) & ~word_of(sorted[j], w);
            is_inside = !outside;
        }
        sorted[kept] = x, kept += !is_inside;
        longest = MAX(longest, length), shortest = MIN(shortest, length);
    }
    l->state->work += (uint64_t)l->count * (20 + (uint64_t)l->count), l->count = kept;
    if (shortest >= longest) return;
    for (int i = 0; i < l->count; i++) {
        const shape_of_tail *part = l->shapes + sorted[i]->shape;
        if (part->length == longest || sorted[i]->is_covered) continue;
        mark_longer(l, sorted[i]);
        if (l->state->is_involution && part->mirror > sorted[i]->shape)
            mirror_box(l, sorted[i], scratch), mark_longer(l, scratch);
    }
    for (int i = kept = 0; i < l->count; i++)
        sorted[kept] = sorted[i], kept += !sorted[i]->is_covered;
    l->count = kept;
}

/* A line for a chain's first entry is needless if one that must be met before it can always stand
   in for it. So is one for the last entry, beside one that must be met after it. Returns whether
   any was dropped. */
INLINE int keep_outermost(const box_list *l, box *x, int axis, int is_last) {
    const shape_of_tail *shape = l->shapes + x->shape;
    const chain *c = shape->chains + axis;
    const order *o = order_of(l->state, axis);
    const int end = is_last ? c->length - 1 : 0;
    if (!c->length ||
        (shape->frees > 1 && (is_last ? c->before_last_free > end : !c->before_frees)))
        return 0;
    set *lines = x->lines + c->entries[end], low_enough = *lines, high_enough = *lines;
    set kept = nothing();
    if (!any(after_lowest(*lines))) return 0;
    for (int i = 0; i < c->length; i++) {
        const set others = x->lines[c->entries[i]];
        if (i == end || !any(others)) continue;
        if (c->ranks[i] > c->ranks[end])
            low_enough = both(low_enough, below(lowest(others)));
        else
            high_enough = both(high_enough, above(highest(others)));
    }
    EACH_GROUP (r, *lines, o->m) {
        const group stand_ins = g_either(g_beside_own(spread(low_enough), r, 1),
                                         g_beside_own(spread(high_enough), r, 0));
        kept = either(
            kept, rows_where(g_apart(load((is_last ? o->later : o->earlier) + r), stand_ins), r));
    }
    const int has_dropped = !within(*lines, kept);
    *lines = both(*lines, kept);
    return has_dropped;
}

INLINE int make_room_for_boxes(box_list *l, size_t more) {
    l->storage->used = (size_t)l->count * l->stride;
    return reserve(l->state->rule->meter, l->storage, more * l->stride) != NULL;
}

/* Leaves the state's boxes in `sorted`. Returns 0 if memory fails. */
static int find_boxes(box_list *l) {
    frontier *s = l->state;
    for (int i = 0; i < s->count && s->count > s->rule->basis->patterns; i++) {
        const ban *b = ban_at(s, i);
        const shapes_of_tail *t = s->rule->table.of_tails + b->tail;
        if (!make_room_for_boxes(l, 2 * (size_t)t->count)) return 0;
        EACH_SHAPE (number, t, b->shapes & (i < s->rule->basis->patterns ? t->bared : t->boxed))
            add_box(l, i, number);
    }
    if (!make_room_for_boxes(l, (size_t)l->count + 1)) return 0;
    box *scratch = box_at(l, l->count);
    l->sorted = (box **)box_at(l, l->count + 1);
    for (int i = 0; i < l->count; i++) l->sorted[i] = box_at(l, i);
    drop_covered_boxes(l, scratch);
    int has_dropped = 0;
    for (int i = 0; i < l->count; i++)
        for (int end = 0; end < 4; end++)
            has_dropped |= keep_outermost(l, l->sorted[i], end / 2, end % 2);
    if (has_dropped) drop_covered_boxes(l, scratch);
    return 1;
}
