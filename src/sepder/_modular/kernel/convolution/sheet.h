/* A sheet is a table's lines, slanted ones or columns, as they are convolved with one filter u.
   The separable pass has a single sheet with both kinds of line, and a system has many. */
typedef struct {
    int last; /* N */
    modulus m;
    field f;
    /* Small values. A finished row of a line holds the source's entry, and an
       unfinished row holds the partial sum of that line's convolution. */
    word *table;
    bundle *slanted, *columns;
    word *band;       /* a system also stores the band in hand by rows */
    ptrdiff_t stride; /* between the band's rows */
    /* Where a row of the band has k = 0 of the source, of its twin or Q, and of the partial sums */
    ptrdiff_t source, partner, sums;
    int has_product; /* whether the columns have a product of two unknowns */
    int x_holds_q;   /* whether the columns' product is Q (X - 2Q), as in the separable pass, or Q X
                      */
    int wrapped;     /* the columns below this k split from row 0 as in separable/wrap.h */
    uint64_t *u;
    word *u_words;
    constant lags[LEAF];
    constant minus_unit; /* turns a sum of addproducts into minus the true sum */
    int log_block;       /* of the largest block */
    constant *twiddles;
    /* With n a power of two and j < n, let w(n + j) be the root of unity of order 2n, to the power
       -j. Then entry 8 (gap + j) + m is w(m gap + j), for each power of two `gap` and j < gap. */
    constant *inverse_twiddles;
    /* For blocks of B rows: the transforms of the windows of u / 2B */
    constant *windows[LOG_MAX_BLOCK + 1];
    /* product_unit / 2B, which stands in for that division where the window is not constant */
    constant scales[LOG_MAX_BLOCK + 1];
    /* For splits of B rows and each group of the first columns: window 0 of both early factors */
    lanes *kept[LOG_MAX_BLOCK + 1];
    int kept_columns[LOG_MAX_BLOCK + 1];
    volatile int *stop;
} sheet;

INLINE constant *window_of_u(const sheet *s, int log_block, int w) {
    return s->windows[log_block] + ((size_t)w << (log_block + 1));
}

/* Such a column is barred from its first split that is at a power of two and ends a tier. */
INLINE int barred_columns(const sheet *s, int n) {
    return n < TIER ? 0 : MIN(s->wrapped, 1 << floor_log2(n));
}

INLINE int first_barred_row(const sheet *s, int k) {
    return k < s->wrapped ? MAX(2 << floor_log2(k), TIER) : s->last + 1;
}

INLINE lanes lift(field f, lanes small) { return add(small, f.bias); }
INLINE lanes lower(field f, lanes lifted) { return sub(lifted, f.bias); }
INLINE lanes recentre(field f, lanes lifted) { return lift(f, reduce(f, lifted)); }
INLINE lanes add_thrice(lanes x, lanes y) { return add_twice(add(x, y), y); }

INLINE ptrdiff_t to_q(const bundle *b) { return (ptrdiff_t)b->q_place * LANES; }

/* Row n of the group of LANES lines from `line` on. A bundle stores its groups one after
   another. */
INLINE word *line_row(const sheet *s, const bundle *bundles, int line, int n) {
    const bundle *b = bundles + (unsigned)line / MAX_LANES;
    const size_t group = (size_t)((unsigned)line % MAX_LANES * (unsigned)b->stored);
    return s->table + b->offset + group + (size_t)place_of(b->rows, n) * LANES;
}
