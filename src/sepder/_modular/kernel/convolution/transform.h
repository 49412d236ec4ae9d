/* Layers of the number-theoretic transform, on eight values at a time. It runs down the rows, with
   adjacent lines in the lanes. Each layer adds STEP_DRIFT.

   Forward, node j of size n reduces a polynomial modulo x^n - twiddles[j]^2, and has children 2j
   and 2j + 1. From node 0, slot t ends with the value at the root of unity whose exponent is t with
   its bits reversed. Backward, the same butterfly joins the children by decimation in time, so
   nothing is ever permuted. */

INLINE void read_eight(lanes *x, const lanes *from, size_t gap) {
    EACH (m, 8) x[m] = held(from[m * gap]);
}
INLINE void write_eight(const lanes *x, lanes *to, size_t gap) {
    EACH (m, 8) to[m * gap] = x[m];
}

/* The last `layers` of the three that part a node into its eight descendants. */
INLINE void forward_layers(field f, const constant *w, int node, int layers, lanes *x) {
    if (layers >= 3)
        EACH (m, 4) butterfly(f, x + m, x + m + 4, w[node]);
    if (layers >= 2)
        EACH (m, 4) {
            lanes *y = x + m / 2 * 4 + m % 2;
            butterfly(f, y, y + 2, w[2 * node + m / 2]);
        }
    EACH (m, 4) butterfly(f, x + 2 * m, x + 2 * m + 1, w[4 * node + m]);
}

/* Layers `first` to `last` of the three that join eight nodes of size `gap`. For their entries j, w
   is inverse_twiddles + j. */
INLINE void backward_layers(field f, const constant *w, size_t gap, int first, int last, lanes *x) {
    if (first <= 1)
        EACH (m, 4) butterfly(f, x + 2 * m, x + 2 * m + 1, w[gap]);
    if (last >= 2)
        EACH (m, 4) {
            lanes *y = x + m % 2 * 4 + m / 2;
            butterfly(f, y, y + 2, w[(2 + m / 2) * gap]);
        }
    if (last >= 3)
        EACH (m, 4) butterfly(f, x + m, x + m + 4, w[(4 + m) * gap]);
}

NOINLINE void forward_pass(const sheet *s, int node, size_t gap, lanes *values, wish_list *wishes) {
    const field f = s->f;
    const constant *w = s->twiddles;
    for (size_t j = 0; j < gap; j++) {
        lanes x[8];
        read_eight(x, values + j, gap);
        forward_layers(f, w, node, 3, x);
        write_eight(x, values + j, gap);
        fetch_step(wishes);
    }
}

NOINLINE void backward_pass(const sheet *s, size_t gap, lanes *values, wish_list *wishes) {
    const field f = s->f;
    const constant *w = s->inverse_twiddles;
    for (size_t j = 0; j < gap; j++) {
        lanes x[8];
        read_eight(x, values + j, gap);
        backward_layers(f, w + j, gap, 1, 3, x);
        write_eight(x, values + j, gap);
        fetch_step(wishes);
    }
}
