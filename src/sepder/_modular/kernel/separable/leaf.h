/* Finishes the entries of one row, from their lines' sums. */

/* The part of Q A whose later factor is in the band, divided by product_unit. */
INLINE lanes band_products(const sheet *s, field f, int first_row, int n, int k) {
    const bundle *b = s->columns + k / MAX_LANES;
    lanes sum = f.bias;
    for (int i = k + 1; i <= MIN(n - first_row, n - 1); i++) {
        if (i % (MAX_TERMS / 2) == 0) sum = recentre(f, sum);
        if (MAX(i, n - i) >= b->rows.q_end) continue;
        const word *early = line_row(s, s->columns, k, i),
                   *late = line_row(s, s->columns, k, n - i);
        const lanes q_early = load(early + to_q(b)), q_late = load(late + to_q(b));
        sum = addproduct(f, sum, sub(lift(f, load(early)), add(q_early, q_early)), q_late);
        if (first_row)
            sum = addproduct(f, sum, sub(lift(f, load(late)), add(q_late, q_late)), q_early);
    }
    return sum;
}

typedef struct {
    lanes p, q; /* lifted */
} entries;

/* The single point has P = Q = A = 1 - t. Row 2 takes Q[1,0] as Z - 3P, which misses it. */
static void place_first_entry(const separable_state *state) {
    const sheet *s = &state->s;
    word *x = line_row(s, s->columns, 0, 1);
    state->p[1][0] = x[to_q(s->columns)] = word_of(&s->m, state->point);
    state->z[1][0] = state->x[0] = word_of(&s->m, mod_mul(&s->m, 3, state->point));
    x[LANES] = word_of(&s->m, mod_sub(&s->m, 0, state->point));
}

/* Stores k in [k_first, k_end) of row n, where all columns are barred (see wrap.h), or none. */
INLINE void store_entries(const separable_state *state, field f, int n, int k_first, int k_end,
                          int barred, const entries *found) {
    const sheet *s = &state->s;
    word *z = state->z[n & 1], *p = state->p[n & 1], *x = state->x;
    word *const *q_rows = state->q_rows + group_of(k_first);
    const size_t row = (unsigned)n % LEAF * LANES;
    const word *u_row = s->u_words + n;
    const lanes u = splat(u_row[0]), squares = add(u, splat(u_row[-1])),
                four_u = add_twice(add(u, u), u);
    for (ptrdiff_t k = k_first; k < k_end; k += LANES, found++) {
        const lanes p_final = reduce(f, barred ? add(found->p, squares) : found->p);
        const lanes q_final = reduce(f, found->q);
        const lanes a = add(lift(f, p_final), q_final), x_sum = add_twice(a, q_final);
        store(p + k, p_final), store(z + k, reduce(f, add_twice(a, p_final)));
        store(x + k, reduce(f, barred ? sub(x_sum, four_u) : x_sum));
        word *q = *q_rows++;
        if (q) store(q + row, barred ? reduce(f, sub(found->q, u)) : q_final);
    }
}

/* Finishes k in [k_first, k_end) of row n, which is at most a tile. The long chains of its
   reductions overlap best in a loop of their own. */
INLINE void finish_entries(const separable_state *state, int n, int k_first, int k_end) {
    const sheet *s = &state->s;
    const field f = s->f;
    entries found[TILE / LANES], *next = found;
    const int r = (unsigned)n % LEAF, odd = n & 1;
    const word *z_above = state->z[!odd], *p_above = state->p[!odd];
    const word *slanted = state->slanted.sums + n, *columns = state->columns.sums;
    const constant half = state->half;
    for (ptrdiff_t k = k_first; k < k_end; k += LANES) {
        lanes q_sum = add(load_loose(slanted + k), reversed(load_loose(slanted - k - (LANES - 1))));
        q_sum = sub(lift(f, shrink(f, q_sum)), add(load(p_above + k - 1), load(p_above + k + 1)));
        lanes p_sum = lift(f, shrink(f, load_loose(columns + k)));
        p_sum = add_thrice(sub(p_sum, load(z_above + k)), load(p_above + k));
        put(&next->p, p_sum), put(&next->q, addmul(f, f.bias, q_sum, half)), next++;
    }
    for (int k = k_first; k < MIN(r, k_end); k += LANES) {
        lanes *p_sum = &found[(k - k_first) / LANES].p;
        *p_sum = addmul(f, recentre(f, *p_sum), band_products(s, f, n - r, n, k), s->minus_unit);
    }
    const int barred = MAX(MIN(barred_columns(s, n), k_end), k_first);
    store_entries(state, f, n, k_first, barred, 1, found);
    store_entries(state, f, n, barred, k_end, 0, found + group_of(barred - k_first));
    if (k_first > 0) return;
    if (n == 1) place_first_entry(state);
    word *z = state->z[odd], *p = state->p[odd];
    p[-1] = p[1];
    for (int k = 1; k < LANES; k++) z[-k] = z[k];
}
