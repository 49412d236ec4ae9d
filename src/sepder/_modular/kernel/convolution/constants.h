/* What a pass computes once for its prime: u, the roots of unity and the windows of u. */

static int reverse_bits(int x, int bits) {
    int result = 0;
    for (; bits; bits--, x /= 2) result = 2 * result + x % 2;
    return result;
}

static void prepare_constants(pass *s) {
    const modulus *m = &s->m;
    const int block = 1 << s->log_block;
    little_schroder(m, s->last, s->u);
    for (int i = 0; i <= s->last; i++) s->u_words[i] = word_of(m, s->u[i]);
    for (int i = 0; i < MIN(LEAF, s->last + 1); i++) s->lags[i] = constant_of(m, s->u[i]);
    s->half = constant_of(m, (m->p + 1) / 2);
    s->minus_unit = constant_of(m, m->p - product_unit(m));
    const uint64_t root = root_of_unity(m, 2 * block);
    constant *inverses = s->inverse_twiddles;
    uint64_t power = 1;
    for (int e = 0; e < block; e++, power = mod_mul(m, power, root)) {
        s->twiddles[reverse_bits(e, s->log_block)] = constant_of(m, power);
        inverses[e ? 2 * block - e : block] = constant_of(m, e ? m->p - power : 1);
    }
    for (int i = block - 1; i > 0; i--) inverses[i] = inverses[2 * i];
}

INLINE void forward_only(line_group *g, field f, int layers, int z) {
    lanes x[8];
    finish_forward(g, f, layers, 0, z, x);
    write_eight(x, buffer(g, 0) + z, 1);
}
DEFINE_PRODUCTS(finish_windows, forward_only)

/* Transforms the windows for one block size, LANES at a time. */
static void prepare_windows(pass *s, int log_block, lanes *scratch) {
    const modulus *m = &s->m;
    const field f = s->f;
    const int gap = 1 << (log_block - 2), count = window_count(s->last, log_block);
    const uint64_t scale = mod_pow(m, (m->p + 1) / 2, (uint64_t)log_block + 1);
    const constant scaling = constant_of(m, scale);
    line_group g = {.s = s, .log_block = log_block, .scratch = scratch};
    s->scales[log_block] = constant_of(m, mod_mul(m, scale, product_unit(m)));
    for (int w = 0; w < count; w += LANES) {
        word words[LANES];
        for (int j = 0; j < gap; j++) {
            lanes x[8];
            for (int i = 0; i < 8; i++) {
                for (int lane = 0; lane < LANES; lane++) {
                    const int lag = window_lag(log_block, w + lane, j, i);
                    words[lane] = lag <= s->last ? s->u_words[lag] : 0;
                }
                x[i] = lift(f, load(words));
            }
            open_window(s, f, scaling, x, buffer(&g, 0) + j, (size_t)gap);
        }
        convolve(&g, 1, finish_windows);
        for (int z = 0; z < 8 * gap; z++) {
            store(words, reduce(f, buffer(&g, 0)[z]));
            for (int lane = 0; lane < MIN(LANES, count - w); lane++)
                window_of_u(s, log_block, w + lane)[z] = constant_of(m, residue_of(m, words[lane]));
        }
    }
}
