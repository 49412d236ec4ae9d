/* The number-theoretic transform, run down the rows with adjacent lines in the lanes.

   Node j of size n reduces a polynomial modulo x^n - twiddles[j]^2, and has children 2j and
   2j + 1. From node 0, slot t ends with the value at the root of unity whose exponent is t with
   its bits reversed. Each layer adds STEP_DRIFT. The same code inverts the transform, because
   its callers can permute whole vectors for free. */

INLINE void radix4(field f, const constant *w, int node, lanes *to, const lanes *from, size_t gap) {
    const constant w1 = w[node], w2 = w[2 * node], w3 = w[2 * node + 1];
    for (size_t i = 0; i < gap; i++) {
        lanes x0 = from[i], x1 = from[i + gap], x2 = from[i + 2 * gap], x3 = from[i + 3 * gap];
        butterfly(f, &x0, &x2, w1), butterfly(f, &x1, &x3, w1);
        butterfly(f, &x0, &x1, w2), butterfly(f, &x2, &x3, w3);
        to[i] = x0, to[i + gap] = x1, to[i + 2 * gap] = x2, to[i + 3 * gap] = x3;
    }
}

INLINE void radix8(field f, const constant *w, int node, lanes *to, const lanes *from, size_t gap) {
    const constant w1 = w[node], w2 = w[2 * node], w3 = w[2 * node + 1], w4 = w[4 * node],
                   w5 = w[4 * node + 1], w6 = w[4 * node + 2], w7 = w[4 * node + 3];
    for (size_t i = 0; i < gap; i++) {
        const lanes *x = from + i;
        lanes x0 = x[0], x1 = x[gap], x2 = x[2 * gap], x3 = x[3 * gap];
        lanes x4 = x[4 * gap], x5 = x[5 * gap], x6 = x[6 * gap], x7 = x[7 * gap];
        butterfly(f, &x0, &x4, w1), butterfly(f, &x1, &x5, w1);
        butterfly(f, &x2, &x6, w1), butterfly(f, &x3, &x7, w1);
        butterfly(f, &x0, &x2, w2), butterfly(f, &x1, &x3, w2);
        butterfly(f, &x4, &x6, w3), butterfly(f, &x5, &x7, w3);
        butterfly(f, &x0, &x1, w4), butterfly(f, &x2, &x3, w5);
        butterfly(f, &x4, &x5, w6), butterfly(f, &x6, &x7, w7);
        lanes *y = to + i;
        y[0] = x0, y[gap] = x1, y[2 * gap] = x2, y[3 * gap] = x3;
        y[4 * gap] = x4, y[5 * gap] = x5, y[6 * gap] = x6, y[7 * gap] = x7;
    }
}

/* Depth first, so that small nodes stay in the first-level cache. Needs log_size >= 4. */
NOINLINE void transform(const pass *s, int node, int log_size, lanes *to, const lanes *from) {
    const field f = s->f;
    const constant *w = s->twiddles;
    const int step = log_size % 3 ? 2 : 3, log_child = log_size - step, children = 1 << step;
    if (step == 2)
        radix4(f, w, node, to, from, (size_t)1 << log_child);
    else
        radix8(f, w, node, to, from, (size_t)1 << log_child);
    node *= children;
    if (log_child == 2)
        for (int j = 0; j < children; j++, to += 4) radix4(f, w, node + j, to, to, 1);
    else if (log_child == 3)
        for (int j = 0; j < children; j++, to += 8) radix8(f, w, node + j, to, to, 1);
    else
        for (int j = 0; j < children; j++, to += (size_t)1 << log_child)
            transform(s, node + j, log_child, to, to);
}

/* Transforms x[0, B), padded with zeros to 2B: the first layer only copies. */
INLINE void transform_padded(const pass *s, int log_block, lanes *x) {
    transform(s, 1, log_block, x + ((size_t)1 << log_block), x);
    transform(s, 0, log_block, x, x);
}

/* Finishes a transform of length 2B whose first layer the caller has done. */
INLINE void transform_halves(const pass *s, int log_block, lanes *x) {
    lanes *upper = x + ((size_t)1 << log_block);
    transform(s, 0, log_block, x, x);
    transform(s, 1, log_block, upper, upper);
}
