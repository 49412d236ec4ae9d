/* Convolves a group of LANES adjacent lines with u: finished rows in, partial sums out.

   The rows are cut into blocks of B, counted away from `middle`. Input block i reaches output
   block o through window i + o of the kernel, by a cyclic product of length 2B. */

enum { ANTIDIAGONAL = -1, COLUMN = 0, DIAGONAL = 1 }; /* the change in k from a row to the next */

typedef struct {
    int origin;                       /* lane 0 meets row n at k = origin + slope n */
    int middle;                       /* the first unfinished row */
    int in_first, out_first, out_end; /* inputs are rows [in_first, middle) */
    int log_block, inputs, first_output, end_output; /* in blocks */
} line_group;

#define PREFETCH_WORDS 16 /* along a row, to the entries of a later group */

/* What a line takes from row n, lifted, with a drift of at most 5p. */
INLINE lanes line_input(const pass *s, field f, int slope, int n, int k) {
    if (slope == DIAGONAL && k <= -LANES) {
        prefetch_lanes(s->a[n] - k - (LANES - 1) - PREFETCH_WORDS);
        return lift(f, reversed(load(s->a[n] - k - (LANES - 1))));
    }
    if (slope != ANTIDIAGONAL) prefetch_lanes(s->a[n] + k + PREFETCH_WORDS);
    if (slope != DIAGONAL) prefetch_lanes(s->p[n] + k + PREFETCH_WORDS);
    if (slope == DIAGONAL) return lift(f, load(s->a[n] + k));
    if (slope == ANTIDIAGONAL) return add_twice(f.bias, load(s->p[n] + k));
    return column_input(f, load(s->a[n] + k), load(s->p[n] + k));
}

/* Fills the rows of input block i that lie before the line's start with zeros.
   Returns the block's first row. */
INLINE int pad_input(field f, const line_group *g, int i, lanes *x) {
    const int top = g->middle - ((i + 1) << g->log_block);
    for (int n = top; n < g->in_first; n++) x[n - top] = f.bias;
    return top;
}

/* Where the inverse transform's first layer leaves slots 2t and 2t + 1: here, and B further on. */
INLINE int inverse_slot(const pass *s, int log_block, int t) {
    return s->reversal[t] >> (s->log_block + 1 - log_block);
}

/* Does the first layer of the inverse transform on slots 2t and 2t + 1, each a sum of `terms`
   products. The other layers and the table's own entry must still fit in MAX_DRIFT. */
INLINE void start_inverse(const pass *s, field f, int log_block, int t, int terms, lanes even,
                          lanes odd, lanes *out) {
    if (STEP_DRIFT * (2 * terms + log_block) + 1 > MAX_DRIFT)
        even = recentre(f, even), odd = reduce(f, odd);
    else
        odd = lower(f, odd);
    out += inverse_slot(s, log_block, t);
    out[0] = add(even, odd), out[(size_t)1 << log_block] = sub(even, odd);
}

INLINE void finish_output(const pass *s, int slope, const line_group *g, int o, lanes *out) {
    const field f = s->f;
    const int block = 1 << g->log_block, top = g->middle + o * block, origin = g->origin;
    const int shift = s->log_block - g->log_block, end = MIN(g->out_end, top + block);
    const int *reversal = s->reversal;
    word *const *rows = slope == COLUMN ? s->p : s->a;
    transform_halves(s, g->log_block, out);
    for (int n = MAX(g->out_first, top); n < end; n++) {
        /* Row top + y is coefficient B + y, and a second forward transform negates the index. */
        word *entry = rows[n] + (origin + slope * n);
        prefetch_lanes(entry + PREFETCH_WORDS);
        store(entry, reduce(f, add(out[reversal[block - (n - top)] >> shift], load(entry))));
    }
}

/* With one input, the odd slot's product and the first inverse layer are one butterfly. */
INLINE void multiply_block(const pass *s, int log_block, const lanes *x, const constant *window,
                           lanes *out) {
    const field f = s->f;
    for (int t = 0; t < 1 << log_block; t++, x += 2, window += 2) {
        lanes even = addmul(f, f.bias, x[0], window[0]), odd = x[1];
        butterfly(f, &even, &odd, window[1]);
        lanes *to = out + inverse_slot(s, log_block, t);
        to[0] = even, to[(size_t)1 << log_block] = odd;
    }
}

INLINE void multiply_blocks(const pass *s, int log_block, int inputs, const lanes *x,
                            const constant *window, lanes *out) {
    const field f = s->f;
    const size_t size = (size_t)2 << log_block;
    for (int t = 0; t < 1 << log_block; t++, x += 2, window += 2) {
        lanes even = f.bias, odd = f.bias;
        for (int i = 0; i < inputs; i++) {
            if (inputs > MAX_TERMS && i % MAX_TERMS == 0)
                even = recentre(f, even), odd = recentre(f, odd);
            even = addmul(f, even, x[i * size], window[i * size]);
            odd = addmul(f, odd, x[i * size + 1], window[i * size + 1]);
        }
        start_inverse(s, f, log_block, t, inputs, even, odd, out);
    }
}

/* Convolves with u. The transforms end with a drift of at most 5p + 24p. */
INLINE void convolve_linear(const pass *s, int slope, const line_group *g, lanes *scratch) {
    const field f = s->f;
    const int log_block = g->log_block, origin = g->origin;
    const size_t size = (size_t)2 << log_block;
    lanes *out = scratch, *inputs = scratch + size;
    for (int i = 0; i < g->inputs; i++) {
        lanes *x = inputs + i * size;
        const int top = pad_input(f, g, i, x), end = top + (1 << log_block);
        for (int n = MAX(top, g->in_first); n < end; n++)
            x[n - top] = line_input(s, f, slope, n, origin + slope * n);
        transform_padded(s, log_block, x);
    }
    for (int o = g->first_output; o < g->end_output; o++) {
        const constant *window = s->windows[log_block] + o * size;
        if (g->inputs == 1)
            multiply_block(s, log_block, inputs, window, out);
        else if (g->inputs == 2)
            multiply_blocks(s, log_block, 2, inputs, window, out);
        else
            multiply_blocks(s, log_block, g->inputs, inputs, window, out);
        finish_output(s, slope, g, o, out);
    }
}
