/* Takes the lines' lattices (lattice.h) into a band, and through its rows. */

/* Does the squares of the binary split at `middle`, inside a stretch of `period` rows. */
INLINE void cross_split(const sheet *s, span rows, int period, int middle, lanes *edges,
                        lanes *scratch) {
    static const lanes zeros[LEAF];
    const int height = middle & -middle, first = middle - height;
    const int skipped = MAX(rows.start - first, 0),
              fresh = first <= MAX(rows.start, middle & -period);
    lanes *from = edges + (unsigned)first % EDGES, *unfinished = edges + (unsigned)middle % EDGES;
    lanes *to = height == EDGES ? scratch : from; /* the tier's second half takes these places */
    for (int n = 0; n < MIN(height, rows.end - middle); n += LEAF, from = to)
        for (int i = skipped; i < height; i += LEAF) {
            const lanes *before = fresh && i == skipped ? zeros : unfinished + n;
            cross_bands(s, (edge){from + i, to + i}, (edge){before, unfinished + n});
        }
}

/* Brings a group to the band from `middle` on. Its lattice starts afresh every `period` rows, where
   transforms take over. Those at the top of a tier are already done. */
INLINE void open_band(const sheet *s, const line_state *of, advance_function *advance, int period,
                      int line, int middle, lanes *scratch) {
    const span rows = of->bundles[(unsigned)line / MAX_LANES].rows;
    lanes *edges = edges_of(of, line), *band = edges + (unsigned)middle % EDGES;
    word *partial = of->rows[group_of(line)] = line_row(s, of->bundles, line, middle);
    for (int r = 0; r < LEAF; r++) prefetch_lanes(partial + r * LANES);
    if (middle == rows.start || middle % period == 0) {
        if (middle % TIER) advance(s, line, middle, scratch);
        for (int r = 0; r < LEAF; r++) put(band + r, splat(0));
    } else {
        cross_split(s, rows, period, middle, edges, scratch);
    }
    store_loose(of->sums + line, add(*band, loosen(s->f, load(partial))));
}

NOINLINE void open_slanted(const separable_state *state, int d, int middle, lanes *scratch) {
    open_band(&state->s, &state->slanted, advance_slanted, TIER, d, middle, scratch);
}

/* A column's lattice stops short of lag k + 1, where Q A starts to count, unless leaf.h adds that.
 */
NOINLINE void open_columns(const separable_state *state, int k, int middle, lanes *scratch) {
    const int period = 1 << MIN(MAX(floor_log2(k), LOG_LEAF), LOG_TIER);
    open_band(&state->s, &state->columns, advance_columns, period, k, middle, scratch);
    const bundle *b = state->columns.bundles + (unsigned)k / MAX_LANES;
    word *q = middle < b->rows.q_end ? state->columns.rows[group_of(k)] + to_q(b) : NULL;
    state->q_rows[group_of(k)] = q;
    for (int r = 0; r < LEAF && q; r++) prefetch_lanes(q + r * LANES);
}

/* step_lines, for row r of a band. A sum has at most 37 units, or 2 if every step shrinks. */
INLINE void step_row(field f, const line_state *of, int r, int n, int first, int end,
                     const word *source, int mirrored) {
    lanes *edges = edges_of(of, first) + (unsigned)(n - r) % EDGES;
    word *const *rows = of->rows + group_of(first), *sums = of->sums;
    for (ptrdiff_t line = first; line < end; line += LANES, edges += EDGE_STRIDE) {
        const lanes x =
            mirrored ? reversed(load(source - line - (LANES - 1))) : load(source + line);
        word *row = *rows++ + r * LANES;
        store(row, x);
        const lanes sum = step_lattice(f, r, loosen(f, x), edges);
        if (r < LEAF - 1) store_loose(sums + line, add(sum, loosen(f, load(row + LANES))));
    }
}

/* Gives lines [first, end) their entries of row n, and finds their sums for row n + 1. Line d takes
   source[d], or source[-d] if mirrored. */
NOINLINE void step_lines(const sheet *s, const line_state *of, int n, int first, int end,
                         const word *source, int mirrored) {
    if (first >= end) return;
    switch ((unsigned)n % LEAF) {
#define CASE(r) \
    case r: \
        step_row(s->f, of, r, n, first, end, source, mirrored); \
        break;
        SIXTEEN(CASE)
#undef CASE
    }
}
