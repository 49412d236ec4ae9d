/* The shape of the table and of the workspace, the same on every instruction set. */
#ifndef SEPDER_LAYOUT_H
#define SEPDER_LAYOUT_H

#include "kernel.h"
#include "platform.h"

/* Rows come in bands of LEAF, which direct sums finish. Tests vary these three. */
#ifndef LOG_LEAF
#define LOG_LEAF 4
#endif
#ifndef LOG_MAX_BLOCK
#define LOG_MAX_BLOCK 12 /* a transform covers two blocks; lanes.h bounds its length */
#endif
#ifndef MAX_WINDOWS
#define MAX_WINDOWS 16 /* kernel windows kept for each block size but the largest */
#endif
#define LEAF (1 << LOG_LEAF)
#define LOG_MIN_BLOCK 4
#define MAX_LANES 16
#define WORD_BYTES 8
#define CONSTANT_BYTES 16
#define LINE_BYTES 64

static inline int floor_log2(int n) {
    int log = 0;
    while (n >>= 1) log++;
    return log;
}

/* Row n of the half-diamond holds 0 <= k < row_width. */
static inline int row_width(int last, int n) { return MIN(n, last - n + 1); }

static inline int band_width(int last, int first_row) {
    int widest = MIN(MIN(first_row + LEAF - 1, last - first_row + 1), (last + 1) / 2);
    return (widest + MAX_LANES - 1) / MAX_LANES * MAX_LANES;
}

/* A row is A[-LEAF, width + MAX_LANES), then P[0, width + MAX_LANES + LEAF), then a spare cache
   line. That makes an odd number of lines, so that a column spreads over the cache sets. */
static inline int band_stride(int last, int first_row) {
    return 2 * (band_width(last, first_row) + MAX_LANES + LEAF) + LINE_BYTES / WORD_BYTES;
}

static inline int log_largest_block(int last) {
    return MIN(MAX(floor_log2(last) - 2, LOG_MIN_BLOCK), LOG_MAX_BLOCK);
}

/* Splits up to this height keep their columns' early factors: each then serves at least three
   splits, and all take at most 22 MB. */
static inline int log_largest_kept(int last) {
    return MIN(floor_log2(last / 7), MIN(LOG_MAX_BLOCK, 9));
}

static inline int window_count(int last, int log_block) {
    int all = (last >> log_block) + 1;
    return log_block == log_largest_block(last) ? all : MIN(all, MAX_WINDOWS);
}

/* Byte offsets from the first cache line of the workspace. */
typedef struct {
    size_t row_pointers, u, u_words, reversal, twiddles, windows[LOG_MAX_BLOCK + 1];
    size_t kept[LOG_MAX_BLOCK + 1], table, scratch, scratch_per_thread, end;
} layout;

static inline size_t claim(size_t *end, size_t count, size_t item_bytes) {
    size_t start = *end;
    *end += (count * item_bytes + LINE_BYTES - 1) / LINE_BYTES * LINE_BYTES;
    return start;
}

static inline layout layout_of(int last, int threads) {
    layout at = {0};
    size_t rows = (size_t)last + 1, block = (size_t)1 << log_largest_block(last), words = 0;
    at.row_pointers = claim(&at.end, 2 * rows, sizeof(void *));
    at.u = claim(&at.end, rows, WORD_BYTES);
    at.u_words = claim(&at.end, rows, WORD_BYTES);
    at.reversal = claim(&at.end, 2 * block, sizeof(int));
    at.twiddles = claim(&at.end, block, CONSTANT_BYTES);
    for (int log = LOG_MIN_BLOCK; log <= log_largest_block(last); log++)
        at.windows[log] =
            claim(&at.end, (size_t)window_count(last, log) << (log + 1), CONSTANT_BYTES);
    for (int log = LOG_LEAF; log <= log_largest_kept(last); log++)
        at.kept[log] = claim(&at.end, (size_t)8 << 2 * log, WORD_BYTES);
    for (int row = 0; row <= last; row += LEAF)
        words += (size_t)LEAF * (size_t)band_stride(last, row);
    at.table = claim(&at.end, words, WORD_BYTES);
    /* With H rows in and out, a line takes 2 x 2H for its inputs, 2 x 4H for its windows,
       and at most 2H for one output. */
    size_t height = (size_t)1 << MAX(floor_log2(last), LOG_LEAF);
    at.scratch_per_thread = 14 * height * MAX_LANES * WORD_BYTES;
    at.scratch = claim(&at.end, (size_t)threads, at.scratch_per_thread);
    return at;
}

#endif
