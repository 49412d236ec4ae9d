/* The separable pass: the paper's occupied counts modulo a prime, by relaxed convolution over the
   rows.

   With P = [n=1][k=0] + a+, Q = [n=1][k=0] + a-, A = a, and u_i = [i=1] + s-_i, for n >= 2

       Q[n,k] = sum_i s_i P[n-i,k+i] + u_i A[n-i,k-i]
       P[n,k] = sum_i s_i Q[n-i,k]   + u_i A[n-i,k] - Q[n-i,k] A[i,k]
       A[n,k] = P[n,k] + Q[n,k],     b_n = s_n - A[n,0]

   on the diamond |k| < min(n, N - n + 1), which is symmetric in k. For n >= 2 these are equivalent
   to equations with u as the only fixed kernel (docs/method.md). With Z = A + 2P and X = A + 2Q,

       2Q[n,k] = sum_i u_i (Z[n-i,k+i] + Z[n-i,k-i]) - P[n-1,k+1] - P[n-1,k-1]
        P[n,k] = sum_i (u_i X[n-i,k] - Q[n-i,k] A[i,k]) - Q[n-1,k]

   By symmetry, the sum along k - i is the sum along k + i at -k. So there are two kinds of line:
   slanted ones across the whole diamond, and columns k >= 0. Band by band, each line adds its
   finished rows to later ones (split.h), and then direct sums finish the band (leaf.h). */

/* The single point has P = Q = A = 1 - t. Row 2 takes Q[1,0] as Z - 3P, which misses it. */
static void place_first_entry(const sheet *s, uint64_t point) {
    word *x = line_row(s, s->columns, 0, 1);
    for (int k = 0; k < MIN(LEAF, column_bundles(s->last) * MAX_LANES); k += LANES) {
        const bundle *b = s->columns + k / MAX_LANES;
        if (b->rows.q_end > 0)
            memset(line_row(s, s->columns, k, 0) + to_q(b), 0, 2 * LANES * WORD_BYTES);
    }
    band_p(s, 1)[0] = x[to_q(s->columns)] = word_of(&s->m, point);
    band_z(s, 1)[0] = x[0] = word_of(&s->m, mod_mul(&s->m, 3, point));
    x[LANES] = word_of(&s->m, mod_sub(&s->m, 0, point));
}

INLINE void copy_seam(const sheet *s, int first_row, int seam, word *copy, int restore) {
    if (*s->stop) return; /* or a stopped pass would fault in the pages of every later band */
    for (int k = seam - LEAF; k < seam + LEAF; k += LANES, copy += LEAF * LANES) {
        word *sums = line_row(s, s->columns, k, first_row);
        memcpy(restore ? sums : copy, restore ? copy : sums, LEAF * LANES * WORD_BYTES);
    }
}

static void finish_band(const sheet *s, int first_row, lanes *scratch) {
    const stretch mine = stretch_of_thread(s, first_row);
    if (mine.has_seam) copy_seam(s, first_row, mine.first, (word *)scratch, 0);
#pragma omp barrier
    if (mine.first < mine.end) finish_stretch(s, first_row, mine.first, mine.end);
#pragma omp barrier
    if (mine.has_seam) {
        copy_seam(s, first_row, mine.first, (word *)scratch, 1);
        finish_stretch(s, first_row, mine.first - LEAF, mine.first + LEAF);
    }
#pragma omp barrier
}

NOINLINE void run_thread(sheet *s, const sepder_job *job, char *all_scratch) {
    lanes *scratch = scratch_of_thread(all_scratch, scratch_bytes(s->last));
    int log_block;
#pragma omp for schedule(dynamic)
    for (log_block = s->log_block; log_block >= LOG_MIN_BLOCK; log_block--)
        if (s->last >= LEAF) prepare_windows(s, log_block, scratch);
    for (int middle = 0; middle <= s->last; middle += LEAF) {
        share_columns(s, advance_columns, middle, scratch);
        share_slanted(s, middle, scratch);
#pragma omp barrier
        if (middle == 0) {
#pragma omp single
            place_first_entry(s, mod_sub(&s->m, 1, job->weight));
        }
        finish_band(s, middle, scratch);
        if (omp_get_thread_num() == 0) *job->row = MIN(middle + LEAF, s->last);
    }
}

static void lay_out_sheet(sheet *s, const layout *at, char *base) {
    const int last = s->last, reach = band_reach(last);
    s->table = (word *)(base + at->table), s->has_product = s->x_holds_q = 1;
    s->slanted = (bundle *)(base + at->bundles), s->columns = s->slanted + slanted_bundles(last);
    const size_t slanted = lay_out_bundles(SEPDER_SLANTED, last, 0, s->slanted);
    lay_out_bundles(SEPDER_QUADRATIC, last, slanted, s->columns);
    s->band = (word *)(base + at->band), s->stride = band_stride(last);
    s->source = s->partner = LEAF, s->sums = 3 * reach + 2 * LEAF;
    memset(s->band, 0, (size_t)((LEAF + 1) * s->stride) * WORD_BYTES);
    place_kernel(s, base + at->kernel), place_kept(s, base + at->kept);
}

static void separable_pass(const sepder_job *job) {
    const layout at = layout_of(job->n, job->threads);
    char *base = first_line(job->workspace);
    sheet s;
    start_sheet(&s, job, base + at.roots);
    lay_out_sheet(&s, &at, base);
    little_schroder(&s.m, s.last, s.u);
    for (int i = 0; i <= s.last; i++) s.u_words[i] = word_of(&s.m, s.u[i]);
    prepare_lags(&s);
    if (job->threads == 1) { /* under OMP_PROC_BIND, even a team of one moves to the first CPU */
        run_thread(&s, job, base + at.scratch);
    } else {
#pragma omp parallel num_threads(job->threads)
        IN_DEFAULT_STATE(run_thread(&s, job, base + at.scratch));
    }
    if (*job->stop) return;
    job->residues[0] = 1, job->residues[1] = job->weight;
    for (int n = 2; n <= job->n; n++) { /* 2u - A = 2(u + Q) - X */
        const word *x = line_row(&s, s.columns, 0, n);
        const uint64_t sum = mod_add(&s.m, s.u[n], residue_of(&s.m, x[to_q(s.columns)]));
        job->residues[n] = mod_sub(&s.m, mod_add(&s.m, sum, sum), residue_of(&s.m, *x));
    }
    *job->row = job->n;
}
