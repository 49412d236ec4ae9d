/* What a pass computes once for its prime: the roots of unity, and the windows of each u. */

static int reverse_bits(int x, int bits) {
    int result = 0;
    for (; bits; bits--, x /= 2) result = 2 * result + x % 2;
    return result;
}

/* Sets what all the sheets of a pass share, for blocks up to 2^log_roots. */
static void start_sheet(sheet *s, const sepder_job *job, int log_roots, char *roots) {
    memset(s, 0, sizeof *s);
    s->last = job->n, s->stop = job->stop, s->log_block = log_largest_block(job->n);
    s->m = modulus_of(job->prime), s->f = field_of(&s->m);
    const modulus *m = &s->m;
    const int block = 1 << log_roots;
    s->inverse_twiddles = (constant *)roots, s->twiddles = s->inverse_twiddles + 4 * block;
    s->minus_unit = constant_of(m, m->p - product_unit(m));
    const uint64_t root = root_of_unity(m, 2 * block);
    uint64_t power = 1;
    for (int e = 0; e < block; e++, power = mod_mul(m, power, root)) {
        s->twiddles[reverse_bits(e, log_roots)] = constant_of(m, power);
        /* This is w(half + i) for each shorter transform whose step divides i. */
        const constant inverse = constant_of(m, e ? m->p - power : 1);
        for (int half = block, i = e ? block - e : 0; half; half /= 2, i /= 2) {
            for (int gap = MIN(half, block / 4); gap && 4 * gap >= half; gap /= 2)
                s->inverse_twiddles[8 * (gap + (i & (gap - 1))) + (half + i) / gap] = inverse;
            if (i % 2) break;
        }
    }
    uint64_t scale = product_unit(m);
    for (int log = 0; log <= log_roots; log++)
        s->scales[log] = constant_of(m, scale = mod_mul(m, scale, (m->p + 1) / 2));
}

/* Gives a sheet its filter's storage, with all words 0. */
static void place_filter(sheet *s, char *storage) {
    const filter_layout at = filter_layout_of(s->last);
    s->u = (uint64_t *)(storage + at.u), s->u_words = (word *)(storage + at.u_words) + MAX_LANES;
    memset(storage + at.u_words, 0, ((size_t)s->last + 1 + 2 * MAX_LANES) * WORD_BYTES);
    for (int log = LOG_MIN_BLOCK; log <= s->log_block; log++)
        s->windows[log] = (constant *)(storage + at.windows[log]);
}

static void place_kept(sheet *s, char *storage) {
    for (int log = LOG_LEAF; log <= log_largest_kept(s->last); log++) {
        const size_t first = kept_words(s->last, log), end = kept_words(s->last, log + 1);
        s->kept[log] = (lanes *)(storage + first * WORD_BYTES);
        s->kept_columns[log] = (int)((end - first) >> (log + 2)) / MAX_LANES * MAX_LANES;
    }
}

static void prepare_lags(sheet *s) {
    for (int i = 0; i < LEAF; i++) s->lags[i] = constant_of(&s->m, i <= s->last ? s->u[i] : 0);
}

INLINE void forward_only(line_group *g, field f, int layers, int z) {
    lanes x[8];
    finish_forward(g, f, layers, 0, z, x);
    write_eight(x, buffer(g, 0) + z, 1);
}
DEFINE_PRODUCTS(finish_windows, forward_only)

/* The outer layers of the windows from w on, one to a lane. */
NOINLINE void open_windows(const line_group *g, int w, constant scale) {
    const sheet *s = g->s;
    const int gap = 1 << (g->log_block - 2);
    for (int j = 0; j < gap; j++) {
        word words[8][LANES];
        for (int i = 0; i < 8; i++)
            for (int lane = 0; lane < LANES; lane++) {
                const int lag = window_lag(g->log_block, w + lane, j, i);
                words[i][lane] = lag <= s->last ? s->u_words[lag] : 0;
            }
        lanes x[8];
        EACH (i, 8) x[i] = lift(s->f, load(words[i]));
        open_window(s, s->f, scale, x, buffer(g, 0) + j, (size_t)gap);
    }
}

/* Transforms the windows for one block size, LANES at a time. */
static void prepare_windows(sheet *s, int log_block, lanes *scratch) {
    const modulus *m = &s->m;
    const int count = window_count(s->last, log_block);
    const constant scale = constant_of(m, mod_pow(m, (m->p + 1) / 2, (uint64_t)log_block + 1));
    line_group g = {.s = s, .log_block = log_block, .scratch = scratch};
    for (int w = 0; w < count; w += LANES) {
        open_windows(&g, w, scale);
        convolve(&g, 1, finish_windows);
        for (int z = 0; z < 2 << log_block; z++) {
            word words[LANES];
            store(words, reduce(s->f, buffer(&g, 0)[z]));
            for (int lane = 0; lane < MIN(LANES, count - w); lane++)
                window_of_u(s, log_block, w + lane)[z] = constant_of(m, residue_of(m, words[lane]));
        }
    }
}
