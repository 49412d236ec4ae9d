/* The workspace of a system's pass. */
#ifndef SEPDER_SYSTEM_LAYOUT_H
#define SEPDER_SYSTEM_LAYOUT_H

#include "convolution/layout.h"

#define SHEET_BYTES (1536 + LEAF * CONSTANT_BYTES) /* enough on every path */
#define TAP_BYTES (64 * WORD_BYTES)                /* one tile */

/* In a row of the band, a table has a margin for k < 0, and a slanted sheet sums for either sign.
 */
static inline size_t table_track(int last) { return (size_t)(LEAF + band_reach(last)); }
static inline size_t sums_track(int kind, int last) {
    return (size_t)band_reach(last) << (kind == SEPDER_SLANTED);
}

/* Byte offsets from the first cache line of the workspace, and the sizes of repeated parts. */
typedef struct {
    size_t bundles[SEPDER_SHEET_KINDS], roots, filters, filter_sheets, sheets, coefficients;
    size_t products, band, storage, scratch, end;
    size_t filter_bytes, table_bytes[SEPDER_SHEET_KINDS], kept_bytes, thread_bytes;
    size_t stride; /* in words: an odd number of lines, so that rows spread over the cache sets */
} system_layout;

static inline system_layout system_layout_of(const sepder_system *system, int last, int threads) {
    system_layout at = {0};
    at.filter_bytes = filter_layout_of(last).end;
    at.kept_bytes = kept_words(last, log_largest_kept(last) + 1) * WORD_BYTES;
    at.thread_bytes = MAX(scratch_bytes(last), (size_t)system->tap_count * TAP_BYTES);
    for (int kind = 0; kind < SEPDER_SHEET_KINDS; kind++) {
        at.bundles[kind] = claim(&at.end, (size_t)bundle_count(kind, last), sizeof(bundle));
        at.table_bytes[kind] = lay_out_bundles(kind, last, 0, NULL) * WORD_BYTES;
    }
    size_t storage = 0;
    at.stride = (size_t)system->table_count * table_track(last) + LINE_BYTES / WORD_BYTES;
    for (int i = 0; i < system->sheet_count; i++) {
        const int kind = system->sheets[i].kind;
        at.stride += sums_track(kind, last);
        storage += at.table_bytes[kind] + (kind == SEPDER_QUADRATIC ? at.kept_bytes : 0);
    }
    at.roots = claim(&at.end, root_count(log_largest_block(last)), CONSTANT_BYTES);
    at.filters = claim(&at.end, (size_t)system->set_count, at.filter_bytes);
    at.filter_sheets = claim(&at.end, (size_t)system->set_count, SHEET_BYTES);
    at.sheets = claim(&at.end, (size_t)system->sheet_count, SHEET_BYTES);
    at.coefficients = claim(&at.end, (size_t)system->summand_count, CONSTANT_BYTES);
    at.products = claim(&at.end, (size_t)system->product_count, WORD_BYTES);
    at.band = claim(&at.end, (LEAF + 1) * at.stride, WORD_BYTES);
    at.storage = claim(&at.end, 1, storage);
    at.scratch = claim(&at.end, (size_t)threads, at.thread_bytes);
    return at;
}

#endif
