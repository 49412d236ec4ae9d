/* The workspace of the separable pass. */
#ifndef SEPDER_SEPARABLE_LAYOUT_H
#define SEPDER_SEPARABLE_LAYOUT_H

#include "convolution/layout.h"

/* The second half of a tier takes the places of the first. An odd stride spreads the groups over
   the cache sets. */
#define EDGES (TIER / 2)
#define EDGE_STRIDE (EDGES + 1)

/* In words, with a margin before index 0: for six rows by k, and for the slanted lines' sums. */
#define MARGIN (2 * LEAF)
static inline size_t row_track(int last) { return (size_t)(MARGIN + band_reach(last)); }
static inline size_t line_track(int last) { return row_track(last) + (size_t)round_up(last, LEAF); }

/* A wrapped product covers two blocks, and may be as long as the column. */
static inline int log_longest_wrap(int last) {
    return MIN(MAX(floor_log2(last), LOG_MIN_BLOCK), LOG_MAX_BLOCK);
}

/* Byte offsets from the first cache line of the workspace. */
typedef struct {
    size_t bundles, tracks, rows, edges, filter, roots, kept, table, scratch, end;
} layout;

static inline layout layout_of(int last, int threads) {
    layout at = {0};
    const size_t slanted = lay_out_bundles(SEPDER_SLANTED, last, 0, NULL);
    const size_t bundles = (size_t)(slanted_bundles(last) + column_bundles(last));
    at.bundles = claim(&at.end, bundles, sizeof(bundle));
    at.tracks = claim(&at.end, 6 * row_track(last) + line_track(last), WORD_BYTES);
    /* A group has at least two lines, and two pointers. */
    at.rows = claim(&at.end, bundles * MAX_LANES, sizeof(void *));
    at.edges = claim(&at.end, bundles * MAX_LANES * EDGE_STRIDE, WORD_BYTES);
    at.filter = claim(&at.end, 1, filter_layout_of(last).end);
    at.roots = claim(&at.end, root_count(log_longest_wrap(last)), CONSTANT_BYTES);
    at.kept = claim(&at.end, kept_words(last, log_largest_kept(last) + 1), WORD_BYTES);
    at.table = claim(&at.end, lay_out_bundles(SEPDER_QUADRATIC, last, slanted, NULL), WORD_BYTES);
    at.scratch = claim(&at.end, (size_t)threads, scratch_bytes(last));
    return at;
}

#endif
