/* Checks one path, named by PATH_FILE: its arithmetic on extreme operands, its longest product,
   and whole passes against the paper's recurrences. .ci/kernel builds this with sanitizers. */
#include <stdio.h>
#include <stdlib.h>

#ifdef EMULATE_AVX512
#include "emulate_avx512.h"
#endif
#include PATH_FILE

#include "separable_system.h"

#define CHECK(condition) \
    ((condition) ? (void)0 : (printf("line %d: %s\n", __LINE__, #condition), exit(1)))

__extension__ typedef __int128 wide;
static modulus m;
static field f;

static int64_t mod(wide x) { return (int64_t)((x % (wide)m.p + (wide)m.p) % (wide)m.p); }

/* How far a value may lie from the bias: as an input, and as the result for an input x. */
#ifdef WIDE_PRIMES
#define INPUT_DRIFT (3 * (int64_t)m.p)
#define RESULT_DRIFT(x) ((void)(x), 3 * (int64_t)m.p / 2)
#else
#define INPUT_DRIFT (MAX_DRIFT * (int64_t)m.p)
#define RESULT_DRIFT(x) (llabs(x) + STEP_DRIFT * (int64_t)m.p)
#endif

/* The size of the largest small value. */
#ifdef WORD_BITS
#define SMALL ((int64_t)m.p)
#else
#define SMALL ((int64_t)m.p / 2 + 1)
#endif

static int64_t drift_of(lanes small) {
    word words[LANES];
    store(words, small);
#ifdef WORD_BITS
    return (int64_t)(words[LANES - 1] << (64 - WORD_BITS)) >> (64 - WORD_BITS);
#else
    return (int64_t)words[LANES - 1];
#endif
}

static lanes lifted(int64_t drift) { return lift(f, splat((word)drift)); }

/* Xorshift, since rand() has only 15 bits on Windows. */
static int64_t random_below(int64_t end) {
    static uint64_t state = 1;
    state ^= state << 13, state ^= state >> 7, state ^= state << 17;
    return (int64_t)((state >> 1) % (uint64_t)end);
}

/* Mostly at or next to an end of [-bound, bound]. */
static int64_t extreme(int64_t bound) {
    const int64_t any = random_below(bound + 1), inset = random_below(3);
    const int64_t size = random_below(4)   ? bound - MIN(inset, bound)
                         : random_below(4) ? any
                                           : any % 2;
    return random_below(2) ? size : -size;
}

static void check_result(lanes result, wide expected, int64_t x) {
    CHECK(mod(drift_of(lower(f, result))) == mod(expected));
    CHECK(llabs(drift_of(lower(f, result))) <= RESULT_DRIFT(x));
}

static void check_arithmetic(void) {
    const int64_t p = (int64_t)m.p;
    for (int trial = 0; trial < 200000; trial++) {
        const int64_t x = extreme(INPUT_DRIFT - STEP_DRIFT * p), y = extreme(INPUT_DRIFT);
        const int64_t w = mod(extreme(trial % 2 ? p : p / 2));
        const constant c = constant_of(&m, (uint64_t)w);
        lanes sum = lifted(x), difference = lifted(y);
        check_result(addmul(f, sum, difference, c), x + (wide)y * w, x);
        butterfly(f, &sum, &difference, c);
        check_result(sum, x + (wide)y * w, x), check_result(difference, x - (wide)y * w, x);
        const int64_t small = drift_of(reduce(f, lifted(y)));
        CHECK(mod(small) == mod(y) && llabs(small) <= p);
#ifdef WORD_BITS
        const int64_t factor = y;
#else
        const int64_t factor = extreme(MIN(INPUT_DRIFT, (int64_t)1 << 51));
#endif
        const int64_t z = extreme(SMALL);
        const wide unit = (wide)mod_pow(&m, product_unit(&m), m.p - 2);
        check_result(addproduct(f, lifted(x), lifted(factor), splat((word)z)),
                     x + mod((wide)factor * z) * unit, x);
    }
}

/* The ends of a unit. */
#ifdef WORD_BITS
#define LEAST_UNIT 0
#define LARGEST_UNIT (2 * (int64_t)m.p)
#else
#define LEAST_UNIT (-LARGEST_UNIT)
#define LARGEST_UNIT ((int64_t)m.p / 2 + 2)
#endif

static void check_unit(lanes unit, int64_t expected) {
    word words[LANES];
    store_loose(words, unit);
    const int64_t value = (int64_t)words[LANES - 1];
    CHECK(mod(value) == mod(expected) && LEAST_UNIT <= value && value <= LARGEST_UNIT);
}

static void check_loose_arithmetic(void) {
    const int64_t centre = MAX_UNITS * (LARGEST_UNIT + LEAST_UNIT) / 2;
    for (int trial = 0; trial < 200000; trial++) {
        const int64_t small = extreme(SMALL), y = extreme(INPUT_DRIFT);
        int64_t x = centre + extreme(MAX_UNITS * LARGEST_UNIT - centre);
        /* The quotient is least sure next to a multiple of p, or of p/2. */
        if (trial % 2) x -= x % ((int64_t)m.p / 2 + trial % 4 / 2);
        if (trial % 5 == 0 && x > (int64_t)m.p) x -= x % (int64_t)m.p + random_below(2);
        check_unit(shrink(f, splat((word)x)), x);
        check_unit(loosen(f, splat((word)small)), small);
        check_unit(loosen(f, reduce(f, lifted(y))), y);
    }
}

static void check_longest_convolution(void) {
    enum { BLOCK = 1 << LOG_MAX_BLOCK, ROWS = 2 * BLOCK };
    static lanes scratch[ROWS + 8];
    static int64_t input[BLOCK];
    static word line[(ROWS + 8) * LANES], u_words[ROWS];
    static constant roots[5 * BLOCK], windows[2 * ROWS];
    static uint64_t u[ROWS];
    const sepder_job job = {.n = SEPDER_MAX_N, .prime = m.p};
    sheet s;
    start_sheet(&s, &job, LOG_MAX_BLOCK, (char *)roots);
    s.last = ROWS - 1, s.u_words = u_words, s.windows[LOG_MAX_BLOCK] = windows;
    little_schroder(&m, s.last, u);
    for (int i = 0; i < ROWS; i++) u_words[i] = word_of(&m, u[i]);
    prepare_windows(&s, LOG_MAX_BLOCK, scratch);
    for (int pattern = 0; pattern < 3; pattern++) {
        line_group g = {.s = &s, .middle = BLOCK, .out_end = ROWS, .scratch = scratch};
        g.in = line, g.out = line + BLOCK * LANES;
        for (int i = 0; i < BLOCK; i++) {
            input[i] = pattern == 2 ? extreme(SMALL) : pattern ? SMALL : -SMALL;
            store(line + i * LANES, splat((word)input[i]));
            store(g.out + i * LANES, splat((word)input[i]));
        }
        set_blocks(&g, LOG_MAX_BLOCK);
        convolve_linear(&g);
        for (int y = 0; y < BLOCK; y += y < 8 || y > BLOCK - 70 ? 1 : 61) {
            wide sum = input[y];
            for (int i = 0; i < BLOCK; i++) sum += (wide)input[i] * (wide)u[BLOCK + y - i];
            CHECK(mod(drift_of(load(g.out + y * LANES))) == mod(sum));
        }
    }
}

#ifndef LAST
#define LAST 330
#endif
static int64_t s_all[LAST + 1], s_half[LAST + 1];
static int64_t a_all[LAST + 1][LAST + 1], a_sum[LAST + 1][LAST + 1], a_skew[LAST + 1][LAST + 1];
#define AT(table, n, k) (abs(k) < (n) ? (wide)table[n][abs(k)] : 0)

/* The paper's recurrences, with the single point counted as both a sum and a skew sum. */
static void fill_reference(void) {
    s_all[1] = s_half[1] = a_all[1][0] = a_sum[1][0] = a_skew[1][0] = 1;
    for (int n = 2; n <= LAST; n++) {
        wide half = 0;
        for (int i = 1; i < n; i++) half += (wide)s_half[i] * s_all[n - i];
        s_half[n] = mod(half), s_all[n] = mod(2 * half);
        for (int k = 0; k < MIN(n, LAST - n + 1); k++) {
            wide sum = 0, skew = 0;
            for (int i = 1, j = n - 1; i < n; i++, j--) {
                sum +=
                    AT(a_skew, i, k) * (s_all[j] - AT(a_all, j, k)) + s_half[i] * AT(a_all, j, k);
                skew += AT(a_sum, i, k + j) * s_all[j] + s_half[i] * AT(a_all, j, k - i);
            }
            a_sum[n][k] = mod(sum), a_skew[n][k] = mod(skew), a_all[n][k] = mod(sum + skew);
        }
    }
}

static void check_pass(int n, int threads) {
    for (int as_system = 0; as_system < 2; as_system++) {
        const sepder_job job = job_for(n, threads, m.p, as_system, 0xff); /* as doubles, NaN */
        PASS_NAME(&job);
        for (int i = 1; i <= n; i++) CHECK((int64_t)job.residues[i] == mod(s_all[i] - a_all[i][0]));
        free(job.workspace), free(job.residues);
    }
}

/* A team shares a row only if it is long. The system has neither lattices nor wrapped products. */
static void check_team(void) {
    enum { N = 4 * LEAF * LANES + 3 * TIER };
    const sepder_job team = job_for(N, 3, m.p, 0, 0xff), system = job_for(N, 1, m.p, 1, 0xff);
    PASS_NAME(&team), PASS_NAME(&system);
    CHECK(!memcmp(team.residues, system.residues, (N + 1) * sizeof *team.residues));
    free(team.workspace), free(team.residues), free(system.workspace), free(system.residues);
}

int main(int count, char **primes) {
    CHECK(count > 1);
    for (int i = 1; i < count; i++) {
        m = modulus_of(strtoull(primes[i], NULL, 10)), f = field_of(&m);
        check_arithmetic(), check_loose_arithmetic();
        check_longest_convolution();
        fill_reference();
        for (int n = 1; n <= LAST; n++)
            if (n <= 70 || (n + 1) % LEAF < 3 || n == LAST) check_pass(n, 1), check_pass(n, 3);
        if (i == 1) check_team();
    }
    return 0;
}
