/* Cyclic products of length 2B, for a group of LANES adjacent lines.

   The rows are cut into blocks of B, counted away from `middle`. Input block i reaches output block
   o through window i + o of the filter. Window w holds lags [(w+1)B, (w+2)B) and then [wB, (w+1)B),
   which puts the output in the lower half of the product.

   The three outer layers are done as rows are read and written. The one to three inner layers are
   done with the products. Between them, all blocks descend together, depth first, so that a value
   comes from beyond the nearest caches only once. The outputs overwrite the inputs. */

typedef struct line_group line_group;
typedef void products_function(line_group *g, int first_bin, int end_bin);

struct line_group {
    const sheet *s;
    const bundle *lines;
    /* Rows [in_first, middle) add to rows [middle, out_end). */
    int in_first, middle, out_end;
    const word *in;                 /* row in_first */
    word *out;                      /* row middle */
    int fresh;                      /* whether the outputs have no partial sums yet */
    int log_block, inputs, outputs; /* the last two count blocks */
    lanes *scratch;
    wish_list wishes;
    int transforms; /* how many buffers go forward */
    int near_bins;  /* how many of each fit in the nearest cache */
    products_function *multiply;
    const word *column; /* where Q A counts: the column's first row, */
    lanes *kept;        /* and its early factors, if they are kept */
};

/* Each buffer is 8 spare values, and then 2B bins. */
INLINE lanes *spare(const line_group *g, int b) {
    return g->scratch + (size_t)b * ((2 << g->log_block) + 8);
}

INLINE lanes *buffer(const line_group *g, int b) { return spare(g, b) + 8; }

INLINE int inner_layers(const line_group *g) { return g->log_block % 3 + 1; }

/* Defines a products_function, with the number of inner layers known to the compiler. */
#define DEFINE_PRODUCTS(name, eight_bins) \
    NOINLINE void name(line_group *g, int first_bin, int end_bin) { \
        const field f = g->s->f; \
        if (inner_layers(g) == 1) \
            for (int z = first_bin; z < end_bin; z += 8) \
                eight_bins(g, f, 1, z), fetch_step(&g->wishes); \
        else if (inner_layers(g) == 2) \
            for (int z = first_bin; z < end_bin; z += 8) \
                eight_bins(g, f, 2, z), fetch_step(&g->wishes); \
        else \
            for (int z = first_bin; z < end_bin; z += 8) \
                eight_bins(g, f, 3, z), fetch_step(&g->wishes); \
    }

#define NEAR_BYTES 16384 /* of the nearest cache, which two threads may share */

/* Takes nodes [first, end) to their products, and back, as many at a time as the nearest cache
   holds. */
NOINLINE void descend(line_group *g, int first, int end, int log_size) {
    if (log_size <= 3) {
        g->multiply(g, first << log_size, end << log_size);
        return;
    }
    const size_t gap = (size_t)1 << (log_size - 3);
    const int step = MAX(g->near_bins >> log_size, 1);
    for (int node = first; node < end; node += step) {
        const int next = MIN(node + step, end);
        for (int b = 0; b < g->transforms; b++) forward_pass(g->s, node, next, gap, buffer(g, b));
        descend(g, 8 * node, 8 * next, log_size - 3);
        for (int b = 0; b < g->outputs; b++) backward_pass(g->s, node, next, gap, buffer(g, b));
    }
}

INLINE void convolve(line_group *g, int transforms, products_function *multiply) {
    g->transforms = transforms, g->multiply = multiply;
    g->near_bins =
        NEAR_BYTES / (LANES * WORD_BYTES) >> floor_log2(2 * MAX(transforms, g->outputs) - 1);
    pace(&g->wishes, g->log_block - 2);
    descend(g, 0, 8, g->log_block - 2);
}

/* Does the outer layers of the block from row `top` on. Only rows [0, count) are read, and a
   `whole` block has no others. As a block is padded with zeros, its first layer only copies. The
   next two leave a drift of at most 5p, and so the whole transform at most 5p + 20p. */
INLINE void open_block(const sheet *s, int log_block, const word *rows, int top, int count,
                       int whole, lanes *to) {
    const field f = s->f;
    const constant w1 = s->twiddles[1], w2 = s->twiddles[2], w3 = s->twiddles[3];
    const ptrdiff_t gap = (ptrdiff_t)1 << (log_block - 2);
    for (ptrdiff_t j = 0; j < gap; j++, to++) {
        lanes small[4], x[8];
        const word *from = whole ? rows + (top + j) * LANES : rows;
        OPAQUE(from), OPAQUE(to);
        EACH (m, 4) {
            const ptrdiff_t row = whole ? m * gap : top + j + m * gap;
            small[m] = whole || (size_t)row < (size_t)count ? load(from + row * LANES) : splat(0);
            x[m + 4] = lift(f, small[m]);
        }
        /* twiddles[0] is 1 */
        const lanes even = add(x[4], small[2]), odd = add(small[1], small[3]);
        x[0] = add(even, odd), x[1] = sub(even, odd);
        x[2] = sub(x[4], small[2]), x[3] = sub(x[5], small[3]);
        butterfly(f, x + 4, x + 6, w1), butterfly(f, x + 5, x + 7, w1);
        butterfly(f, x + 2, x + 3, w1);
        butterfly(f, x + 4, x + 5, w2), butterfly(f, x + 6, x + 7, w3);
        write_eight(x, to, (size_t)gap);
    }
}

/* Opens the input blocks, into the buffers from b on. */
NOINLINE void open_blocks(const line_group *g, const word *rows, int count, int b) {
    for (int i = 0; i < g->inputs; i++) {
        const int top = g->middle - g->in_first - ((i + 1) << g->log_block);
        if (top >= 0 && top + (1 << g->log_block) <= count)
            open_block(g->s, g->log_block, rows, top, count, 1, buffer(g, b + i));
        else
            open_block(g->s, g->log_block, rows, top, count, 0, buffer(g, b + i));
    }
}

/* The outer layers of a window, which they multiply by `scale`. The first leaves a drift of 4p. */
INLINE void open_window(const sheet *s, field f, constant scale, lanes *x, lanes *to, size_t gap) {
    EACH_IN_TURN (m, 4) {
        x[m] = addmul(f, f.bias, x[m], scale);
        butterfly(f, x + m, x + m + 4, scale);
    }
    forget_memory();
    forward_layers(f, s->twiddles, 0, 2, x);
    write_eight(x, to, gap);
}

/* The lag at entry j + m B/4 of window w. */
INLINE int window_lag(int log_block, int w, int j, int m) {
    return (w << log_block) + j + ((m ^ 4) << (log_block - 2));
}

/* Slots [z, z + 8) of a buffer's transform. */
INLINE void finish_forward(const line_group *g, field f, int layers, int b, int z, lanes *x) {
    read_eight(x, buffer(g, b) + z, 1);
    forget_memory();
    forward_layers(f, g->s->twiddles, (unsigned)z / 8, layers, x);
    forget_memory();
}

/* Starts output b on its way back, from eight sums of `terms` products. The first layer only adds,
   and the other layers and the table's own entry must still fit in MAX_DRIFT. */
INLINE void start_backward(const line_group *g, field f, int layers, int b, int z, int terms,
                           lanes *x) {
    if (STEP_DRIFT * (2 * terms + g->log_block) + 1 > MAX_DRIFT)
        EACH_IN_TURN (m, 8) x[m] = m % 2 ? reduce(f, x[m]) : recentre(f, x[m]);
    else
        EACH (m, 4) x[2 * m + 1] = lower(f, x[2 * m + 1]);
    EACH (m, 4) {
        const lanes even = x[2 * m], odd = x[2 * m + 1];
        x[2 * m] = add(even, odd), x[2 * m + 1] = sub(even, odd);
    }
    forget_memory();
    backward_layers(f, joins(g->s, 1, 0), 2, layers, x);
    write_eight(x, buffer(g, b) + z, 1);
}

/* Does the outer layers of output b, and adds its lower half to at most `count` partial sums. For a
   `whole` block, that is all of them. */
INLINE void close_block(const line_group *g, int log_block, int b, int count, int whole,
                        int fresh) {
    const field f = g->s->f;
    const ptrdiff_t gap = (ptrdiff_t)1 << (log_block - 2);
    const constant *w = joins(g->s, (size_t)gap, 0);
    const lanes *values = buffer(g, b);
    word *rows = g->out + ((size_t)b * LANES << log_block);
    for (ptrdiff_t j = 0; j < MIN(gap, count); j++, w += 8, values++, rows += LANES) {
        lanes x[8];
        OPAQUE(values), OPAQUE(rows);
        read_eight(x, values, (size_t)gap);
        backward_layers(f, w, 1, 2, x);
        EACH (m, 4) {
            x[m] = addmul(f, x[m], x[m + 4], w[4 + m]);
            if (!fresh && (whole || j + m * gap < count))
                x[m] = add(x[m], load(rows + m * gap * LANES));
        }
        EACH (m, 4) x[m] = reduce(f, x[m]);
        EACH (m, 4)
            if (whole || j + m * gap < count) store(rows + m * gap * LANES, x[m]);
    }
}

NOINLINE void close_outputs(const line_group *g) {
    for (int b = 0; b < g->outputs; b++) {
        const int count = g->out_end - g->middle - (b << g->log_block);
        if (count < 1 << g->log_block)
            close_block(g, g->log_block, b, count, 0, g->fresh);
        else if (g->fresh)
            close_block(g, g->log_block, b, count, 1, 1);
        else
            close_block(g, g->log_block, b, count, 1, 0);
    }
}
