/* Which lines meet a band of LEAF rows, and how a team shares them out. */

/* Entry (n, k) needs only earlier rows, and at lag i only k - i, k and k + i. So tiles that move
   left by one group in each row can be finished in order, inside the nearest caches. */
#define TILE 64

/* The columns that meet a band are those below this k. */
static int band_width(const sheet *s, int first_row) {
    return MIN(round_up(MIN(first_row + LEAF, s->last - first_row + 1), MAX_LANES),
               column_bundles(s->last) * MAX_LANES);
}

/* The slanted lines that meet a band lie between these. */
INLINE int first_slanted(const sheet *s, int first_row) {
    return MAX(2 * first_row - s->last, 0) / MAX_LANES * MAX_LANES;
}

INLINE int end_of_slanted(const sheet *s, int first_row) {
    return MIN(2 * (first_row + LEAF), slanted_bundles(s->last) * MAX_LANES);
}

typedef void advance_function(const sheet *s, int line, int middle, lanes *scratch);

/* Advances lines [first, end). The whole team calls this, and none waits for the others. */
INLINE void share_lines(const sheet *s, advance_function *advance, int first, int end, int middle,
                        lanes *scratch) {
    const int chunk = MIN(band_width(s, middle) / (8 * omp_get_num_threads() * LANES) + 1, 16);
    int line;
    (void)chunk; /* without OpenMP */
#pragma omp for schedule(dynamic, chunk) nowait
    for (line = first; line < end; line += LANES)
        if (!*s->stop) advance(s, line, middle, scratch);
}

static void share_columns(const sheet *s, advance_function *advance, int middle, lanes *scratch) {
    share_lines(s, advance, 0, band_width(s, middle), middle, scratch);
}

static void share_slanted(const sheet *s, advance_function *advance, int middle, lanes *scratch) {
    share_lines(s, advance, first_slanted(s, middle), end_of_slanted(s, middle), middle, scratch);
}

INLINE lanes *scratch_of_thread(char *all_scratch, size_t bytes) {
    return (lanes *)(all_scratch + (size_t)omp_get_thread_num() * bytes);
}
