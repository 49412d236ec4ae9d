/* What the threads of a system's pass share. */
typedef struct {
    const sepder_job *job;
    const sepder_system *system;
    system_layout at;
    char *base;
    sheet common;           /* the arithmetic, the roots and the band */
    sheet *filters;         /* one without lines for each set */
    sheet *sheets;          /* each a copy of its filter's, with lines */
    constant *coefficients; /* of the summands */
} system_state;

typedef char sheets_fit[sizeof(sheet) <= SHEET_BYTES ? 1 : -1];
typedef char taps_fit[TILE * WORD_BYTES <= TAP_BYTES ? 1 : -1];

INLINE uint64_t residue_of_integer(const modulus *m, int64_t integer) {
    return mod_uncentre(m, integer % (int64_t)m->p);
}

/* Row n of the band. The last row is still needed in the next band, and so has two places. */
INLINE word *band_row(const sheet *s, int n) {
    const unsigned place = (unsigned)n % LEAF + ((unsigned)(n + 1) % (2 * LEAF) == 0);
    return s->band + place * s->stride;
}

INLINE word *band_source(const sheet *s, int n) { return band_row(s, n) + s->source; }
INLINE word *band_partner(const sheet *s, int n) { return band_row(s, n) + s->partner; }
INLINE word *band_sums(const sheet *s, int n) { return band_row(s, n) + s->sums; }

/* Where a row of the band has k = 0 of a table. */
INLINE ptrdiff_t table_place(int last, int table) {
    return (ptrdiff_t)table_track(last) * table + LEAF;
}

INLINE word *table_row(const system_state *state, int table, int n) {
    return band_row(&state->common, n) + table_place(state->common.last, table);
}
