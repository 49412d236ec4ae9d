/* Finishes a band of a system's tables, by direct sums over the rows of that band. It reads the
   sheets' partial sums and never changes them, so any entry can be done again. */

/* The part of Q X whose later factor is in the band, divided by product_unit. */
INLINE lanes products_in_band(const sheet *s, field f, int first_row, int n, int k) {
    const bundle *b = s->columns + k / MAX_LANES;
    lanes sum = f.bias;
    for (int i = k + 1; i <= MIN(n - first_row, n - 1); i++) {
        if (i % (MAX_TERMS / 2) == 0) sum = recentre(f, sum);
        if (MAX(i, n - i) >= b->rows.q_end) continue;
        const word *x = first_row ? line_row(s, s->columns, k, i) : band_source(s, i) + k;
        sum = addproduct(f, sum, lift(f, load(x)), load(band_partner(s, n - i) + k));
        if (first_row)
            sum = addproduct(f, sum, lift(f, load(band_source(s, n - i) + k)), load(x + to_q(b)));
    }
    return sum;
}

/* A sheet's values for k in [k_first, k_end) of row n, lifted. */
INLINE void take_tap(const sheet *s, field f, int mirrored, int first_row, int n, int k_first,
                     int k_end, lanes *values) {
    const int lags = n - first_row, slope = !s->slanted ? 0 : mirrored ? -1 : 1;
    const word *sums = band_sums(s, n);
    const word *top = (mirrored ? band_partner(s, first_row) : band_source(s, first_row));
    const ptrdiff_t step = s->stride - slope;
    for (int k = k_first; k < k_end; k += LANES) {
        const word *partial = mirrored ? sums - k - (LANES - 1) : sums + k;
        prefetch_lanes(partial + (mirrored ? -TILE : TILE));
        lanes sum = lift(f, mirrored ? reversed(load(partial)) : load(partial));
        const word *x = top + k + slope * lags;
        for (int i = lags; i > 0;) {
            for (const int pause = MAX(i - MAX_TERMS, 0); i > pause; i--, x += step)
                sum = addmul(f, sum, lift(f, load(x)), s->lags[i]);
            if (i) sum = recentre(f, sum);
        }
        if (k < lags && s->has_product)
            sum =
                addmul(f, recentre(f, sum), products_in_band(s, f, first_row, n, k), s->minus_unit);
        *values++ = sum;
    }
}

INLINE void combine_taps(const system_state *state, field f, int table, int n, int k_first,
                         int k_end, const lanes *values) {
    const sepder_sum sum = state->system->tables[table];
    const sepder_summand *summands = state->system->summands;
    word *row = table_row(state, table, n);
    for (int k = k_first; k < k_end; k += LANES, values++) {
        lanes total = f.bias;
        for (int j = sum.first, terms = 0; j < sum.end; j++) {
            const lanes value = values[(size_t)summands[j].item * (TILE / LANES)];
            total = addmul(f, total, value, state->coefficients[j]);
            if (++terms == MAX_TERMS) total = recentre(f, total), terms = 0;
        }
        prefetch_lanes(row + k + TILE), store(row + k, reduce(f, total));
    }
    if (n == 1 && k_first == 0) {
        const modulus *m = &state->common.m;
        const uint64_t fall = mod_mul(m, residue_of_integer(m, sum.slope), state->job->weight);
        row[0] = word_of(m, mod_sub(m, residue_of_integer(m, sum.point), fall));
    }
}

/* Finishes k in [k_first, k_end) of row n, which is at most a tile. */
INLINE void finish_tables(const system_state *state, field f, int first_row, int n, int k_first,
                          int k_end, lanes *values) {
    const sepder_system *system = state->system;
    for (int i = 0; i < system->tap_count; i++) {
        const sepder_tap tap = system->taps[i];
        take_tap(state->sheets + tap.sheet, f, tap.mirrored, first_row, n, k_first, k_end,
                 values + (size_t)i * (TILE / LANES));
    }
    for (int table = 0; table < system->table_count; table++)
        combine_taps(state, f, table, n, k_first, k_end, values);
    for (int table = 0; table < system->table_count && k_first < LEAF; table++) {
        if (system->tables[table].twin < 0) continue;
        word *row = table_row(state, table, n);
        const word *twin = table_row(state, system->tables[table].twin, n);
        for (int k = MAX(k_first, 1); k < MIN(k_end, LEAF); k++) row[-k] = twin[k];
    }
}

/* Each thread finishes a stretch of k. If that starts at a seam, the thread then does the entries
   within LEAF of it again, now that their neighbours are final. */
typedef struct {
    int first, end, has_seam;
} stretch;

static stretch stretch_of_thread(const sheet *s, int first_row) {
    const int width = band_width(s, first_row), threads = omp_get_num_threads();
    const int step = MAX(round_up((width + threads - 1) / threads, MAX_LANES), 4 * LEAF);
    const int first = omp_get_thread_num() * step, has_seam = first && first + LEAF <= width;
    const int end = first + step + LEAF <= width ? first + step : width;
    return (stretch){first, first && !has_seam ? first : end, has_seam};
}

/* Unless the entries beside the stretch are final, the LEAF - 1 next to them may come out wrong. */
NOINLINE void finish_system_stretch(const system_state *state, int first_row, int k_first,
                                    int k_end, lanes *scratch) {
    const field f = state->common.f;
    for (int tile = k_first; tile < k_end + LEAF * LANES && !*state->job->stop; tile += TILE) {
        for (int n = MAX(first_row, 1); n < first_row + LEAF; n++) {
            const int left = tile - (n - first_row) * LANES;
            if (left + TILE > k_first && left < k_end)
                finish_tables(state, f, first_row, n, MAX(left, k_first), MIN(left + TILE, k_end),
                              scratch);
        }
    }
}
