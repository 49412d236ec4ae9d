/* A system's pass: the tables of kernel.h modulo a prime, on the diamond |k| < min(n, N - n + 1).

   It goes band by band. Each sheet takes its source's finished band,
   adds earlier rows to later ones (split.h), and gives the next band its partial sums. Direct sums
   then finish all tables together (leaf.h). docs/internals/separable.md derives the equations. */

#define NEXT_GROUP (MAX_LANES + 7) /* from a group's first word to the new lines of the next */

/* Copies the source from the band that ends at `middle` to the lines from d on. */
INLINE void take_band(const sheet *s, int d, int middle) {
    word *line = line_row(s, s->slanted, d, middle - LEAF);
    for (int n = middle - LEAF; n < middle; n++, line += LANES) {
        const int k = d - n;
        const word *from =
            k > -LANES ? band_source(s, n) + k : band_partner(s, n) - k - (LANES - 1);
        prefetch_lanes(k > -LANES ? from + NEXT_GROUP : from - MAX_LANES);
        store(line, k > -LANES ? load(from) : reversed(load(from)));
    }
}

/* Takes a sheet's lines from d on to the band from `middle` on. */
NOINLINE void exchange_slanted(const sheet *s, int d, int middle, lanes *scratch) {
    if (middle > s->slanted[d / MAX_LANES].rows.start) take_band(s, d, middle);
    advance_slanted(s, d, middle, scratch);
    const word *from = line_row(s, s->slanted, d, middle);
    for (int r = 0; r < LEAF; r++) {
        word *sums = band_sums(s, middle + r) + (d - middle - r);
        prefetch_lanes(sums + NEXT_GROUP), store(sums, load(from + r * LANES));
    }
}

/* Takes a sheet's columns from k on to the band from `middle` on. */
NOINLINE void exchange_columns(const sheet *s, int k, int middle, lanes *scratch) {
    const bundle *b = s->columns + k / MAX_LANES;
    if (middle > b->rows.start) {
        word *x = line_row(s, s->columns, k, middle - LEAF);
        for (int n = middle - LEAF; n < middle; n++, x += LANES) {
            prefetch_lanes(band_source(s, n) + k + MAX_LANES);
            store(x, load(band_source(s, n) + k));
            if (n < b->rows.q_end) store(x + to_q(b), load(band_partner(s, n) + k));
        }
    }
    advance_columns(s, k, middle, scratch);
    const word *sums = line_row(s, s->columns, k, middle);
    for (int r = 0; r < LEAF; r++) {
        word *to = band_sums(s, middle + r) + k;
        prefetch_lanes(to + MAX_LANES), store(to, load(sums + r * LANES));
    }
}

static void lay_out_sheets(const system_state *state) {
    const sepder_system *system = state->system;
    const system_layout *at = &state->at;
    const int last = state->common.last;
    char *storage = state->base + at->storage;
    size_t track = (size_t)system->table_count * table_track(last);
    for (int i = 0; i < system->sheet_count; i++) {
        const sepder_sheet plan = system->sheets[i];
        bundle *bundles = (bundle *)(state->base + at->bundles[plan.kind]);
        sheet *s = state->sheets + i;
        *s = state->filters[plan.filter];
        prepare_lags(s);
        *(plan.kind == SEPDER_SLANTED ? &s->slanted : &s->columns) = bundles;
        s->source = table_place(last, plan.source), s->partner = table_place(last, plan.partner);
        track += sums_track(plan.kind, last);
        s->sums = (ptrdiff_t)track - band_reach(last);
        s->table = (word *)storage, storage += at->table_bytes[plan.kind];
        s->has_product = plan.kind == SEPDER_QUADRATIC;
        if (s->has_product) place_kept(s, storage), storage += at->kept_bytes;
    }
}

/* Writes rows [first, end) of the result. */
static void write_outputs(const system_state *state, int first, int end) {
    const sepder_system *system = state->system;
    const modulus *m = &state->common.m;
    uint64_t *to = state->job->residues + (size_t)first * (size_t)system->output_count;
    for (int n = first; n < end; n++) {
        for (int i = 0; i < system->output_count; i++) {
            const sepder_output from = system->outputs[i];
            const uint64_t size = from.set < 0 ? 0 : n ? state->filters[from.set].u[n] : 1;
            const int is_zero = from.table < 0 || n == 0;
            *to++ = mod_sub(m, size, is_zero ? 0 : residue_of(m, *table_row(state, from.table, n)));
        }
    }
    *state->job->row = end - 1;
}

NOINLINE void run_system_thread(const system_state *state) {
    const sheet *common = &state->common;
    const int levels = common->last < LEAF ? 0 : common->log_block - LOG_MIN_BLOCK + 1;
    lanes *scratch = scratch_of_thread(state->base + state->at.scratch, state->at.thread_bytes);
    int task;
#pragma omp for schedule(dynamic)
    for (task = 0; task < state->system->set_count * levels; task++)
        if (!*common->stop)
            prepare_windows(state->filters + task / levels, LOG_MIN_BLOCK + task % levels, scratch);
#pragma omp single
    lay_out_sheets(state);
    for (int middle = 0; middle <= common->last; middle += LEAF) {
        for (int i = 0; i < state->system->sheet_count; i++) {
            const sheet *s = state->sheets + i;
            if (s->slanted)
                share_slanted(s, exchange_slanted, middle, scratch);
            else
                share_columns(s, exchange_columns, middle, scratch);
        }
        const stretch mine = stretch_of_thread(common, middle);
#pragma omp barrier
        if (mine.first < mine.end)
            finish_system_stretch(state, middle, mine.first, mine.end, scratch);
#pragma omp barrier
        if (mine.has_seam)
            finish_system_stretch(state, middle, mine.first - LEAF, mine.first + LEAF, scratch);
        if (omp_get_thread_num() == 0 && !*common->stop)
            write_outputs(state, middle, MIN(middle + LEAF, common->last + 1));
#pragma omp barrier
    }
}

static void system_pass(const sepder_job *job) {
    const sepder_system *system = job->system;
    system_state state;
    const system_layout *at = &state.at;
    char *base = first_line(job->workspace);
    state.job = job, state.system = system, state.base = base;
    state.at = system_layout_of(system, job->n, job->threads);
    start_sheet(&state.common, job, log_largest_block(job->n), base + at->roots);
    state.common.band = (word *)(base + at->band), state.common.stride = (ptrdiff_t)at->stride;
    state.filters = (sheet *)(base + at->filter_sheets),
    state.sheets = (sheet *)(base + at->sheets);
    for (int i = 0; i < system->set_count; i++) {
        state.filters[i] = state.common;
        place_filter(state.filters + i, base + at->filters + (size_t)i * at->filter_bytes);
    }
    find_sizes(&state);
    if (!system->table_count) {
        write_outputs(&state, 0, job->n + 1);
        return;
    }
    const modulus *m = &state.common.m;
    state.coefficients = (constant *)(base + at->coefficients);
    for (int j = 0; j < system->summand_count; j++)
        state.coefficients[j] =
            constant_of(m, residue_of_integer(m, system->summands[j].coefficient));
    for (int kind = 0; kind < SEPDER_SHEET_KINDS; kind++)
        lay_out_bundles(kind, job->n, 0, (bundle *)(base + at->bundles[kind]));
    memset(state.common.band, 0, (LEAF + 1) * at->stride * WORD_BYTES);
    if (job->threads == 1) {
        run_system_thread(&state);
    } else {
#pragma omp parallel num_threads(job->threads)
        IN_DEFAULT_STATE(run_system_thread(&state));
    }
}
