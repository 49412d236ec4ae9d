/* Convolves a line with u over short lags, by additions alone.

   As u = x/(1 - x/(1 - 2u)), its terms count lattice paths with weights 1 and 2. Put the line's
   entries on the diagonal, cell(i, i) = x_i, and let

       cell(n, i) = cell(n - 1, i) + c cell(n, i - 1)    for i < n,

   where c is 2 if n - i is even and otherwise 1, and cell(n, -1) = 0. Then cell(n, n - 1) is the
   sum of u_(n-i) x_i. So a term costs one operation, where a product modulo p costs four.

   Only the edges of what is done so far are kept, as loose values: the last cell (n, i) of each
   finished row i, and of each unfinished row n. */

typedef char lattice_fits_bands[LEAF == 16 ? 1 : -1];

/* A slice is the cells with one n + i. Two slices multiply the bound by 6. So with this pattern,
   which is the same in every band, no cell exceeds 216 units, or else 6. */
INLINE int is_shrunk(int slice) {
    const int steps = (slice + 1) / 2 % (LEAF / 2);
    return slice % 2 && (MAX_UNITS < 216 || steps % 3 == 0);
}

INLINE lanes cell(field f, int slice, lanes before, lanes beside) {
    const lanes sum = slice % 2 ? add(before, beside) : add_twice(before, beside);
    return is_shrunk(slice) ? shrink(f, sum) : sum;
}

/* Row r of a band has come out as x. Does the band's slices 2r and 2r + 1, and returns the sum for
   row r + 1. Slice 2r - 1 lies in edges[r] and on; the last row's cells go to the places before. */
INLINE lanes step_lattice(field f, int r, lanes x, lanes *edges) {
    if (r == LEAF - 1) return put(edges + r, x), x;
    lanes even = x, odd = edges[r], sum = x;
    EACH (j, LEAF / 2) {
        const int n = r + 1 + j;
        if (j > r || n >= LEAF) continue;
        const lanes next_odd = held(edges[n]);
        const lanes next_even = j < r ? cell(f, 2 * r, odd, next_odd) : next_odd;
        const lanes result = cell(f, 2 * r + 1, even, next_even);
        if (j == 0) sum = result;
        if (r < LEAF - 2) put(edges + n, result);
        if (n == LEAF - 1 && j < r) put(edges + 2 * r - n, next_even);
        if (n == LEAF - 1) put(edges + 2 * r + 1 - n, result);
        even = next_even, odd = next_odd;
    }
    return sum;
}

#define STRIP 4 /* rows n whose cells are in registers together */

typedef struct {
    const lanes *from;
    lanes *to;
} edge;

/* The cells of the strip from row `top` on that lie on its slice `step`. */
INLINE void step_strip(field f, int top, int step, edge finished, lanes *x) {
    EACH (back, STRIP) {
        const int j = STRIP - 1 - back, i = step - j;
        if (i < 0 || i >= LEAF) continue;
        x[j] = cell(f, top + step, j ? x[j - 1] : finished.from[i], x[j]);
        if (back == 0) put(finished.to + i, x[j]);
    }
}

INLINE void cross_strip(field f, int top, edge finished, edge unfinished) {
    lanes x[STRIP];
    if (top) finished.from = finished.to;
    EACH (j, STRIP) x[j] = unfinished.from[top + j];
#define STEP(step) step_strip(f, top, step, finished, x);
    SIXTEEN(STEP)
    FOUR_FROM(LEAF, STEP)
#undef STEP
    EACH (j, STRIP) put(unfinished.to + top + j, x[j]);
    forget_memory();
}

/* The square of cells between a finished band and an unfinished one. It reads all of finished.from
   before it writes to unfinished.to. */
NOINLINE void cross_bands(const sheet *s, edge finished, edge unfinished) {
    const field f = s->f;
#define CROSS(strip) cross_strip(f, STRIP *(strip), finished, unfinished);
    FOUR_FROM(0, CROSS)
#undef CROSS
}
