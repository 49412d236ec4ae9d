/* Adds the effect of finished rows to later ones, line by line. Each group of lines picks the
   splits and the block sizes that suit its own length inside the diamond. */

enum { LINEAR, OPENING, LATER }; /* which function convolves a group */

INLINE void set_blocks(line_group *g, int log_block) {
    g->log_block = log_block;
    g->inputs = ((g->middle - g->in_first - 1) >> log_block) + 1;
    g->outputs = ((g->out_end - g->middle - 1) >> log_block) + 1;
}

INLINE int is_power_of_two(int x) { return !(x & (x - 1)); }

/* Operation counts, weighted by measurement, decide. An opening's blocks must start at row 0. */
INLINE void choose_blocks(const sheet *s, line_group *g, int kind) {
    const int height = g->middle - g->in_first;
    if (kind == LINEAR && g->out_end - g->middle == height && is_power_of_two(height) &&
        height <= 1 << s->log_block) {
        set_blocks(g, floor_log2(height));
        return;
    }
    int64_t least = INT64_MAX;
    int best = s->log_block;
    for (int log = s->log_block; log >= LOG_MIN_BLOCK; log--) {
        if (kind == OPENING && 1 << log > g->middle) continue;
        set_blocks(g, log);
        const int inputs = g->inputs, outputs = g->outputs;
        if (log < s->log_block && inputs + outputs - 1 > MAX_WINDOWS) break;
        const int transforms = kind == LINEAR    ? inputs + outputs
                               : kind == OPENING ? 2 * inputs + outputs
                                                 : 4 * inputs + 3 * outputs - 2;
        const int products = inputs * outputs * (kind == LINEAR ? 12 : kind == OPENING ? 30 : 44);
        const int64_t cost = (int64_t)(transforms * (5 * log + 8) + products) << log;
        if (cost < least) least = cost, best = log;
    }
    set_blocks(g, best);
}

typedef struct {
    int first, end;
} split;

/* The rows, in whole tiers, that are parted at a `middle` strictly inside the span. After the turn,
   each split takes a power of two off the side nearer the origin: from a third to two thirds of the
   rows, or from row 0 at least half, so that the rest has only final rows for lags. */
INLINE split split_at(span rows, int middle) {
    split part = {MIN(rows.origin, rows.start) / TIER * TIER, round_up(rows.end, TIER)};
    for (int cut = round_up(rows.turn, TIER); cut != middle;) {
        part = middle < cut ? (split){part.first, cut} : (split){cut, part.end};
        const int size = part.end - part.first;
        if (is_power_of_two(size)) {
            const int height = (middle - part.first) & (part.first - middle);
            return (split){middle - height, middle + height};
        }
        const int step = 1 << floor_log2(part.first ? 2 * size / 3 : size);
        cut = middle < rows.origin ? part.end - step : part.first + step;
    }
    return part;
}

/* At a line's first row there is no split, and so no input. */
INLINE void start_split(line_group *g, const sheet *s, const bundle *bundles, int line, int middle,
                        lanes *scratch) {
    const bundle *lines = bundles + (unsigned)line / MAX_LANES;
    const int start = lines->rows.start;
    const split part =
        middle > start ? split_at(lines->rows, middle) : (split){start, round_up(start + 1, TIER)};
    g->s = s, g->lines = lines, g->scratch = scratch, g->kept = NULL;
    g->wishes.count = 0, g->wishes.bytes = 0;
    g->in_first = MAX(part.first, start), g->middle = middle;
    g->out_end = MIN(part.end, lines->rows.end);
    g->fresh = g->in_first == start;
    g->in = line_row(s, bundles, line, g->in_first);
    g->out = line_row(s, bundles, line, middle);
}

/* Wishes for a group's outputs, and then for the inputs of the next, which nearly always has the
   same split. */
INLINE void wish_for_rows(line_group *g, const bundle *bundles, int count, int line, int with_q) {
    if (line + LANES < count * MAX_LANES) {
        const bundle *next = bundles + (unsigned)(line + LANES) / MAX_LANES;
        const span rows = next->rows;
        const int first = MAX(g->in_first, g->middle > rows.turn ? rows.turn : rows.start);
        const word *in = line_row(g->s, bundles, line + LANES, first);
        if (with_q) wish_for(&g->wishes, in + to_q(next), MIN(g->middle, rows.q_end) - first);
        wish_for(&g->wishes, in, MIN(g->middle, rows.end) - first);
    }
    wish_for(&g->wishes, g->out, g->out_end - g->middle);
}

INLINE void clear_outputs(const line_group *g) {
    memset(g->out, 0, (size_t)(g->out_end - g->middle) * LANES * WORD_BYTES);
}

/* Takes the lines from d on to the band from `middle` on. A line is followed while any of its
   bundle is inside the diamond; what the others read and write never reaches an entry inside. */
NOINLINE void advance_slanted(const sheet *s, int d, int middle, lanes *scratch) {
    line_group g;
    start_split(&g, s, s->slanted, d, middle, scratch);
    if (g.in_first == middle) {
        clear_outputs(&g);
    } else {
        wish_for_rows(&g, s->slanted, slanted_bundles(s->last), d, 0);
        choose_blocks(s, &g, LINEAR);
        convolve_linear(&g);
    }
}

/* Takes the columns from k on to the band from `middle` on. */
NOINLINE void advance_columns(const sheet *s, int k, int middle, lanes *scratch) {
    line_group g;
    start_split(&g, s, s->columns, k, middle, scratch);
    const int linear = !s->has_product || g.out_end - 1 - g.in_first <= k;
    wish_for_rows(&g, s->columns, column_bundles(s->last), k, !linear);
    g.column = line_row(s, s->columns, k, g.lines->rows.start);
    if (g.in_first == middle) {
        clear_outputs(&g);
    } else if (linear) {
        choose_blocks(s, &g, LINEAR);
        convolve_linear(&g);
    } else if (g.fresh) {
        choose_blocks(s, &g, OPENING);
        convolve_opening(&g);
    } else {
        const int height = middle - g.in_first, log_height = floor_log2(height);
        /* The first such split is at row 3 height, and the last condition makes it whole. */
        if (log_height <= LOG_MAX_BLOCK && k < s->kept_columns[log_height] &&
            g.out_end - middle <= height && 4 * height <= g.lines->rows.turn) {
            set_blocks(&g, log_height);
            g.kept = s->kept[log_height] + ((size_t)(k / LANES) << (log_height + 2));
        } else {
            choose_blocks(s, &g, LATER);
        }
        convolve_later(&g);
    }
}
