/* The columns whose lags reach their own nonzero rows, so that the product Q A counts. The first
   buffers take the input blocks of X, and the next those of Q. A is X - 2Q in the separable pass,
   and X in a system. */

INLINE void open_inputs(const line_group *g) {
    const int q_rows = MAX(MIN(g->middle, g->lines->rows.q_end) - g->in_first, 0);
    open_blocks(g, g->in, g->middle - g->in_first, 0);
    open_blocks(g, q_rows ? g->in + to_q(g->lines) : g->in, q_rows, g->inputs);
}

/* In a split from row 0 the inputs are both factors, and give X u - Q A. A window
   of -A is one input block plus x^B times the one before it in the table, and so follows from their
   transforms: x^B is 1 on the lower bins, and -1 on the upper. */
INLINE void opening_products(line_group *g, field f, int layers, int z) {
    const int inputs = g->inputs, upper = z >> g->log_block, x_holds_q = g->s->x_holds_q;
    lanes x[8], *windows = spare(g, MAX(2 * inputs, g->outputs));
    EACH (m, 8) windows[m] = f.bias;
    for (int i = 0; i < inputs; i++) {
        lanes *q = spare(g, inputs + i), *linear = spare(g, i), *window = windows + 8 * i;
        finish_forward(g, f, layers, inputs + i, z, x);
        EACH_IN_TURN (m, 8) q[m] = reduce(f, x[m]);
        finish_forward(g, f, layers, i, z, x);
        EACH_IN_TURN (m, 8) {
            const lanes a = reduce(f, x_holds_q ? sub(x[m], add(q[m], q[m])) : x[m]);
            linear[m] = x[m];
            window[m] = upper ? add(window[m], a) : sub(window[m], a);
            window[m + 8] = sub(f.bias, a);
        }
    }
    const constant scale = g->s->scales[g->log_block];
    for (int b = 0; b < g->outputs; b++) {
        const int sum = (g->middle >> g->log_block) - 1 - b; /* input i meets window sum - i */
        EACH (m, 8) x[m] = f.bias;
        for (int i = MAX(sum - inputs, 0); i < MIN(sum + 1, inputs); i++) {
            const lanes *q = spare(g, inputs + i), *window = windows + 8 * (sum - i);
            if (i % MAX_TERMS == MAX_TERMS - 1)
                EACH_IN_TURN (m, 8) x[m] = recentre(f, x[m]);
            EACH_IN_TURN (m, 8) x[m] = addproduct(f, x[m], window[m], q[m]);
        }
        EACH_IN_TURN (m, 8) x[m] = addmul(f, f.bias, x[m], scale);
        add_products_with_u(g, f, b, z, x);
        start_backward(g, f, layers, b, z, inputs + 1, x);
    }
}
DEFINE_PRODUCTS(multiply_opening, opening_products)

INLINE void convolve_opening(line_group *g) {
    open_inputs(g);
    convolve(g, 2 * g->inputs, multiply_opening);
    close_outputs(g);
}

enum { FACTOR_OF_X, FACTOR_OF_Q };

/* Window w of X's factor, u - Q, or of Q's, which is 4Q - X (or -X). Rows that are not final, or
   whose products would leave the column, count as 0. Rows from `reuse` on may hold later ones, but
   reach no output. The transform ends with a drift of at most 4p + 24p. */
INLINE void open_factor(const line_group *g, int which, int w, lanes *to) {
    const sheet *s = g->s;
    const field f = s->f;
    const int gap = 1 << (g->log_block - 2), start = g->lines->rows.start;
    const int known = MIN(MIN(g->middle, g->lines->rows.q_end), g->lines->rows.turn);
    const int end_of_u = MIN(first_barred_row(s, start), s->last + 1);
    const constant scale = s->scales[g->log_block];
    for (int j = 0; j < gap; j++) {
        lanes x[8];
        EACH (m, 8) {
            const int lag = window_lag(g->log_block, w, j, m);
            x[m] = f.bias;
            if (which == FACTOR_OF_X && lag < end_of_u) x[m] = lift(f, splat(s->u_words[lag]));
            if (lag < start || lag >= known) continue;
            const word *row = g->column + (size_t)(lag - start) * LANES, *q = row + to_q(g->lines);
            const word *subtracted = which == FACTOR_OF_X ? q : row;
            prefetch_lanes(subtracted + 4 * LANES);
            x[m] = sub(x[m], load(subtracted));
            if (which == FACTOR_OF_Q && s->x_holds_q) x[m] = add_twice(x[m], add(load(q), load(q)));
        }
        open_window(s, f, scale, x, to + j, (size_t)gap);
    }
}

/* Into buffers b and b + 1, in turn, since both at once would fill all 32 registers. */
NOINLINE void open_factors(const line_group *g, int w, int b) {
    open_factor(g, FACTOR_OF_X, w, buffer(g, b));
    open_factor(g, FACTOR_OF_Q, w, buffer(g, b + 1));
}

/* Where bins [z, z + 8) of the factor in buffer b lie, once they are finished and small. */
INLINE lanes *factor(const line_group *g, int b, int z) {
    return g->kept ? g->kept + 2 * z + 8 * (b % 2) : spare(g, b);
}

/* In any other split the inputs are the later factors of Q A, and meet those two windows. */
INLINE void later_products(line_group *g, field f, int layers, int z) {
    const int inputs = g->inputs;
    lanes x[8];
    for (int b = 0; b < g->transforms; b++) {
        finish_forward(g, f, layers, b, z, x);
        if (b >= 2 * inputs)
            EACH_IN_TURN (m, 8) x[m] = reduce(f, x[m]);
        write_eight(x, b < 2 * inputs ? spare(g, b) : factor(g, b, z), 1);
    }
    for (int b = 0; b < g->outputs; b++) {
        EACH (m, 8) x[m] = f.bias;
        EACH (half, 2) {
            lanes *y = x + 4 * half;
            int i = 0;
            do {
                if (i && i % (MAX_TERMS / 2) == 0)
                    EACH_IN_TURN (m, 4) y[m] = recentre(f, y[m]);
                EACH (which, 2) {
                    const lanes *input = spare(g, i + which * inputs) + 4 * half;
                    const lanes *early = factor(g, 2 * (inputs + b + i) + which, z) + 4 * half;
                    EACH_IN_TURN (m, 4) y[m] = addproduct(f, y[m], input[m], early[m]);
                }
            } while (++i < inputs);
        }
        start_backward(g, f, layers, b, z, 2 * inputs, x);
    }
}
DEFINE_PRODUCTS(multiply_later, later_products)

/* The earlier factors are the same in every split of one height. Where they are kept, the split is
   one block, and only the first, at row 3B, transforms them. */
INLINE void convolve_later(line_group *g) {
    const int known = g->kept && g->middle != 3 << g->log_block;
    const int windows = known ? 0 : g->inputs + g->outputs - 1;
    open_inputs(g);
    for (int w = 0; w < windows; w++) open_factors(g, w, 2 * (g->inputs + w));
    convolve(g, 2 * (g->inputs + windows), multiply_later);
    close_outputs(g);
}
