/* Which lines meet a band of LEAF rows, and how a team shares them out. */

/* Entry (n, k) needs only earlier rows, and at lag i only k - i, k and k + i. So tiles that move
   left by one group in each row can be finished in order, inside the nearest cache. */
#define TILE 64

/* The columns that meet a band are those below this k. */
static int band_width(const sheet *s, int first_row) {
    return MIN(round_up(MIN(first_row + LEAF, s->last - first_row + 1), MAX_LANES),
               column_bundles(s->last) * MAX_LANES);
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

static void share_slanted(const sheet *s, int middle, lanes *scratch) {
    const int first = MAX(2 * middle - s->last, 0) / MAX_LANES * MAX_LANES;
    const int end = MIN(2 * (middle + LEAF), slanted_bundles(s->last) * MAX_LANES);
    share_lines(s, advance_slanted, first, end, middle, scratch);
}

/* Each thread finishes a stretch of k. If that starts at a seam, the thread then does the entries
   within LEAF of it again, now that their neighbours are final. */
typedef struct {
    int first, end, has_seam;
} stretch;

static stretch stretch_of_thread(const sheet *s, int first_row) {
    const int width = band_width(s, first_row), threads = omp_get_num_threads();
    const int step = MAX(round_up((width + threads - 1) / threads, MAX_LANES), 4 * LEAF);
    const int first = omp_get_thread_num() * step, has_seam = first && first + LEAF <= width;
    const int end = first + step + LEAF <= width ? first + step : width;
    return (stretch){first, first && !has_seam ? first : end, has_seam};
}

INLINE lanes *scratch_of_thread(char *all_scratch, size_t bytes) {
    return (lanes *)(all_scratch + (size_t)omp_get_thread_num() * bytes);
}
