/* What the threads of a pass share. */
typedef struct {
    int last; /* N */
    modulus m;
    field f;
    /* Small values. A finished row of a slanted line holds Z, and one of a column holds X. An
       unfinished row holds the partial sum of that line's convolution. */
    word *table;
    bundle *slanted, *columns;
    word *band;
    ptrdiff_t stride; /* between the band's rows */
    int reach;
    uint64_t *u;
    word *u_words;
    constant lags[LEAF];
    constant half;
    constant minus_unit; /* turns a sum of addproducts into minus the true sum */
    int log_block;       /* of the largest block */
    constant *twiddles;
    constant *inverse_twiddles; /* entry n + j is the root of unity of order 2n, to the power -j */
                                /* For blocks of B rows: the transforms of the windows of u / 2B */
    constant *windows[LOG_MAX_BLOCK + 1];
    /* product_unit / 2B, which stands in for that division where the window is not constant */
    constant scales[LOG_MAX_BLOCK + 1];
    /* For splits of B rows and each group of columns k < 2B: window 0 of u - Q and of 4Q - X */
    lanes *kept[LOG_MAX_BLOCK + 1];
    volatile int *stop;
} pass;

INLINE constant *window_of_u(const pass *s, int log_block, int w) {
    return s->windows[log_block] + ((size_t)w << (log_block + 1));
}

INLINE lanes lift(field f, lanes small) { return add(small, f.bias); }
INLINE lanes lower(field f, lanes lifted) { return sub(lifted, f.bias); }
INLINE lanes recentre(field f, lanes lifted) { return lift(f, reduce(f, lifted)); }
INLINE lanes add_thrice(lanes x, lanes y) { return add_twice(add(x, y), y); }

/* Row n of the group of LANES lines from `line` on. A bundle stores its groups one after
   another. */
INLINE word *line_row(const pass *s, const bundle *bundles, int line, int n) {
    const bundle *b = bundles + (unsigned)line / MAX_LANES;
    const size_t group = (size_t)((unsigned)line % MAX_LANES * (unsigned)b->stored);
    return s->table + b->offset + group + (size_t)place_of(b->rows, n) * LANES;
}

/* Row n of the band. The last row is still needed in the next band, and so has two places. */
INLINE word *band_row(const pass *s, int n) {
    const unsigned place = (unsigned)n % LEAF + ((unsigned)(n + 1) % (2 * LEAF) == 0);
    return s->band + place * s->stride;
}

/* Z and P for k >= -LEAF, and the slanted lines' partial sums for k of either sign. */
INLINE word *band_z(const pass *s, int n) { return band_row(s, n) + LEAF; }
INLINE word *band_p(const pass *s, int n) { return band_z(s, n) + s->reach + LEAF; }
INLINE word *band_sums(const pass *s, int n) { return band_p(s, n) + 2 * s->reach; }
