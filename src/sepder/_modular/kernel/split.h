/* Adds the effect of finished rows [first, middle) to rows [middle, end), line by line. Each group
   of lines picks the block size that suits its own length inside the half-diamond. */

typedef struct {
    int first, middle, end;
} split;

enum { LINEAR, OPENING, LATER }; /* which function convolves a group */

INLINE void set_blocks(line_group *g, int log_block) {
    g->log_block = log_block;
    g->inputs = ((g->middle - g->in_first - 1) >> log_block) + 1;
    g->first_output = (g->out_first - g->middle) >> log_block;
    g->end_output = ((g->out_end - g->middle - 1) >> log_block) + 1;
}

/* Operation counts, weighted by measurement, decide. */
INLINE void choose_blocks(const pass *s, line_group *g, int kind) {
    int64_t least = INT64_MAX;
    int best = s->log_block;
    for (int log = s->log_block; log >= LOG_MIN_BLOCK; log--) {
        if (log > LOG_MIN_BLOCK && 1 << log > (g->middle & -g->middle)) continue;
        set_blocks(g, log);
        const int inputs = g->inputs, outputs = g->end_output - g->first_output;
        if (log < s->log_block && inputs + g->end_output - 1 > MAX_WINDOWS) break;
        const int transforms = kind == LINEAR    ? inputs + outputs
                               : kind == OPENING ? 2 * inputs + outputs
                                                 : 4 * inputs + 3 * outputs - 2;
        const int products = inputs * outputs * (kind == LINEAR ? 12 : kind == OPENING ? 30 : 44);
        const int64_t cost = (int64_t)(transforms * (5 * log + 8) + products) << log;
        if (cost < least) least = cost, best = log;
    }
    set_blocks(g, best);
}

/* The groups whose lane 0 meets row `middle` at k in [k_first, k_end). A group is followed while
   any lane is inside the half-diamond; what the other lanes write never reaches an entry inside. */
INLINE void add_lines(const pass *s, int slope, split rows, int k_first, int k_end,
                      lanes *scratch) {
    for (int k = slope == DIAGONAL ? k_first : MAX(k_first, 0); k < k_end && !*s->stop;
         k += LANES) {
        const int origin = k - slope * rows.middle;
        line_group g = {origin, rows.middle, 0, rows.middle, 0, 0, 0, 0, 0};
        if (slope == ANTIDIAGONAL) {
            g.in_first = origin / 2 + 1, g.out_end = origin + LANES;
        } else if (slope == COLUMN) {
            g.in_first = k + 1, g.out_end = s->last - k + 1;
        } else { /* the inputs go on through k < 0, by reflection */
            g.in_first = MAX(1 - origin - LANES, 0) / 2 + 1, g.out_end = (s->last - origin) / 2 + 1;
            g.out_first = MAX(rows.middle, 1 - origin - LANES);
        }
        g.in_first = MAX(g.in_first, rows.first), g.out_end = MIN(g.out_end, rows.end);
        if (g.in_first >= rows.middle || g.out_first >= g.out_end) continue;
        if (slope != COLUMN || g.out_end - 1 - g.in_first <= k) {
            choose_blocks(s, &g, LINEAR);
            convolve_linear(s, slope, &g, scratch);
        } else if (rows.first == 0) {
            choose_blocks(s, &g, OPENING);
            convolve_opening(s, &g, scratch);
        } else {
            const int log_height = floor_log2(rows.middle - rows.first);
            const int keeps = log_height <= log_largest_kept(s->last);
            keeps ? set_blocks(&g, log_height) : choose_blocks(s, &g, LATER);
            convolve_later(s, &g, keeps, scratch);
        }
    }
}

NOINLINE void add_antidiagonals(const pass *s, split rows, int k_first, int k_end, lanes *scratch) {
    add_lines(s, ANTIDIAGONAL, rows, k_first, k_end, scratch);
}

NOINLINE void add_columns(const pass *s, split rows, int k_first, int k_end, lanes *scratch) {
    add_lines(s, COLUMN, rows, k_first, k_end, scratch);
}

NOINLINE void add_diagonals(const pass *s, split rows, int k_first, int k_end, lanes *scratch) {
    add_lines(s, DIAGONAL, rows, k_first, k_end, scratch);
}
