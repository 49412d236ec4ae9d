/* The shape of a sheet's table and of its other storage, the same on every instruction set. */
#ifndef SEPDER_LAYOUT_H
#define SEPDER_LAYOUT_H

#include "kernel.h"
#include "platform.h"

/* Rows come in bands of LEAF, which are finished row by row. Inside each tier of bands, all lines
   have the same splits. Tests vary the next three. */
#define LOG_LEAF 4
#ifndef LOG_TIER
#define LOG_TIER 6
#endif
#ifndef LOG_MAX_BLOCK
#define LOG_MAX_BLOCK 12 /* a transform covers two blocks; lanes.h bounds its length */
#endif
#ifndef MAX_WINDOWS
#define MAX_WINDOWS 16 /* filter windows kept for each block size but the largest */
#endif
#define LEAF (1 << LOG_LEAF)
#define TIER (1 << LOG_TIER)
#define LOG_MIN_BLOCK 4
#define MAX_LANES 16
#define WORD_BYTES 8
#define CONSTANT_BYTES 16
#define LINE_BYTES 64

static inline int floor_log2(int n) {
#ifdef __GNUC__
    return 31 - __builtin_clz((unsigned)n | 1);
#else
    int log = 0;
    while (n >>= 1) log++;
    return log;
#endif
}

static inline int round_up(int x, int step) { return (x + step - 1) / step * step; }

static inline int log_largest_block(int last) {
    return MIN(MAX(floor_log2(last) - 2, LOG_MIN_BLOCK), LOG_MAX_BLOCK);
}

/* Lines are stored in bundles of MAX_LANES, row after row, so that a convolution reads and writes
   memory in order. All the rows named here are multiples of LEAF. */
typedef struct {
    int start, end; /* the rows that the lines meet */
    int q_end;      /* a column also stores Q, up to this row */
    int origin;     /* the row from which the lower splits are measured */
    int turn;       /* the middle of the highest split */
    int reuse;      /* no later split needs rows [reuse, turn), so later rows take their places */
} span;

/* The slanted line d = n + k runs through the whole diamond, from n = (d + 1)/2 to (N + d)/2. It
   turns near its own midpoint, which nearly halves its storage, but on a coarse grid, so that all
   lines do their low splits at the same rows. */
static inline span slanted_span(int last, int index) {
    const int d = index * MAX_LANES, grid = 1 << MAX(floor_log2(last) - 4, LOG_TIER);
    const int start = d / 2 / LEAF * LEAF;
    const int end = round_up((last + MIN(d + MAX_LANES - 1, last)) / 2 + 1, LEAF);
    const int turn = (start + end + grid) / (2 * grid) * grid;
    span rows = {start, end, start, turn, turn, start};
    return rows;
}

/* Column k runs from n = k + 1 to N - k, and a product Q A stays inside only if both its rows are
   below N - 2k. It turns at a whole number of blocks, and past half its last row, so that every
   later lag is a final row. Those early rows are factors to the end, and all of column 0 is the
   result. Turning at two thirds stores the least; small tables prefer a faster power of two. */
static inline span column_span(int last, int index) {
    const int k = index * MAX_LANES, grid = 1 << MAX(floor_log2(last) - 2, LOG_TIER);
    const int start = k / LEAF * LEAF, end = round_up(last - k + 1, LEAF);
    const int q_end = round_up(MAX(last - 2 * k + 1, start), LEAF),
              power = 1 << floor_log2(end - 1);
    int turn = round_up(MAX((start + 2 * end) / 3 - grid / 2, end / 2), grid);
    if (last < 2048 && power >= TIER && 4 * k < power) turn = MIN(turn, power);
    span rows = {start, end, q_end, 0, turn, index ? MAX(end - turn, start) : turn};
    if (turn <= start || turn >= end) rows.turn = rows.reuse = end;
    return rows;
}

/* Where a bundle stores row n. */
static inline int place_of(span rows, int n) {
    return (n < rows.turn ? n : n - rows.turn + rows.reuse) - rows.start;
}

static inline int places_below(span rows, int end) {
    return MAX(MIN(end, rows.turn) - rows.start, place_of(rows, end));
}

static inline int slanted_bundles(int last) { return last / MAX_LANES + 1; }
static inline int column_bundles(int last) { return (last - 1) / 2 / MAX_LANES + 1; }

/* One spare row spreads the groups over the cache sets. */
static inline int stored_rows(span rows) {
    return places_below(rows, rows.end) + places_below(rows, rows.q_end) + 1;
}

/* No row is read or written beyond this |k|. */
static inline int band_reach(int last) { return round_up(last / 2, MAX_LANES) + 3 * LEAF; }

typedef struct {
    span rows;
    int stored;    /* rows for each group of LANES lines */
    int q_place;   /* rows from an entry of X to that of Q */
    size_t offset; /* in words, from the start of the table */
} bundle;

static inline int window_count(int last, int log_block) {
    int all = (last >> log_block) + 1;
    return log_block == log_largest_block(last) ? all : MIN(all, MAX_WINDOWS);
}

static inline size_t claim(size_t *end, size_t count, size_t item_bytes) {
    size_t start = *end;
    *end += (count * item_bytes + LINE_BYTES - 1) / LINE_BYTES * LINE_BYTES;
    return start;
}

/* The rows of a bundle in a sheet of this kind. */
static inline span span_of(int kind, int last, int index) {
    if (kind == SEPDER_SLANTED) return slanted_span(last, index);
    span rows = column_span(last, index);
    if (kind == SEPDER_LINEAR) rows.q_end = rows.start;
    return rows;
}

static inline int bundle_count(int kind, int last) {
    return kind == SEPDER_SLANTED ? slanted_bundles(last) : column_bundles(last);
}

/* Places the bundles, if there are any to fill, from `offset` on. Returns where they end. */
static inline size_t lay_out_bundles(int kind, int last, size_t offset, bundle *bundles) {
    for (int j = 0; j < bundle_count(kind, last); j++) {
        const span rows = span_of(kind, last, j);
        const bundle b = {rows, stored_rows(rows), places_below(rows, rows.end), offset};
        if (bundles) bundles[j] = b;
        offset += (size_t)b.stored * MAX_LANES;
    }
    return offset;
}

/* Byte offsets of what belongs to one filter u. Its words have a margin of zeros at each end. */
typedef struct {
    size_t u, u_words, windows[LOG_MAX_BLOCK + 1], end;
} filter_layout;

static inline filter_layout filter_layout_of(int last) {
    filter_layout at = {0};
    at.u = claim(&at.end, (size_t)last + 1, WORD_BYTES);
    at.u_words = claim(&at.end, (size_t)last + 1 + 2 * MAX_LANES, WORD_BYTES);
    for (int log = LOG_MIN_BLOCK; log <= log_largest_block(last); log++)
        at.windows[log] =
            claim(&at.end, (size_t)window_count(last, log) << (log + 1), CONSTANT_BYTES);
    return at;
}

/* The inverse twiddles, and then the twiddles. */
static inline size_t root_count(int log_block) { return (size_t)5 << log_block; }

/* Splits up to this height keep their columns' early factors, which then serve at least three. */
static inline int log_largest_kept(int last) {
    return MIN(floor_log2(last / 7), MIN(LOG_MAX_BLOCK, 9));
}

/* The words of the early factors that are kept for splits below this height: 4 heights for each
   column k < 2 heights, but from N = 3000 on at most 0.3 N^2 bytes in all. */
static inline size_t kept_words(int last, int log_height) {
    const size_t side = (size_t)MAX(last, 3000) / 16;
    size_t words = 0;
    for (int log = LOG_LEAF; log < log_height; log++) words += (size_t)8 << 2 * log;
    return MIN(words, side * side * 19 / 2 / MAX_LANES * MAX_LANES);
}

/* For each thread. A later split of columns has at most height/2 rows in, and `height` in all. Its
   inputs take 2 height bins, its windows 4 height, and the spare values at most a quarter as many.
   A split from row 0 has at most 4/3 height rows in, and takes at most 5.5 values for each, plus
   8. */
static inline size_t scratch_bytes(int last) {
    const size_t height = (size_t)1 << MAX(floor_log2(last), LOG_TIER);
    return 8 * height * MAX_LANES * WORD_BYTES;
}

static inline char *first_line(void *workspace) {
    return (char *)workspace + (0 - (uintptr_t)workspace) % LINE_BYTES;
}

#endif
