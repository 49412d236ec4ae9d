/* The workspace of the separable pass. */
#ifndef SEPDER_SEPARABLE_LAYOUT_H
#define SEPDER_SEPARABLE_LAYOUT_H

#include "convolution/layout.h"

/* A row of the band has four stretches as long as its reach, a margin, and a spare cache line. That
   makes an odd number of lines, so that the rows spread over the cache sets. */
static inline int band_stride(int last) {
    return 4 * band_reach(last) + 2 * LEAF + LINE_BYTES / WORD_BYTES;
}

/* Byte offsets from the first cache line of the workspace. */
typedef struct {
    size_t bundles, band, kernel, roots, kept, table, scratch, end;
} layout;

static inline layout layout_of(int last, int threads) {
    layout at = {0};
    const size_t slanted = lay_out_bundles(SEPDER_SLANTED, last, 0, NULL);
    at.bundles =
        claim(&at.end, (size_t)(slanted_bundles(last) + column_bundles(last)), sizeof(bundle));
    at.band = claim(&at.end, (size_t)(LEAF + 1) * (size_t)band_stride(last), WORD_BYTES);
    at.kernel = claim(&at.end, 1, kernel_layout_of(last).end);
    at.roots = claim(&at.end, root_count(last), CONSTANT_BYTES);
    at.kept = claim(&at.end, kept_words(log_largest_kept(last) + 1), WORD_BYTES);
    at.table = claim(&at.end, lay_out_bundles(SEPDER_QUADRATIC, last, slanted, NULL), WORD_BYTES);
    at.scratch = claim(&at.end, (size_t)threads, scratch_bytes(last));
    return at;
}

#endif
