/* Layers of the number-theoretic transform, on eight values at a time. It runs down the rows, with
   adjacent lines in the lanes. Each layer adds STEP_DRIFT.

   Forward, node j of size n reduces a polynomial modulo x^n - twiddles[j]^2, and has children 2j
   and 2j + 1. From node 0, bin t ends with the value at the root of unity whose exponent is t with
   its bits reversed. Backward, the same butterfly joins the children by decimation in time, so
   nothing is ever permuted. */

INLINE void read_eight(lanes *x, const lanes *from, size_t gap) {
    EACH (m, 8) x[m] = held(from[m * gap]);
}
INLINE void write_eight(const lanes *x, lanes *to, size_t gap) {
    EACH (m, 8) put(to + m * gap, x[m]);
}

/* The last `layers` of the three that part a node into its eight descendants. */
INLINE void forward_layers(field f, const constant *w, size_t node, int layers, lanes *x) {
    if (layers >= 3)
        EACH (m, 4) butterfly(f, x + m, x + m + 4, w[node]);
    if (layers >= 2)
        EACH (m, 4) {
            lanes *y = x + m / 2 * 4 + m % 2;
            butterfly(f, y, y + 2, w[2 * node + m / 2]);
        }
    EACH (m, 4) butterfly(f, x + 2 * m, x + 2 * m + 1, w[4 * node + m]);
}

/* The twiddles that join entries j of eight nodes of size `gap`. */
INLINE const constant *joins(const sheet *s, size_t gap, size_t j) {
    return s->inverse_twiddles + 8 * (gap + j);
}

/* Layers `first` to `last` of the three that join eight nodes. */
INLINE void backward_layers(field f, const constant *w, int first, int last, lanes *x) {
    if (first <= 1)
        EACH (m, 4) butterfly(f, x + 2 * m, x + 2 * m + 1, w[1]);
    if (last >= 2)
        EACH (m, 4) {
            lanes *y = x + m % 2 * 4 + m / 2;
            butterfly(f, y, y + 2, w[2 + m / 2]);
        }
    if (last >= 3)
        EACH (m, 4) butterfly(f, x + m, x + m + 4, w[4 + m]);
}

/* Parts each of nodes [node, end), which have 8 gap bins, into eight. */
NOINLINE void forward_pass(const sheet *s, size_t node, size_t end, size_t gap, lanes *bins) {
    const field f = s->f;
    const constant *w = s->twiddles;
    for (; node < end; node++) {
        for (lanes *at = bins + 8 * gap * node, *stop = at + gap; at < stop; at++) {
            lanes x[8];
            OPAQUE(at);
            read_eight(x, at, gap);
            forward_layers(f, w, node, 3, x);
            write_eight(x, at, gap);
        }
    }
}

NOINLINE void backward_pass(const sheet *s, size_t node, size_t end, size_t gap, lanes *bins) {
    const field f = s->f;
    const constant *first = joins(s, gap, 0), *stop = first + 8 * gap;
    for (; node < end; node++) {
        lanes *at = bins + 8 * gap * node;
        for (const constant *w = first; w < stop; w += 8, at++) {
            lanes x[8];
            OPAQUE(at);
            read_eight(x, at, gap);
            backward_layers(f, w, 1, 3, x);
            write_eight(x, at, gap);
        }
    }
}
