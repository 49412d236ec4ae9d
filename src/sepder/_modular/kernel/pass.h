/* One pass: the paper's occupied counts modulo a prime, by relaxed convolution over the rows.

   With P = [n=1][k=0] + a+, Q = [n=1][k=0] + a-, A = a, and u_i = [i=1] + s-_i, for n >= 2

       Q[n,k] = sum_i s_i P[n-i,k+i] + u_i A[n-i,k-i]
       P[n,k] = sum_i s_i Q[n-i,k]   + u_i A[n-i,k] - Q[n-i,k] A[i,k]
       A[n,k] = P[n,k] + Q[n,k],     b_n = s_n - A[n,0]

   on the half-diamond 0 <= k < min(n, N - n + 1). Since s_i = 2u_i for i >= 2, u is the only fixed
   kernel. When the rows before m are final, and H is the largest power of two in m, the last H
   of them are added to the next H.

   A path includes this file after its lane arithmetic, with PASS_NAME defined. */
#include "state.h"

#include "leaf.h"
#include "transform.h"

#include "lines.h"

#include "columns.h"

#include "split.h"

static void lay_out_rows(pass *s, word *table) {
    for (int n = 0; n <= s->last; n++) {
        const int band = n - n % LEAF;
        s->a[n] = table + LEAF;
        s->p[n] = s->a[n] + band_width(s->last, band) + MAX_LANES;
        table += band_stride(s->last, band);
    }
}

static void prepare_constants(pass *s) {
    const modulus *m = &s->m;
    const int block = 1 << s->log_block;
    little_schroder(m, s->last, s->u);
    for (int i = 0; i <= s->last; i++) s->u_words[i] = word_of(m, s->u[i]);
    for (int i = 0; i < MIN(LEAF, s->last + 1); i++) s->lags[i] = constant_of(m, s->u[i]);
    s->minus_unit = constant_of(m, m->p - product_unit(m));
    s->reversal[0] = 0;
    for (int t = 1; t < 2 * block; t++) s->reversal[t] = s->reversal[t / 2] / 2 + t % 2 * block;
    const uint64_t root = root_of_unity(m, 2 * block);
    uint64_t power = 1;
    for (int e = 0; e < block; e++, power = mod_mul(m, power, root))
        s->twiddles[s->reversal[e] / 2] = constant_of(m, power);
}

/* Transforms the windows for one block size, LANES at a time. */
static void prepare_windows(pass *s, int log_block, lanes *x) {
    const modulus *m = &s->m;
    const field f = s->f;
    const int block = 1 << log_block, count = window_count(s->last, log_block);
    const uint64_t scale = mod_pow(m, (m->p + 1) / 2, (uint64_t)log_block + 1);
    const constant scaling = constant_of(m, scale);
    s->scales[log_block] = constant_of(m, mod_mul(m, scale, product_unit(m)));
    for (int w = 0; w < count; w += LANES) {
        word words[LANES];
        for (int z = 0; z < 2 * block; z++) {
            for (int j = 0, lag = w * block + z; j < LANES; j++, lag += block)
                words[j] = lag <= s->last ? s->u_words[lag] : 0;
            x[z] = lift(f, load(words));
        }
        for (int z = 0; z < block; z++) {
            x[z] = addmul(f, f.bias, x[z], scaling);
            butterfly(f, x + z, x + z + block, scaling);
        }
        transform_halves(s, log_block, x);
        for (int z = 0; z < 2 * block; z++) {
            store(words, reduce(f, x[z]));
            for (int j = 0; j < MIN(LANES, count - w); j++)
                s->windows[log_block][(size_t)(w + j) * 2 * block + z] =
                    constant_of(m, residue_of(m, words[j]));
        }
    }
}

static void clear_rows(const pass *s, int first, int end) {
    int n;
#pragma omp for schedule(dynamic, 8)
    for (n = first; n < end; n++)
        if (!*s->stop)
            memset(s->a[n] - LEAF, 0, (size_t)band_stride(s->last, n - n % LEAF) * WORD_BYTES);
}

/* Threads take stretches of d, then the wedges between them. A wedge is 2 LEAF wide and looks
   back as far again; the first stretch also holds every entry that is reflected. */
static void finish_band(const pass *s, int first_row, int threads) {
    const int width = MIN(2 * (first_row + LEAF), s->last + 1) - first_row;
    const int step = MAX((width / threads + TILE) / TILE * TILE, 3 * LEAF);
    const int stretches = (width + step - 1) / step;
    int j;
#pragma omp for schedule(static)
    for (j = 0; j < stretches; j++)
        finish_region(s, first_row, first_row + j * step, j ? 2 : 0, first_row + (j + 1) * step, 0);
#pragma omp for schedule(static)
    for (j = 1; j < stretches; j++)
        finish_region(s, first_row, first_row + j * step, 0, first_row + j * step, 2);
}

#define CHUNK 128

static void add_split(const pass *s, split rows, int threads, lanes *scratch) {
    const int width = row_width(s->last, rows.middle);
    const int before = (rows.end - rows.middle + MAX_LANES - 1) / MAX_LANES * MAX_LANES;
    if (threads == 1) { /* all three directions visit a chunk while it is in the cache */
        for (int k = -before; k < width; k += CHUNK) {
            add_diagonals(s, rows, k, MIN(k + CHUNK, width), scratch);
            add_columns(s, rows, k, MIN(k + CHUNK, width), scratch);
            add_antidiagonals(s, rows, k, MIN(k + CHUNK, width), scratch);
        }
        return;
    }
    /* Both slanted directions add to Q, so a barrier must part them. */
    const int chunk = MIN(width / (8 * threads * MAX_LANES) + 1, CHUNK / MAX_LANES) * MAX_LANES;
    int k;
#pragma omp for schedule(dynamic)
    for (k = 0; k < width; k += chunk) {
        add_columns(s, rows, k, MIN(k + chunk, width), scratch);
        add_antidiagonals(s, rows, k, MIN(k + chunk, width), scratch);
    }
#pragma omp for schedule(dynamic)
    for (k = -before; k < width; k += chunk)
        add_diagonals(s, rows, k, MIN(k + chunk, width), scratch);
}

NOINLINE void run_thread(pass *s, const sepder_job *job, char *all_scratch, size_t scratch_bytes) {
    const int threads = omp_get_num_threads();
    lanes *scratch = (lanes *)(all_scratch + (size_t)omp_get_thread_num() * scratch_bytes);
    int log_block;
#pragma omp for schedule(dynamic)
    for (log_block = s->log_block; log_block >= LOG_MIN_BLOCK; log_block--)
        if (s->last >= LEAF) prepare_windows(s, log_block, scratch);
    clear_rows(s, 0, MIN(LEAF, s->last + 1));
#pragma omp single
    s->a[1][0] = s->p[1][0] = word_of(&s->m, 1);
    finish_band(s, 0, threads);
    for (int middle = LEAF; middle <= s->last; middle += LEAF) {
        const int height = middle & -middle;
        const split rows = {middle - height, middle, MIN(middle + height, s->last + 1)};
        if (rows.first == 0) clear_rows(s, middle, rows.end);
        add_split(s, rows, threads, scratch);
        finish_band(s, middle, threads);
        if (omp_get_thread_num() == 0) *job->row = MIN(middle + LEAF, s->last);
    }
}

void PASS_NAME(const sepder_job *job) {
    const layout at = layout_of(job->n, job->threads);
    char *base = (char *)job->workspace + (0 - (uintptr_t)job->workspace) % LINE_BYTES;
    pass s;
    s.last = job->n, s.stop = job->stop, s.log_block = log_largest_block(job->n);
    s.m = modulus_of(job->prime), s.f = field_of(&s.m);
    s.a = (word **)(base + at.row_pointers), s.p = s.a + job->n + 1;
    s.u = (uint64_t *)(base + at.u), s.u_words = (word *)(base + at.u_words);
    s.reversal = (int *)(base + at.reversal), s.twiddles = (constant *)(base + at.twiddles);
    for (int log = LOG_MIN_BLOCK; log <= s.log_block; log++)
        s.windows[log] = (constant *)(base + at.windows[log]);
    for (int log = LOG_LEAF; log <= log_largest_kept(job->n); log++)
        s.kept[log] = (lanes *)(base + at.kept[log]);
    lay_out_rows(&s, (word *)(base + at.table));
    prepare_constants(&s);
    if (job->threads == 1) { /* under OMP_PROC_BIND, even a team of one moves to the first CPU */
        run_thread(&s, job, base + at.scratch, at.scratch_per_thread);
    } else {
#pragma omp parallel num_threads(job->threads)
        run_thread(&s, job, base + at.scratch, at.scratch_per_thread);
    }
    if (*job->stop) return;
    job->residues[0] = 1, job->residues[1] = 0;
    for (int n = 2; n <= job->n; n++)
        job->residues[n] =
            mod_sub(&s.m, mod_add(&s.m, s.u[n], s.u[n]), residue_of(&s.m, s.a[n][0]));
    *job->row = job->n;
}
