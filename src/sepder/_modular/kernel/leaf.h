/* Finishes a band of LEAF rows by direct sums over the rows of that band.

   Entry (n, k) needs only earlier rows with d = n + k no larger than its own, and no smaller than
   d - 2i at lag i. So tiles of a fixed range of d can be finished in order, inside the
   first-level cache, and threads can start anywhere if they leave a wedge for later. */

#define TILE 32
/* A sum starts with a drift of at most 5p. */
#define LEAF_TERMS ((MAX_DRIFT - 5) / STEP_DRIFT)

/* The part of Q A whose later factor is in the band, divided by product_unit. */
INLINE lanes band_products(const pass *s, field f, int first_row, int n, int k) {
    lanes sum = f.bias;
    for (int i = k + 1; i <= n - first_row; i++) {
        const lanes a_early = load(s->a[i] + k), a_late = load(s->a[n - i] + k);
        if (i % (MAX_TERMS / 2) == 0) sum = recentre(f, sum);
        sum = addproduct(f, sum, sub(lift(f, a_late), load(s->p[n - i] + k)), a_early);
        if (first_row) sum = addproduct(f, sum, sub(lift(f, a_early), load(s->p[i] + k)), a_late);
    }
    return sum;
}

/* Finishes k in [k_first, k_end) of row n. */
INLINE void finish_entries(const pass *s, field f, int first_row, ptrdiff_t stride, int n,
                           int k_first, int k_end) {
    word *a = s->a[n], *p = s->p[n];
    const word *a_above = s->a[n - 1], *p_above = s->p[n - 1];
    const int lags = n - first_row;
    if (k_first == 0) { /* Q[1,0] = 1, which A - P misses, brings b_(n-1) */
        uint64_t s_above = n == 2 ? 1 : mod_add(&s->m, s->u[n - 1], s->u[n - 1]);
        p[0] += word_of(&s->m, mod_sub(&s->m, s_above, residue_of(&s->m, a_above[0])));
    }
    for (int k = k_first; k < k_end; k += LANES) {
        /* The sums take s_i = 2u_i, which is too much by 1 at i = 1. */
        lanes q_sum = sub(lift(f, load(a + k)), load(p_above + k + 1));
        lanes p_sum = sub(lift(f, load(p + k)), sub(load(a_above + k), load(p_above + k)));
        for (int i = lags; i > 0;) {
            for (const int pause = MAX(i - LEAF_TERMS, 0); i > pause; i--) {
                const word *a_row = a + k - i * stride, *p_row = p + k - i * stride;
                const lanes slanted = add_twice(lift(f, load(a_row - i)), load(p_row + i));
                q_sum = addmul(f, q_sum, slanted, s->lags[i]);
                p_sum = addmul(f, p_sum, column_input(f, load(a_row), load(p_row)), s->lags[i]);
            }
            if (i) q_sum = recentre(f, q_sum), p_sum = recentre(f, p_sum);
        }
        if (k < lags)
            p_sum =
                addmul(f, recentre(f, p_sum), band_products(s, f, first_row, n, k), s->minus_unit);
        /* q_sum has a drift of at most 2p + 26p, which leaves room for P. */
        const lanes p_final = reduce(f, p_sum), a_final = reduce(f, add(q_sum, p_final));
        if (k + LANES <= k_end) {
            store(a + k, a_final), store(p + k, p_final);
        } else { /* the other lanes are not ours, and may have read entries that are being written
                  */
            word a_words[LANES], p_words[LANES];
            store(a_words, a_final), store(p_words, p_final);
            for (int j = 0; j < k_end - k; j++) a[k + j] = a_words[j], p[k + j] = p_words[j];
        }
    }
    for (int k = k_first; k < MIN(k_end, LEAF); k++) a[-k] = a[k];
}

/* Finishes d in [left + left_slope r, right + right_slope r) of each row first_row + r. */
NOINLINE void finish_region(const pass *s, int first_row, int left, int left_slope, int right,
                            int right_slope) {
    const field f = s->f;
    const int end_row = MIN(first_row + LEAF, s->last + 1);
    const ptrdiff_t stride = band_stride(s->last, first_row);
    for (int tile = left; tile < right + right_slope * LEAF && !*s->stop; tile += TILE) {
        for (int n = MAX(first_row, 2); n < end_row; n++) {
            const int r = n - first_row;
            const int k_first = MAX(MAX(tile, left + left_slope * r) - n, 0);
            const int k_end =
                MIN(MIN(tile + TILE, right + right_slope * r) - n, row_width(s->last, n));
            if (k_first >= k_end) continue;
            for (int k = 0; k < TILE; k += LINE_BYTES / WORD_BYTES)
                PREFETCH(s->a[n] + k_end + k + 7), PREFETCH(s->p[n] + k_end + k + 7);
            finish_entries(s, f, first_row, stride, n, k_first, k_end);
        }
    }
}
