/* The separable pass: the paper's occupied counts modulo a prime, by relaxed convolution over the
   rows.

   With P = [n=1][k=0] + a+, Q = [n=1][k=0] + a-, A = a, and u_i = [i=1] + s-_i, for n >= 2

       Q[n,k] = sum_i s_i P[n-i,k+i] + u_i A[n-i,k-i]
       P[n,k] = sum_i s_i Q[n-i,k]   + u_i A[n-i,k] - Q[n-i,k] A[i,k]
       A[n,k] = P[n,k] + Q[n,k],     b_n = s_n - A[n,0]

   on the diamond |k| < min(n, N - n + 1), which is symmetric in k. For n >= 2 these are equivalent
   to equations with u as the only fixed filter (docs/internals/separable.md). With Z = A + 2P and X
   = A + 2Q,

       2Q[n,k] = sum_i u_i (Z[n-i,k+i] + Z[n-i,k-i]) - P[n-1,k+1] - P[n-1,k-1]
        P[n,k] = sum_i (u_i X[n-i,k] - Q[n-i,k] A[i,k]) - Q[n-1,k]

   By symmetry, the sum along k - i is the sum along k + i at -k. So there are two kinds of line:
   slanted ones across the whole diamond, and columns k >= 0. At the top of each tier, transforms
   add a line's finished rows to later ones (split.h, wrap.h). Inside a tier, lattices do
   (lattice.h), while the bands are finished row by row (band.h). */

NOINLINE void run_thread(separable_state *state, const sepder_job *job, char *all_scratch) {
    sheet *s = &state->s;
    lanes *scratch = scratch_of_thread(all_scratch, scratch_bytes(s->last));
    int log_block;
#pragma omp for schedule(dynamic)
    for (log_block = s->log_block; log_block >= LOG_MIN_BLOCK; log_block--)
        if (s->last >= LEAF) prepare_windows(s, log_block, scratch);
    for (int middle = 0; middle <= s->last; middle += LEAF) {
        if (middle % TIER == 0) {
            share_columns(s, advance_or_wrap, middle, scratch);
            share_slanted(s, advance_slanted, middle, scratch);
#pragma omp barrier
        }
        finish_band(state, middle, scratch);
        if (omp_get_thread_num() == 0) *job->row = MIN(middle + LEAF, s->last);
    }
}

static void lay_out_sheet(sheet *s, const layout *at, char *base) {
    const int last = s->last;
    s->table = (word *)(base + at->table), s->has_product = s->x_holds_q = 1;
    s->slanted = (bundle *)(base + at->bundles), s->columns = s->slanted + slanted_bundles(last);
    const size_t slanted = lay_out_bundles(SEPDER_SLANTED, last, 0, s->slanted);
    lay_out_bundles(SEPDER_QUADRATIC, last, slanted, s->columns);
    place_filter(s, base + at->filter), place_kept(s, base + at->kept);
}

static void lay_out_lines(separable_state *state, const layout *at, char *base) {
    const sheet *s = &state->s;
    const size_t track = row_track(s->last);
    word *tracks = (word *)memset(base + at->tracks, 0, at->rows - at->tracks) + MARGIN;
    EACH (odd, 2) state->z[odd] = tracks + odd * track, state->p[odd] = tracks + (2 + odd) * track;
    state->x = tracks + 4 * track;
    const int lines = slanted_bundles(s->last) * MAX_LANES;
    word **rows = (word **)(base + at->rows);
    state->slanted =
        (line_state){s->slanted, (lanes *)(base + at->edges), rows, tracks + 6 * track};
    state->columns = (line_state){s->columns, edges_of(&state->slanted, lines),
                                  rows + group_of(lines), tracks + 5 * track};
    state->q_rows = state->columns.rows + group_of(column_bundles(s->last) * MAX_LANES);
}

static void separable_pass(const sepder_job *job) {
    const layout at = layout_of(job->n, job->threads);
    char *base = first_line(job->workspace);
    separable_state state;
    sheet *s = &state.s;
    int log_roots = log_longest_wrap(job->n);
    while (job->prime % ((uint64_t)2 << log_roots) != 1) log_roots--;
    start_sheet(s, job, log_roots, base + at.roots);
    lay_out_sheet(s, &at, base), lay_out_lines(&state, &at, base);
    s->wrapped = wrapped_columns(s, log_roots);
    state.point = mod_sub(&s->m, 1, job->weight);
    state.half = constant_of(&s->m, (job->prime + 1) / 2);
    little_schroder(&s->m, s->last, s->u);
    for (int i = 0; i <= s->last; i++) s->u_words[i] = word_of(&s->m, s->u[i]);
    if (job->threads == 1) { /* under OMP_PROC_BIND, even a team of one moves to the first CPU */
        run_thread(&state, job, base + at.scratch);
    } else {
#pragma omp parallel num_threads(job->threads)
        IN_DEFAULT_STATE(run_thread(&state, job, base + at.scratch));
    }
    if (*job->stop) return;
    job->residues[0] = 1, job->residues[1] = job->weight;
    for (int n = 2; n <= job->n; n++) { /* 2u - A = 2(u + Q) - X, or 2Q - X if barred */
        const word *x = line_row(s, s->columns, 0, n);
        const uint64_t u = barred_columns(s, n) ? 0 : s->u[n];
        const uint64_t sum = mod_add(&s->m, u, residue_of(&s->m, x[to_q(s->columns)]));
        job->residues[n] = mod_sub(&s->m, mod_add(&s->m, sum, sum), residue_of(&s->m, *x));
    }
    *job->row = job->n;
}
