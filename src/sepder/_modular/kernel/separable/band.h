/* The order in which a team finishes a band of LEAF rows.

   A piece is a range of k in one row, with the lines that meet it. A group of slanted lines goes to
   its next row only once all its entries are final, so pieces that lean by one group in each row
   can be done in order. Each thread does a stretch that narrows in that way towards its neighbours,
   tile by tile, and then the wedge that this leaves on its left. */

/* Whether a piece takes the groups of slanted lines that its left or right end cuts. */
enum { LEFT_CUT = 1, RIGHT_CUT = 2 };

INLINE int floor_group(int line) { return line & -LANES; }

/* Does k in [left, right) of row n, which may reach past the last column. */
NOINLINE void finish_piece(const separable_state *state, int n, int left, int right, int cuts) {
    const sheet *s = &state->s;
    const int first_row = n & -LEAF, k_end = MIN(right, band_width(s, first_row));
    const int first = first_slanted(s, first_row), end = end_of_slanted(s, first_row);
    const int inner = cuts & LEFT_CUT ? 0 : LANES - 1, outer = cuts & RIGHT_CUT ? LANES - 1 : 0;
    const word *z = state->z[n & 1];
    for (int k = left; k < k_end; k += TILE) finish_entries(state, n, k, MIN(k + TILE, k_end));
    step_lines(s, &state->columns, n, left, k_end, state->x, 0);
    step_lines(s, &state->slanted, n, MAX(floor_group(n + left + inner), first),
               MIN(floor_group(n + right + outer), end), z - n, 0);
    step_lines(s, &state->slanted, n, MAX(floor_group(n - right + LANES - outer), first),
               MIN(floor_group(left ? n - left + LANES - inner : n), end), z + n, 1);
}

/* Opens the lines that meet the band's first row at k in [left, right), or at -k - 1. */
static void open_piece(const separable_state *state, int n, int left, int right, lanes *scratch) {
    const sheet *s = &state->s;
    for (int k = left; k < MIN(right, band_width(s, n)); k += LANES)
        open_columns(state, k, n, scratch);
    for (int d = n + left; d < MIN(n + right, end_of_slanted(s, n)); d += LANES)
        open_slanted(state, d, n, scratch);
    for (int d = n - left - LANES; d >= MAX(n - right, first_slanted(s, n)); d -= LANES)
        open_slanted(state, d, n, scratch);
}

/* Entry k_first needs a line that the thread on the left opens, so the wedge has its group. */
static void finish_stretch(const separable_state *state, int first_row, int k_first, int k_end,
                           lanes *scratch) {
    for (int tile = k_first; tile < k_end && !*state->s.stop; tile += TILE) {
        const int tile_end = MIN(tile + TILE, k_end);
        open_piece(state, first_row, tile, tile_end, scratch);
        for (int r = 0; r < LEAF; r++) {
            const int wedge_end = k_first ? k_first + (r + 1) * LANES : 0;
            const int left = MAX(tile - r * LANES, wedge_end), right = tile_end - r * LANES;
            const int cuts = left > wedge_end || !k_first ? LEFT_CUT : 0;
            if (left < right) finish_piece(state, first_row + r, left, right, cuts);
        }
    }
}

static void finish_band(const separable_state *state, int first_row, lanes *scratch) {
    const int width = band_width(&state->s, first_row), threads = omp_get_num_threads();
    const int step = MAX(round_up((width + threads - 1) / threads, MAX_LANES), 2 * LEAF * LANES);
    const int first = omp_get_thread_num() * step, past_all = width + 3 * LEAF + LEAF * LANES;
    if (first < width)
        finish_stretch(state, first_row, first, first + step < width ? first + step : past_all,
                       scratch);
#pragma omp barrier
    for (int r = 0; r < LEAF && first && first < width && !*state->s.stop; r++)
        finish_piece(state, first_row + r, first - r * LANES, first + (r + 1) * LANES,
                     LEFT_CUT | RIGHT_CUT);
#pragma omp barrier
}
