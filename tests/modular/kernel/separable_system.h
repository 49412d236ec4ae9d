/* All separable permutations as a system, which uses each kind of sheet. The sets and the tables
   are the class, its members that are not sums, and those that are not skew sums. */
enum { PADDED = 44 }; /* summands with the coefficient 0 make one sum longer than MAX_TERMS */

static const sepder_sum sets[] = {{0, 2, 1, 0, -1}, {1, 2, 1, 0, -1}, {0, 1, 1, 0, -1}};
static const sepder_sum tables[] = {{0, PADDED, 1, 1, 0}, {2, 4, 1, 1, -1}, {0, 2, 1, 1, 2}};
static const sepder_product products[] = {{1, 0}, {2, 0}};
static const sepder_sheet sheets[] = {{SEPDER_QUADRATIC, 1, 0, 1},
                                      {SEPDER_LINEAR, 0, 1, 1},
                                      {SEPDER_SLANTED, 0, 2, 2},
                                      {SEPDER_SLANTED, 2, 0, 0}};
static const sepder_tap taps[] = {{0, 0}, {1, 0}, {2, 0}, {3, 1}};
static const sepder_summand summands[PADDED] = {{0, 1}, {1, 1}, {2, 1}, {3, 1}};
static const sepder_output outputs[] = {{0, 0}};

static const sepder_system separable_system = {
    3, 2, 3, 4, 4, PADDED, 1, sets, tables, products, sheets, taps, summands, outputs};

/* A job whose workspace and residues the caller frees. */
static sepder_job job_for(int n, int threads, uint64_t prime, int as_system, int filling) {
    static int stop, row;
    const sepder_system *system = as_system ? &separable_system : NULL;
    const size_t bytes = LINE_BYTES + (system ? system_layout_of(system, n, threads).end
                                              : layout_of(n, threads).end);
    sepder_job job = {n,     threads, prime, malloc(bytes), malloc(8 * ((size_t)n + 1)),
                      &stop, &row,    0,     system};
    memset(job.workspace, filling, bytes);
    return job;
}
