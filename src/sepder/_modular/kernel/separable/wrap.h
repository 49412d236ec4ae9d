/* Splits a column from row 0, by a cyclic product half as long as the one in columns.h.

   The column's empty diagonals give the series E = 1 + s - A and F = 1 - u + Q, and EF = 1. Cut
   both off at row m. Their product is then 1 + x^m R, so its lower half is known, and R can wrap
   around onto it.

   R leaves out the products of early entries with u and s from row m on. Later splits supply those,
   if their inputs are barred: X - 4u and Q - u in place of X and Q. Their early factors stay the
   same, and what all splits add up to lacks only 2u^2, which is u_n + u_(n-1) in row n. */

enum { SERIES_E, SERIES_F };

/* Row n of E or F, lifted, with a drift of at most 5p. A barred Q that is not stored counts as 0,
   which for k <= N/3 changes EF only past the column's end. */
INLINE lanes series_row(const line_group *g, field f, int which, int first_barred, int n) {
    const sheet *s = g->s;
    const span rows = g->lines->rows;
    lanes value = f.bias;
    if (n >= g->middle) return value;
    if (n < first_barred) {
        const lanes u = splat(s->u_words[n]);
        if (n == 0)
            value = add(value, splat(word_of(&s->m, 1)));
        else if (which == SERIES_F)
            value = sub(value, u);
        else
            value = n == 1 ? add(value, u) : add_twice(value, u);
    }
    if (n < rows.start) return value;
    const word *x = g->column + (size_t)(n - rows.start) * LANES;
    if (which == SERIES_E) value = sub(value, load(x));
    if (n >= rows.q_end) return value;
    const lanes q = load(x + to_q(g->lines));
    return which == SERIES_E ? add_twice(value, q) : add(value, q);
}

/* The outer layers. The whole transforms end with a drift of at most 5p + 26p. */
INLINE void open_series(const line_group *g, int which, int first_barred) {
    const sheet *s = g->s;
    const field f = s->f;
    const int gap = 1 << (g->log_block - 2);
    const constant scale = s->scales[g->log_block];
    lanes *to = buffer(g, which);
    for (int j = 0; j < gap; j++) {
        lanes x[8];
        EACH (m, 8) x[m] = series_row(g, f, which, first_barred, j + m * gap);
        forget_memory();
        if (which == SERIES_F) {
            open_window(s, f, scale, x, to + j, (size_t)gap);
        } else {
            forward_layers(f, s->twiddles, 0, 3, x);
            write_eight(x, to + j, (size_t)gap);
        }
    }
}

INLINE void wrapped_products(line_group *g, field f, int layers, int z) {
    lanes x[8], *factor = spare(g, 0);
    finish_forward(g, f, layers, SERIES_F, z, x);
    EACH_IN_TURN (m, 8) factor[m] = reduce(f, x[m]);
    finish_forward(g, f, layers, SERIES_E, z, x);
    EACH_IN_TURN (m, 8) x[m] = addproduct(f, f.bias, x[m], factor[m]);
    start_backward(g, f, layers, 0, z, 1, x);
}
DEFINE_PRODUCTS(multiply_wrapped, wrapped_products)

/* Row `middle` + r lies at that place modulo the length. */
NOINLINE void close_wrapped(const line_group *g) {
    const field f = g->s->f;
    const unsigned gap = 1u << (g->log_block - 2), count = (unsigned)(g->out_end - g->middle);
    const constant *w = joins(g->s, gap, 0);
    const lanes *values = buffer(g, 0);
    word *rows = g->out;
    const unsigned first = (unsigned)g->middle;
    for (unsigned j = 0; j < gap; j++) {
        lanes x[8];
        read_eight(x, values + j, gap);
        backward_layers(f, w + 8 * j, 1, 3, x);
        EACH (m, 8) {
            const unsigned row = (j + m * gap - first) & (8 * gap - 1);
            if (row < count) store(rows + (size_t)row * LANES, reduce(f, x[m]));
        }
    }
}

INLINE void add_to_row(field f, word *row, lanes lifted) {
    store(row, reduce(f, add(lifted, load(row))));
}

NOINLINE void convolve_wrapped(line_group *g) {
    const int first_barred = first_barred_row(g->s, g->lines->rows.start);
    g->log_block = floor_log2(g->middle - 1), g->inputs = g->outputs = 1;
    open_series(g, SERIES_E, first_barred), open_series(g, SERIES_F, first_barred);
    convolve(g, 2, multiply_wrapped);
    close_wrapped(g);
    const field f = g->s->f;
    /* E has -x, whose product with the last row of F is no part of the sums. */
    add_to_row(f, g->out, series_row(g, f, SERIES_F, first_barred, g->middle - 1));
    const int row_of_one = (2 << g->log_block) - g->middle;
    if (g->middle + row_of_one < g->out_end)
        add_to_row(f, g->out + row_of_one * LANES, sub(f.bias, splat(word_of(&g->s->m, 1))));
}

/* Takes the columns from k on to the band from `middle` on, as advance_columns does. */
NOINLINE void advance_or_wrap(const sheet *s, int k, int middle, lanes *scratch) {
    line_group g;
    start_split(&g, s, s->columns, k, middle, scratch);
    if (!g.fresh || k >= barred_columns(s, middle)) {
        advance_columns(s, k, middle, scratch);
        return;
    }
    wish_for_rows(&g, s->columns, column_bundles(s->last), k, 1);
    g.column = line_row(s, s->columns, k, g.lines->rows.start);
    convolve_wrapped(&g);
}

/* The columns that gain by wrapping, and whose longest product has its roots of unity. Rows of
   zeros cost it as much as any, while columns.h skips them. */
static int wrapped_columns(const sheet *s, int log_roots) {
    int j = 0;
    for (; j < column_bundles(s->last); j++) {
        const span rows = s->columns[j].rows;
        const int log_block = floor_log2(rows.turn - 1);
        const int unwrapped = 4 * (rows.turn - rows.start) + 2 * (rows.end - rows.turn);
        if (log_block > log_roots || 3 * rows.start > s->last) break;
        if (2 * rows.start >= rows.turn) break; /* it must be barred by its turn */
        if (5 << log_block > unwrapped) break; /* lengths of transforms, weighted by their counts */
    }
    return j * MAX_LANES;
}
