/* What the threads of the separable pass share. */

/* One kind of line, as it stands in the band in hand. */
typedef struct {
    const bundle *bundles;
    lanes *edges; /* EDGE_STRIDE for each group's lattice; row n has place n % EDGES */
    word **rows;  /* where each group has the band's first row in the table */
    word *sums;   /* each line's whole sum for its next row, loose */
} line_state;

typedef struct {
    sheet s;
    line_state slanted, columns;
    word **q_rows; /* as columns.rows, for Q; NULL where that is not stored */
    /* The latest rows, by k. Odd and even rows alternate. */
    word *z[2], *p[2], *x;
    constant half;
    uint64_t point; /* 1 - t */
} separable_state;

INLINE size_t group_of(int line) { return (unsigned)line / LANES; }
INLINE lanes *edges_of(const line_state *of, int line) {
    return of->edges + group_of(line) * EDGE_STRIDE;
}
