/* Adds the effect of finished rows [first, middle) to rows [middle, end), line by line.

   The rows are cut into blocks of B, counted away from `middle`. Input block i reaches output
   block o through window i + o of the kernel, by a cyclic product of length 2B. Each group of
   LANES adjacent lines picks the B that suits its own length inside the half-diamond. */

enum { ANTIDIAGONAL = -1, COLUMN = 0, DIAGONAL = 1 }; /* the change in k from a row to the next */

typedef struct {
    int first, middle, end;
} split;

typedef struct {
    int origin;                       /* lane 0 meets row n at k = origin + slope n */
    int middle;                       /* as in the split */
    int in_first, out_first, out_end; /* inputs are rows [in_first, middle) */
    int log_block, inputs, first_output, end_output; /* in blocks */
} line_group;

#define PREFETCH_WORDS 16 /* along a row, to the entries of a later group */

/* Operation counts, weighted by measurement, decide; `quadratic` lines have two inputs, with
 * windows of their own. */
INLINE void choose_blocks(const pass *s, line_group *g, int quadratic) {
    int64_t best = INT64_MAX;
    const int in_rows = g->middle - g->in_first, out_rows = g->out_end - g->middle;
    for (int log = s->log_block; log >= LOG_MIN_BLOCK; log--) {
        const int inputs = ((in_rows - 1) >> log) + 1, end = ((out_rows - 1) >> log) + 1;
        const int first = (g->out_first - g->middle) >> log, outputs = end - first;
        if (log < s->log_block && inputs + end - 1 > MAX_WINDOWS) break;
        if (log > LOG_MIN_BLOCK && 1 << log > (g->middle & -g->middle)) continue;
        const int transforms = quadratic ? 4 * inputs + 3 * outputs - 2 : inputs + outputs;
        const int products = inputs * outputs * (quadratic ? 64 : 18);
        const int64_t cost = (int64_t)(transforms * (5 * log + 8) + products) << log;
        if (cost < best) {
            best = cost;
            g->log_block = log, g->inputs = inputs, g->first_output = first, g->end_output = end;
        }
    }
}

/* What a line takes from row n, lifted, with a drift of at most 5p. */
INLINE lanes line_input(const pass *s, field f, int slope, int n, int k) {
    if (slope == DIAGONAL && k <= -LANES) {
        prefetch_lanes(s->a[n] - k - (LANES - 1) - PREFETCH_WORDS);
        return lift(f, reversed(load(s->a[n] - k - (LANES - 1))));
    }
    if (slope != ANTIDIAGONAL) prefetch_lanes(s->a[n] + k + PREFETCH_WORDS);
    if (slope != DIAGONAL) prefetch_lanes(s->p[n] + k + PREFETCH_WORDS);
    if (slope == DIAGONAL) return lift(f, load(s->a[n] + k));
    if (slope == ANTIDIAGONAL) return add_multiple(f.bias, 2, load(s->p[n] + k));
    return column_input(f, load(s->a[n] + k), load(s->p[n] + k));
}

/* Fills the rows of input block i that lie before the line's start with zeros.
   Returns the block's first row. */
INLINE int pad_input(field f, const line_group *g, int i, lanes *x) {
    const int top = g->middle - ((i + 1) << g->log_block);
    for (int n = top; n < g->in_first; n++) x[n - top] = f.bias;
    return top;
}

/* Does the first layer of the inverse transform on slots 2t and 2t + 1, each a sum of `terms`
   products. The other layers and the table's own entry must still fit in MAX_DRIFT. */
INLINE void start_inverse(const pass *s, field f, int log_block, int t, int terms, lanes even,
                          lanes odd, lanes *out) {
    if (STEP_DRIFT * (2 * terms + log_block) + 1 > MAX_DRIFT)
        even = recentre(f, even), odd = reduce(f, odd);
    else
        odd = lower(f, odd);
    out += s->reversal[t] >> (s->log_block + 1 - log_block);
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

/* Products that fit on top of a drift of p. */
#define MAX_TERMS ((MAX_DRIFT - 1) / STEP_DRIFT)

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
            multiply_blocks(s, log_block, 1, inputs, window, out);
        else if (g->inputs == 2)
            multiply_blocks(s, log_block, 2, inputs, window, out);
        else
            multiply_blocks(s, log_block, g->inputs, inputs, window, out);
        finish_output(s, slope, g, o, out);
    }
}

/* The factors 2u - A and u - Q of column k at a lag, lifted. Rows from `known` on count as 0. */
INLINE void column_factors(const pass *s, field f, int lag, int k, int known, lanes *of_q,
                           lanes *of_a) {
    const lanes u = splat(lag <= s->last ? s->u_words[lag] : 0);
    *of_q = add_multiple(f.bias, 2, u), *of_a = lift(f, u);
    if (k < lag && lag < known) {
        prefetch_lanes(s->a[lag] + k + PREFETCH_WORDS),
            prefetch_lanes(s->p[lag] + k + PREFETCH_WORDS);
        const lanes a = load(s->a[lag] + k);
        *of_q = sub(*of_q, a), *of_a = sub(add(*of_a, load(s->p[lag] + k)), a);
    }
}

/* Transforms window w of 2u - A, and of u - Q unless `of_a` is null, and leaves them small.
   The drift before that is at most 4p + 24p. */
INLINE void transform_factors(const pass *s, const line_group *g, int w, lanes *of_q, lanes *of_a) {
    const field f = s->f;
    const int block = 1 << g->log_block, k = g->origin, known = MIN(g->middle, s->last - k + 1);
    const constant scale = s->scales[g->log_block];
    for (int z = 0; z < block; z++) {
        lanes q_low, a_low, q_high, a_high;
        column_factors(s, f, w * block + z, k, known, &q_low, &a_low);
        column_factors(s, f, (w + 1) * block + z, k, known, &q_high, &a_high);
        q_low = addmul(f, f.bias, q_low, scale);
        butterfly(f, &q_low, &q_high, scale);
        of_q[z] = q_low, of_q[z + block] = q_high;
        if (!of_a) continue;
        a_low = addmul(f, f.bias, a_low, scale);
        butterfly(f, &a_low, &a_high, scale);
        of_a[z] = a_low, of_a[z + block] = a_high;
    }
    transform_halves(s, g->log_block, of_q);
    for (int z = 0; z < 2 * block; z++) of_q[z] = reduce(f, of_q[z]);
    if (!of_a) return;
    transform_halves(s, g->log_block, of_a);
    for (int z = 0; z < 2 * block; z++) of_a[z] = reduce(f, of_a[z]);
}

/* A column whose lags reach its own nonzero rows. In general the inputs are the later factors of
   Q A, and give Q (2u - A) + A (u - Q). In the opening split they are both: Q (2u - A) + A u. */
INLINE void convolve_quadratic(const pass *s, int opening, const line_group *g, lanes *scratch) {
    const field f = s->f;
    const int log_block = g->log_block, inputs = g->inputs, k = g->origin;
    const int windows = inputs + g->end_output - 1;
    const size_t size = (size_t)2 << log_block;
    lanes *out = scratch, *q = out + size, *a = q + inputs * size;
    lanes *of_q = a + inputs * size, *of_a = of_q + windows * size;
    for (int i = 0; i < inputs; i++) {
        lanes *q_block = q + i * size, *a_block = a + i * size;
        const int top = pad_input(f, g, i, q_block), end = top + (1 << log_block);
        pad_input(f, g, i, a_block);
        for (int n = MAX(top, g->in_first); n < end; n++) {
            prefetch_lanes(s->a[n] + k + PREFETCH_WORDS),
                prefetch_lanes(s->p[n] + k + PREFETCH_WORDS);
            a_block[n - top] = lift(f, load(s->a[n] + k));
            q_block[n - top] = sub(a_block[n - top], load(s->p[n] + k));
        }
        transform_padded(s, log_block, q_block);
        transform_padded(s, log_block, a_block);
    }
    for (int w = 0; w < windows; w++)
        transform_factors(s, g, w, of_q + w * size, opening ? NULL : of_a + w * size);
    for (int o = 0; o < g->end_output; o++) {
        const constant *of_u = s->windows[log_block];
        for (int t = 0; t < 1 << log_block; t++) {
            lanes even = f.bias, odd = f.bias;
            for (int i = 0; i < inputs; i++) {
                const size_t x = i * size + 2 * t, w = x + o * size;
                if (i && i % (MAX_TERMS / 2) == 0) even = recentre(f, even), odd = recentre(f, odd);
                even = addproduct(f, even, q[x], of_q[w]);
                odd = addproduct(f, odd, q[x + 1], of_q[w + 1]);
                even =
                    opening ? addmul(f, even, a[x], of_u[w]) : addproduct(f, even, a[x], of_a[w]);
                odd = opening ? addmul(f, odd, a[x + 1], of_u[w + 1])
                              : addproduct(f, odd, a[x + 1], of_a[w + 1]);
            }
            start_inverse(s, f, log_block, t, 2 * inputs, even, odd, out);
        }
        finish_output(s, COLUMN, g, o, out);
    }
}

/* The groups whose lane 0 meets row `middle` at k in [k_first, k_end). A group is followed while
   any lane is inside the half-diamond; what the other lanes write never reaches an entry inside. */
INLINE void add_lines(const pass *s, int slope, split rows, int k_first, int k_end,
                      lanes *scratch) {
    for (int k = slope == DIAGONAL ? k_first : MAX(k_first, 0); k < k_end && !*s->stop;
         k += LANES) {
        const int origin = k - slope * rows.middle;
        line_group g = {origin, rows.middle, 0, rows.middle, 0, 0, 0, 0, 0};
        if (slope == ANTIDIAGONAL) {
            g.in_first = origin / 2 + 1, g.out_end = origin + LANES;
        } else if (slope == COLUMN) {
            g.in_first = k + 1, g.out_end = s->last - k + 1;
        } else { /* the inputs go on through k < 0, by reflection */
            g.in_first = MAX(1 - origin - LANES, 0) / 2 + 1, g.out_end = (s->last - origin) / 2 + 1;
            g.out_first = MAX(rows.middle, 1 - origin - LANES);
        }
        g.in_first = MAX(g.in_first, rows.first), g.out_end = MIN(g.out_end, rows.end);
        if (g.in_first >= rows.middle || g.out_first >= g.out_end) continue;
        const int quadratic = slope == COLUMN && g.out_end - 1 - g.in_first > k;
        choose_blocks(s, &g, quadratic);
        if (!quadratic)
            convolve_linear(s, slope, &g, scratch);
        else if (rows.first == 0)
            convolve_quadratic(s, 1, &g, scratch);
        else
            convolve_quadratic(s, 0, &g, scratch);
    }
}

NOINLINE void add_antidiagonals(const pass *s, split rows, int k_first, int k_end, lanes *scratch) {
    add_lines(s, ANTIDIAGONAL, rows, k_first, k_end, scratch);
}

NOINLINE void add_columns(const pass *s, split rows, int k_first, int k_end, lanes *scratch) {
    add_lines(s, COLUMN, rows, k_first, k_end, scratch);
}

NOINLINE void add_diagonals(const pass *s, split rows, int k_first, int k_end, lanes *scratch) {
    add_lines(s, DIAGONAL, rows, k_first, k_end, scratch);
}
