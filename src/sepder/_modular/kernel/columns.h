/* The columns whose lags reach their own nonzero rows, so that the product Q A counts. */

/* Transforms the input blocks of Q and of A, which leaves a drift of at most 2p + 24p. */
INLINE void transform_inputs(const pass *s, const line_group *g, lanes *q, lanes *a) {
    const field f = s->f;
    const int log_block = g->log_block, k = g->origin;
    for (int i = 0; i < g->inputs; i++, q += (size_t)2 << log_block, a += (size_t)2 << log_block) {
        const int top = pad_input(f, g, i, q), end = top + (1 << log_block);
        pad_input(f, g, i, a);
        for (int n = MAX(top, g->in_first); n < end; n++) {
            prefetch_lanes(s->a[n] + k + PREFETCH_WORDS);
            prefetch_lanes(s->p[n] + k + PREFETCH_WORDS);
            a[n - top] = lift(f, load(s->a[n] + k));
            q[n - top] = sub(a[n - top], load(s->p[n] + k));
        }
        transform_padded(s, log_block, q);
        transform_padded(s, log_block, a);
    }
}

/* Makes Q small, and turns A into 2Q + A. Window j of -A covers input blocks j and j - 1, and so
   follows from their transforms: x^B is 1 on the lower slots, and -1 on the upper. */
INLINE void derive_windows(const pass *s, const line_group *g, lanes *q, lanes *a, lanes *windows) {
    const field f = s->f;
    const size_t size = (size_t)2 << g->log_block, end = g->inputs * size;
    for (size_t z = 0; z < size; z++) {
        lanes later = f.bias;
        for (size_t x = z; x < end; x += size) {
            const lanes small = reduce(f, a[x]);
            q[x] = reduce(f, q[x]), a[x] = add_twice(a[x], q[x]);
            windows[x] = sub(later, small);
            later = 2 * z < size ? sub(f.bias, small) : lift(f, small);
        }
        windows[end + z] = later;
    }
}

/* In a split from row 0 the inputs are both factors, and give (2Q + A) u - Q A. */
INLINE void convolve_opening(const pass *s, const line_group *g, lanes *scratch) {
    const field f = s->f;
    const int log_block = g->log_block, inputs = g->inputs;
    const size_t size = (size_t)2 << log_block;
    const constant scale = s->scales[log_block];
    lanes *out = scratch, *q = out + size, *a = q + inputs * size, *windows = a + inputs * size;
    transform_inputs(s, g, q, a);
    derive_windows(s, g, q, a, windows);
    for (int o = 0; o < g->end_output; o++) {
        const constant *of_u = s->windows[log_block] + o * size;
        const int sum = (g->middle >> log_block) - 1 - o; /* input i meets window sum - i of A */
        const int first = MAX(sum - inputs, 0), end = MIN(sum + 1, inputs);
        for (int t = 0; t < 1 << log_block; t++) {
            lanes even = f.bias, odd = f.bias;
            for (int i = first; i < end; i++) {
                const size_t x = i * size + 2 * t, w = (sum - i) * size + 2 * t;
                if (i % MAX_TERMS == MAX_TERMS - 1)
                    even = recentre(f, even), odd = recentre(f, odd);
                even = addproduct(f, even, windows[w], q[x]);
                odd = addproduct(f, odd, windows[w + 1], q[x + 1]);
            }
            even = addmul(f, f.bias, even, scale), odd = addmul(f, f.bias, odd, scale);
            for (int i = 0; i < inputs; i++) {
                const size_t x = i * size + 2 * t;
                if (i % MAX_TERMS == MAX_TERMS - 1)
                    even = recentre(f, even), odd = recentre(f, odd);
                even = addmul(f, even, a[x], of_u[x]), odd = addmul(f, odd, a[x + 1], of_u[x + 1]);
            }
            start_inverse(s, f, log_block, t, inputs + 1, even, odd, out);
        }
        finish_output(s, COLUMN, g, o, out);
    }
}

/* The factors 2u - A and u - Q of column k at a lag, lifted. Rows from `known` on count as 0. */
INLINE void column_factors(const pass *s, field f, int lag, int k, int known, lanes *of_q,
                           lanes *of_a) {
    const lanes u = splat(lag <= s->last ? s->u_words[lag] : 0);
    *of_q = add_twice(f.bias, u), *of_a = lift(f, u);
    if (k < lag && lag < known) {
        prefetch_lanes(s->a[lag] + k + PREFETCH_WORDS);
        prefetch_lanes(s->p[lag] + k + PREFETCH_WORDS);
        const lanes a = load(s->a[lag] + k);
        *of_q = sub(*of_q, a), *of_a = sub(add(*of_a, load(s->p[lag] + k)), a);
    }
}

/* Transforms window w of 2u - A and of u - Q, and leaves them small. The drift before that is at
   most 4p + 24p. */
INLINE void transform_factors(const pass *s, const line_group *g, int w, lanes *of_q, lanes *of_a) {
    const field f = s->f;
    const int block = 1 << g->log_block, k = g->origin, known = MIN(g->middle, s->last - k + 1);
    const constant scale = s->scales[g->log_block];
    for (int z = 0; z < block; z++) {
        lanes q_low, a_low, q_high, a_high;
        column_factors(s, f, w * block + z, k, known, &q_low, &a_low);
        column_factors(s, f, (w + 1) * block + z, k, known, &q_high, &a_high);
        q_low = addmul(f, f.bias, q_low, scale), a_low = addmul(f, f.bias, a_low, scale);
        butterfly(f, &q_low, &q_high, scale), butterfly(f, &a_low, &a_high, scale);
        of_q[z] = q_low, of_q[z + block] = q_high;
        of_a[z] = a_low, of_a[z + block] = a_high;
    }
    transform_halves(s, g->log_block, of_q);
    for (int z = 0; z < 2 * block; z++) of_q[z] = reduce(f, of_q[z]);
    transform_halves(s, g->log_block, of_a);
    for (int z = 0; z < 2 * block; z++) of_a[z] = reduce(f, of_a[z]);
}

/* In any other split the inputs are the later factors of Q A, and give Q (2u - A) + A (u - Q).
   The earlier factors are the same in every split of one height. If `keeps` is set, the split is
   one block, and only the first, at row 3B, transforms them. */
INLINE void convolve_later(const pass *s, const line_group *g, int keeps, lanes *scratch) {
    const field f = s->f;
    const int log_block = g->log_block, inputs = g->inputs, windows = inputs + g->end_output - 1;
    const size_t size = (size_t)2 << log_block;
    lanes *out = scratch, *q = out + size, *a = q + inputs * size;
    lanes *of_q = keeps ? s->kept[log_block] + g->origin / LANES * 2 * size : a + inputs * size;
    lanes *of_a = of_q + windows * size;
    transform_inputs(s, g, q, a);
    if (!keeps || g->middle == 3 << log_block)
        for (int w = 0; w < windows; w++)
            transform_factors(s, g, w, of_q + w * size, of_a + w * size);
    for (int o = 0; o < g->end_output; o++) {
        for (int t = 0; t < 1 << log_block; t++) {
            lanes even = f.bias, odd = f.bias;
            for (int i = 0; i < inputs; i++) {
                const size_t x = i * size + 2 * t, w = x + o * size;
                if (i && i % (MAX_TERMS / 2) == 0) even = recentre(f, even), odd = recentre(f, odd);
                even = addproduct(f, even, q[x], of_q[w]);
                odd = addproduct(f, odd, q[x + 1], of_q[w + 1]);
                even = addproduct(f, even, a[x], of_a[w]);
                odd = addproduct(f, odd, a[x + 1], of_a[w + 1]);
            }
            start_inverse(s, f, log_block, t, 2 * inputs, even, odd, out);
        }
        finish_output(s, COLUMN, g, o, out);
    }
}
