/* One pass: the paper's occupied counts modulo a prime, by relaxed convolution over the rows.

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
   finished rows to later ones (split.h), and then direct sums finish the band (leaf.h).

   A path includes this file after its lane arithmetic, with PASS_NAME defined. */
#include "convolution/sheet.h"

#include "separable/leaf.h"
#include "convolution/prefetch.h"
#include "convolution/transform.h"

#include "convolution/convolution.h"

#include "convolution/constants.h"
#include "convolution/lines.h"

#include "convolution/columns.h"

#include "convolution/split.h"

static void lay_out_bundles(pass *s) {
    const int slanted = slanted_bundles(s->last);
    size_t offset = 0;
    for (int j = 0; j < slanted + column_bundles(s->last); j++) {
        bundle *b = s->slanted + j;
        b->rows = j < slanted ? slanted_span(s->last, j) : column_span(s->last, j - slanted);
        b->stored = stored_rows(b->rows), b->offset = offset;
        b->to_q = places_below(b->rows, b->rows.end) * LANES;
        offset += (size_t)b->stored * MAX_LANES;
    }
    s->columns = s->slanted + slanted;
}

/* The single point has P = Q = A = 1. Row 2 takes Q[1,0] as Z - 3P, which misses it. */
static void place_first_entry(const pass *s) {
    word *x = line_row(s, s->columns, 0, 1);
    for (int k = 0; k < MIN(LEAF, column_bundles(s->last) * MAX_LANES); k += LANES) {
        const bundle *b = s->columns + k / MAX_LANES;
        if (b->rows.q_end > 0)
            memset(line_row(s, s->columns, k, 0) + b->to_q, 0, 2 * LANES * WORD_BYTES);
    }
    band_p(s, 1)[0] = x[s->columns->to_q] = word_of(&s->m, 1);
    band_z(s, 1)[0] = x[0] = word_of(&s->m, 3);
    x[LANES] = word_of(&s->m, s->m.p - 1);
}

/* The columns that meet a band are those below this k. */
static int band_width(const pass *s, int first_row) {
    return MIN(round_up(MIN(first_row + LEAF, s->last - first_row + 1), MAX_LANES),
               column_bundles(s->last) * MAX_LANES);
}

INLINE void copy_seam(const pass *s, int first_row, int seam, word *copy, int restore) {
    if (*s->stop) return; /* or a stopped pass would fault in the pages of every later band */
    for (int k = seam - LEAF; k < seam + LEAF; k += LANES, copy += LEAF * LANES) {
        word *sums = line_row(s, s->columns, k, first_row);
        memcpy(restore ? sums : copy, restore ? copy : sums, LEAF * LANES * WORD_BYTES);
    }
}

/* Each thread takes a stretch of k. Then it does the entries around its left end again, from a copy
   of their partial sums, now that their neighbours are final. */
static void finish_band(const pass *s, int first_row, int threads, lanes *scratch) {
    const int width = band_width(s, first_row);
    const int step = MAX(round_up((width + threads - 1) / threads, MAX_LANES), 4 * LEAF);
    const int seam = omp_get_thread_num() * step, has_seam = seam && seam + LEAF <= width;
    const int end = seam + step + LEAF <= width ? seam + step : width;
    if (has_seam) copy_seam(s, first_row, seam, (word *)scratch, 0);
#pragma omp barrier
    if (!seam || has_seam) finish_stretch(s, first_row, seam, end);
#pragma omp barrier
    if (has_seam) {
        copy_seam(s, first_row, seam, (word *)scratch, 1);
        finish_stretch(s, first_row, seam - LEAF, seam + LEAF);
    }
#pragma omp barrier
}

/* Takes every line that meets the band from `middle` on to that band. */
static void add_split(const pass *s, int middle, int threads, lanes *scratch) {
    const int d_first = MAX(2 * middle - s->last, 0) / MAX_LANES * MAX_LANES;
    const int d_end = MIN(2 * (middle + LEAF), slanted_bundles(s->last) * MAX_LANES);
    const int width = band_width(s, middle);
    const int chunk = MIN(width / (8 * threads * LANES) + 1, 16);
    int line;
#pragma omp for schedule(dynamic, chunk) nowait
    for (line = 0; line < width; line += LANES)
        if (!*s->stop) advance_columns(s, line, middle, scratch);
#pragma omp for schedule(dynamic, chunk)
    for (line = d_first; line < d_end; line += LANES)
        if (!*s->stop) advance_slanted(s, line, middle, scratch);
}

NOINLINE void run_thread(pass *s, const sepder_job *job, char *all_scratch, size_t scratch_bytes) {
    const int threads = omp_get_num_threads();
    lanes *scratch = (lanes *)(all_scratch + (size_t)omp_get_thread_num() * scratch_bytes);
    int log_block;
#pragma omp for schedule(dynamic)
    for (log_block = s->log_block; log_block >= LOG_MIN_BLOCK; log_block--)
        if (s->last >= LEAF) prepare_windows(s, log_block, scratch);
    for (int middle = 0; middle <= s->last; middle += LEAF) {
        add_split(s, middle, threads, scratch);
        if (middle == 0) {
#pragma omp single
            place_first_entry(s);
        }
        finish_band(s, middle, threads, scratch);
        if (omp_get_thread_num() == 0) *job->row = MIN(middle + LEAF, s->last);
    }
}

void PASS_NAME(const sepder_job *job) {
    const layout at = layout_of(job->n, job->threads);
    char *base = (char *)job->workspace + (0 - (uintptr_t)job->workspace) % LINE_BYTES;
    pass s;
    s.last = job->n, s.stop = job->stop, s.log_block = log_largest_block(job->n);
    s.m = modulus_of(job->prime), s.f = field_of(&s.m);
    s.table = (word *)(base + at.table);
    s.slanted = (bundle *)(base + at.bundles);
    s.band = (word *)(base + at.band), s.stride = band_stride(job->n);
    s.reach = band_reach(job->n);
    s.u = (uint64_t *)(base + at.u), s.u_words = (word *)(base + at.u_words);
    s.twiddles = (constant *)(base + at.twiddles);
    s.inverse_twiddles = (constant *)(base + at.inverse_twiddles);
    for (int log = LOG_MIN_BLOCK; log <= s.log_block; log++)
        s.windows[log] = (constant *)(base + at.windows[log]);
    for (int log = LOG_LEAF; log <= log_largest_kept(job->n); log++)
        s.kept[log] = (lanes *)(base + at.kept[log]);
    memset(s.band, 0, (size_t)((LEAF + 1) * s.stride) * WORD_BYTES);
    lay_out_bundles(&s);
    prepare_constants(&s);
    if (job->threads == 1) { /* under OMP_PROC_BIND, even a team of one moves to the first CPU */
        run_thread(&s, job, base + at.scratch, at.scratch_per_thread);
    } else {
#pragma omp parallel num_threads(job->threads)
        IN_DEFAULT_STATE(run_thread(&s, job, base + at.scratch, at.scratch_per_thread));
    }
    if (*job->stop) return;
    job->residues[0] = 1, job->residues[1] = 0;
    for (int n = 2; n <= job->n; n++) { /* 2u - A = 2(u + Q) - X */
        const word *x = line_row(&s, s.columns, 0, n);
        const uint64_t sum = mod_add(&s.m, s.u[n], residue_of(&s.m, x[s.columns->to_q]));
        job->residues[n] = mod_sub(&s.m, mod_add(&s.m, sum, sum), residue_of(&s.m, *x));
    }
    *job->row = job->n;
}
