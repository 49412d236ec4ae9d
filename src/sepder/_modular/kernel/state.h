/* What the threads of a pass share. */
typedef struct {
    int last; /* N */
    modulus m;
    field f;
    /* Small values. An unfinished row keeps its partial sum for Q in a, and for P in p.
       A finished one has A[n,-k] = A[n,k] for k < LEAF. Entries with k >= n are 0. */
    word **a, **p;
    uint64_t *u;
    word *u_words;
    constant lags[LEAF];
    constant minus_unit; /* turns a sum of addproducts into minus the true sum */
    int log_block;       /* of the largest block */
    int *reversal;       /* bit reversal on twice the largest block */
    constant *twiddles;
    /* For blocks of B rows: the transforms of u[wB, (w+2)B) / 2B, for w = 0, 1, ... */
    constant *windows[LOG_MAX_BLOCK + 1];
    /* product_unit / 2B, which stands in for that division where the window is not constant */
    constant scales[LOG_MAX_BLOCK + 1];
    /* For splits of B rows and each group of columns k < 2B: window 0 of 2u - A and of u - Q */
    lanes *kept[LOG_MAX_BLOCK + 1];
    volatile int *stop;
} pass;

INLINE lanes lift(field f, lanes small) { return add(small, f.bias); }
INLINE lanes lower(field f, lanes lifted) { return sub(lifted, f.bias); }
INLINE lanes recentre(field f, lanes lifted) { return lift(f, reduce(f, lifted)); }

/* 2Q + A, lifted, with a drift of at most 5p. */
INLINE lanes column_input(field f, lanes a, lanes p) { return add_twice(lift(f, a), sub(a, p)); }
