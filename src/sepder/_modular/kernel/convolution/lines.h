/* Convolves a group of lines with u: finished rows in, partial sums out. */

/* With one block in and out, the odd bin's product and the first layer back are one butterfly. */
INLINE void single_products(line_group *g, field f, int layers, int z) {
    const constant *window = window_of_u(g->s, g->log_block, 0) + z;
    lanes x[8];
    finish_forward(g, f, layers, 0, z, x);
    EACH (m, 4) {
        x[2 * m] = addmul(f, f.bias, x[2 * m], window[2 * m]);
        butterfly(f, x + 2 * m, x + 2 * m + 1, window[2 * m + 1]);
    }
    backward_layers(f, joins(g->s, 1, 0), 2, layers, x);
    write_eight(x, buffer(g, 0) + z, 1);
}
DEFINE_PRODUCTS(multiply_single, single_products)

/* Adds to x the products with u that reach output b, from the spare values of the first buffers.
   There is room in x for MAX_TERMS - 1 more products. Half of x at a time fits AVX2's registers. */
INLINE void add_products_with_u(const line_group *g, field f, int b, int z, lanes *x) {
    const size_t length = (size_t)2 << g->log_block;
    EACH (half, 2) {
        const constant *window = window_of_u(g->s, g->log_block, b) + z + 4 * half;
        const lanes *input = spare(g, 0) + 4 * half;
        lanes *y = x + 4 * half;
        for (int left = g->inputs;;) {
            const int pause = MAX(left - (MAX_TERMS - 1), 0);
            do {
                EACH_IN_TURN (m, 4) y[m] = addmul(f, y[m], held(input[m]), window[m]);
                window += length, input += length + 8;
                OPAQUE(window), OPAQUE(input);
            } while (--left > pause);
            if (!left) break;
            EACH_IN_TURN (m, 4) y[m] = recentre(f, y[m]);
        }
    }
}

INLINE void linear_products(line_group *g, field f, int layers, int z) {
    lanes x[8];
    for (int i = 0; i < g->inputs; i++) {
        finish_forward(g, f, layers, i, z, x);
        write_eight(x, spare(g, i), 1);
    }
    for (int b = 0; b < g->outputs; b++) {
        EACH (m, 8) x[m] = f.bias;
        add_products_with_u(g, f, b, z, x);
        start_backward(g, f, layers, b, z, g->inputs, x);
    }
}
DEFINE_PRODUCTS(multiply_linear, linear_products)

/* One whole block in and out, too short to have middle layers. The compiler knows its size. */
INLINE void convolve_short(line_group *g, int log_block) {
    open_block(g->s, log_block, g->in, 0, 1 << log_block, 1, buffer(g, 0));
    pace(&g->wishes, log_block - 2);
    multiply_single(g, 0, 2 << log_block);
    close_block(g, log_block, 0, 1 << log_block, 1, g->fresh);
}

NOINLINE void convolve_linear(line_group *g) {
    const int block = 1 << g->log_block;
    const int whole = g->middle - g->in_first == block && g->out_end - g->middle == block;
    if (whole && g->log_block == 4) {
        convolve_short(g, 4);
    } else if (whole && g->log_block == 5) {
        convolve_short(g, 5);
    } else {
        open_blocks(g, g->in, g->middle - g->in_first, 0);
        convolve(g, g->inputs, g->inputs * g->outputs == 1 ? multiply_single : multiply_linear);
        close_outputs(g);
    }
}
