#include "shapes.h"

/* With this many entries on open places, how many can be on open values. */
static int most_on_values(const sepder_tail *tail, int on_places) {
    int most = tail->length;
    for (int i = 0; i < on_places; i++) most = MIN(most, tail->values[i]);
    return most;
}

static void find_chain(const sepder_tail *tail, const shape_of_tail *s, int axis, chain *c) {
    int frees = 0, rises = 0;
    for (int i = 0; i < tail->length; i++) {
        const int e = axis ? i : tail->places[i];
        if (s->axes[e] == !axis) continue;
        if (s->axes[e] == FREE && s->frees > 1) {
            if (!frees++) c->before_frees = c->length;
            c->before_last_free = c->length;
            continue;
        }
        c->ranks[c->length] = s->axes[e] == FREE ? s->lines[axis] : axis ? tail->values[e] : e;
        c->entries[c->length++] = (uint8_t)e;
    }
    for (int i = 1; i < c->length; i++) rises += c->ranks[i] > c->ranks[i - 1];
    c->is_monotone = !rises || rises == c->length - 1;
}

static int number_of(const shape_table *t, int tail, int on_places, int on_values) {
    if (tail < 0) return -1;
    EACH_SHAPE (i, t->of_tails + tail, UINT32_MAX)
        if (t->shapes[i].lines[0] == on_places && t->shapes[i].lines[1] == on_values) return i;
    return -1;
}

enum { RISING = 1, FALLING = 2 };

/* The kinds of link that the order on an axis can ever grant. It takes the opposite of a chain's
   one doubt, and every chain ends as that of a whole pattern does. So if all those last links are
   of one kind, only the other kind is granted. */
static int grantable_links(const sepder_basis *basis, int axis) {
    int kinds = 0;
    for (const sepder_tail *p = basis->tails; p < basis->tails + basis->patterns; p++) {
        const int32_t *lines = axis ? p->values : p->places;
        if (p->length > 1) kinds |= lines[p->length - 1] > lines[p->length - 2] ? FALLING : RISING;
    }
    return kinds;
}

/* The links of a chain that are never granted. */
static int doubts(const shape_of_tail *s, const chain *c, int links) {
    int count = 0;
    for (int i = 1; i < c->length; i++)
        count += !(links & (c->ranks[i] > c->ranks[i - 1] ? RISING : FALLING));
    if (s->frees < 2) return count;
    return count + (c->before_last_free && !(links & RISING)) +
           (c->before_frees < c->length && !(links & FALLING));
}

static void link_shape(const sepder_tail *tails, const shape_table *t, const int *links,
                       int number) {
    shape_of_tail *s = t->shapes + number;
    shapes_of_tail *own = t->of_tails + s->tail;
    const shape_set bit = shape_bit(own, number);
    const int a = s->chains[0].length, b = s->chains[1].length;
    if (s->frees < 2 && doubts(s, s->chains, links[0]) + doubts(s, s->chains + 1, links[1]) < 2)
        own->deducing |= bit;
    if (s->frees > 1 || MAX(a, b) > 2 || MIN(a, b) > 1) own->boxed |= bit;
    for (int axis = 0; axis < 2; axis++) {
        const int wider = number_of(t, s->tail, s->lines[0] + !axis, s->lines[1] + axis);
        const chain *c = s->chains + axis;
        if (c->length && s->axes[c->entries[0]] == axis && (s->frees < 2 || c->before_frees))
            own->closing[axis][c->entries[0]] |= bit;
        s->may_be_granted[axis] = !doubts(s, c, links[axis]);
        if (s->lines[axis] && s->may_be_granted[axis]) own->bared |= own->boxed & bit;
        if (wider >= 0) own->opened[axis][lowest_bit(bit)] |= shape_bit(own, wider);
        int rest = s->tail;
        for (int i = 0; i < s->lines[axis] && rest >= 0; i++)
            rest = tails[rest].without[axis ? tails[rest].places[0] : 0];
        s->bare[axis] = number_of(t, rest, axis ? s->lines[0] : 0, axis ? 0 : s->lines[1]);
    }
    s->mirror = number_of(t, tails[s->tail].inverse, s->lines[1], s->lines[0]);
}

shape_table sepder_find_shapes(sepder_meter *meter, const sepder_basis *basis) {
    shape_table t = {NULL, sepder_zeros(meter, (size_t)basis->count, sizeof(shapes_of_tail))};
    int count = 0;
    if (!t.of_tails) return t;
    for (int i = 0; i < basis->count; count += t.of_tails[i++].count) {
        t.of_tails[i].first = count;
        for (int a = 0; a <= basis->tails[i].length; a++)
            t.of_tails[i].count += most_on_values(basis->tails + i, a) + 1;
    }
    shape_of_tail *s = t.shapes = sepder_zeros(meter, (size_t)count, sizeof(shape_of_tail));
    if (!s) return t;
    for (int i = 0; i < basis->count; i++) {
        const sepder_tail *tail = basis->tails + i;
        for (int a = 0; a <= tail->length; a++)
            for (int b = 0; b <= most_on_values(tail, a); b++, s++) {
                s->tail = i, s->length = tail->length, s->lines[0] = a, s->lines[1] = b;
                s->frees = tail->length - a - b;
                for (int e = 0; e < tail->length; e++)
                    s->axes[e] = e < a ? 0 : tail->values[e] < b ? 1 : FREE;
                find_chain(tail, s, 0, s->chains), find_chain(tail, s, 1, s->chains + 1);
            }
    }
    int links[2] = {grantable_links(basis, 0), grantable_links(basis, 1)};
    if (basis->direction == SEPDER_INVOLUTIONS) links[0] = links[1] = links[0] | links[1];
    for (int i = 0; i < count; i++) link_shape(basis->tails, &t, links, i);
    return t;
}
