/* Finishes a band of LEAF rows by direct sums over the rows of that band. */

/* The band holds Z and P for k >= -LEAF, and the slanted lines' sums for k of either sign. */
INLINE word *band_z(const sheet *s, int n) { return band_row(s, n) + LEAF; }
INLINE word *band_p(const sheet *s, int n) { return band_z(s, n) + band_reach(s->last) + LEAF; }

/* A sum starts with a drift of at most 5p. */
#define LEAF_TERMS ((MAX_DRIFT - 5) / STEP_DRIFT)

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

/* Stores k in [k_first, k_end) of row n. In a loop of their own, these long chains overlap. */
INLINE void store_entries(const sheet *s, field f, int n, int k_first, int k_end,
                          const entries *found) {
    word *z = band_z(s, n), *p = band_p(s, n);
    for (int k = k_first; k < k_end; k += LANES, found++) {
        const bundle *b = s->columns + (unsigned)k / MAX_LANES;
        word *x = line_row(s, s->columns, k, n);
        const lanes p_final = reduce(f, found->p), q_final = reduce(f, found->q);
        const lanes a = add(lift(f, p_final), q_final);
        store(p + k, p_final), store(z + k, reduce(f, add_twice(a, p_final)));
        store(x, reduce(f, add_twice(a, q_final)));
        if (n < b->rows.q_end) store(x + to_q(b), q_final);
    }
    if (k_first == 0) p[-1] = p[1];
    for (int k = k_first; k < MIN(k_end, LEAF); k++) z[-k] = z[k];
}

/* Finishes k in [k_first, k_end) of row n, which is at most a tile. */
INLINE void finish_entries(const sheet *s, field f, int first_row, int n, int k_first, int k_end,
                           int stretch_end) {
    entries found[TILE / LANES], *next = found;
    const word *z = band_z(s, n), *p = band_p(s, n);
    const word *z_above = band_z(s, n - 1), *p_above = band_p(s, n - 1), *sums = band_sums(s, n);
    const ptrdiff_t stride = s->stride;
    const int lags = n - first_row;
    for (int k = k_first; k < k_end; k += LANES) {
        const bundle *b = s->columns + (unsigned)k / MAX_LANES;
        const word *x = line_row(s, s->columns, k, n);
        prefetch_lanes(sums + k + TILE), prefetch_lanes(sums - k - TILE - LANES);
        prefetch_lanes(z + k + TILE), prefetch_lanes(p + k + TILE);
        if (k + TILE < stretch_end) {
            const word *ahead = line_row(s, s->columns, k + TILE, n);
            prefetch_lanes(ahead);
            if (n < b->rows.q_end) prefetch_lanes(ahead + to_q(b + TILE / MAX_LANES));
        }
        lanes q_sum = add(lift(f, load(sums + k)), reversed(load(sums - k - (LANES - 1))));
        q_sum = sub(q_sum, add(load(p_above + k - 1), load(p_above + k + 1)));
        lanes p_sum = add_thrice(sub(lift(f, load(x)), load(z_above + k)), load(p_above + k));
        const word *z_row = band_z(s, first_row) + k;
        for (ptrdiff_t i = lags; i > 0;) {
            for (const ptrdiff_t pause = MAX(i - LEAF_TERMS, 0); i > pause; i--, z_row += stride) {
                const lanes slanted = add(lift(f, load(z_row - i)), load(z_row + i));
                q_sum = addmul(f, q_sum, slanted, s->lags[i]);
                p_sum = addmul(f, p_sum, lift(f, load(x - i * LANES)), s->lags[i]);
            }
            if (i) q_sum = recentre(f, q_sum), p_sum = recentre(f, p_sum);
        }
        if (k < lags)
            p_sum =
                addmul(f, recentre(f, p_sum), band_products(s, f, first_row, n, k), s->minus_unit);
        *next++ = (entries){p_sum, addmul(f, f.bias, q_sum, s->half)};
    }
    store_entries(s, f, n, k_first, k_end, found);
}

/* Finishes k in [k_first, k_end) of the band. Unless the entries beside that stretch are final, the
   LEAF - 1 next to them may come out wrong. */
NOINLINE void finish_stretch(const sheet *s, int first_row, int k_first, int k_end) {
    const field f = s->f;
    for (int tile = k_first; tile < k_end + LEAF * LANES && !*s->stop; tile += TILE) {
        for (int n = MAX(first_row, 2); n < first_row + LEAF; n++) {
            const int left = tile - (n - first_row) * LANES;
            if (left + TILE > k_first && left < k_end)
                finish_entries(s, f, first_row, n, MAX(left, k_first), MIN(left + TILE, k_end),
                               k_end);
        }
    }
}
