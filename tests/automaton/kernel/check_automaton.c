/* Every call of the kernel against brute force, on seeded random bases, at each width; and again
   under memory limits that make each allocation fail in turn. .ci/kernel adds the sanitizers. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "kernel.h"

#define N 8
#define CHECK(condition) \
    do { \
        if (!(condition)) printf("line %d fails: %s\n", __LINE__, #condition), exit(1); \
    } while (0)

static sepder_tail tails[400];
static int tail_count;
static uint64_t row[N + 1], places[N][N], seed = 1;
static uint8_t members[N + 1][15000][N]; /* as ranks, by their fixed points */
static int never, uses_avx2;
/* The members by descents and then inversions: all, the involutions, and the cyclic ones; and
   by descents alone, since slots tell no inversions. */
enum { ALL, INVOLUTIONS, CYCLIC, BY_DESCENTS, EXPONENTS = 32 * N };
static uint64_t joint[4][EXPONENTS];

static int draw(int among) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (int)(seed >> 33) % among;
}

/* The number of the tail that these values make without one, or -1 unless it may be added. */
static int tail_for(const int32_t *values, int length, int skipped, int may_add) {
    sepder_tail tail = {0};
    for (int i = 0; i < length; i++) {
        if (i == skipped) continue;
        int rank = 0;
        for (int j = 0; j < length; j++) rank += j != skipped && values[j] < values[i];
        tail.places[rank] = tail.length, tail.values[tail.length++] = rank;
    }
    for (int i = 0; i < tail_count; i++)
        if (tails[i].length == tail.length &&
            !memcmp(tails[i].values, tail.values, sizeof tail.values))
            return i;
    if (!may_add) return -1;
    tails[tail_count] = tail;
    return tail_count++;
}

static sepder_basis with_tails(int patterns, int direction) {
    tail_count = patterns;
    for (int i = 0; i < tail_count; i++) {
        const int length = tails[i].length,
                  is_diagonal = sepder_direction_of(direction).rule == BY_LINES;
        for (int j = 0; is_diagonal ? length > 1 && j < length : length > 3 && !j; j++)
            tail_for(tails[i].values, length, j, 1);
        if (is_diagonal) tail_for(tails[i].places, length, -1, 1);
    }
    for (int i = 0; i < tail_count; i++) {
        tails[i].inverse = tail_for(tails[i].places, tails[i].length, -1, 0);
        for (int j = 0; j < tails[i].length; j++)
            tails[i].without[j] = tail_for(tails[i].values, tails[i].length, j, 0);
    }
    return (sepder_basis){tails, patterns, tail_count, direction, 0, {0}};
}

static sepder_meter meter_with(int threads, size_t bytes) {
    return (sepder_meter){.threads = threads,
                          .uses_avx2 = uses_avx2,
                          .most_bytes = bytes,
                          .most_work = UINT64_MAX,
                          .stop = &never};
}

static uint64_t size_of(const sepder_automaton *a) {
    const uint32_t root = a->roots[a->top];
    return root == SEPDER_NO_NODE ? 0 : a->levels[a->top].sizes[root];
}

/* Whether the pattern occurs, with its first `found` entries at these places. */
static int occurs(const sepder_tail *p, const int *text, int length, int *at, int found) {
    if (found == p->length) return 1;
    for (at[found] = found ? at[found - 1] + 1 : 0; at[found] < length; at[found]++) {
        int fits = 1;
        for (int i = 0; i < found; i++)
            fits &= (text[at[i]] < text[at[found]]) == (p->values[i] < p->values[found]);
        if (fits && occurs(p, text, length, at, found + 1)) return 1;
    }
    return 0;
}

static void brute_force(int patterns, int *text, int length, unsigned used) {
    int at[N], fixed = 0;
    for (int i = 0; i < patterns; i++)
        if (occurs(tails + i, text, length, at, 0)) return;
    for (text[length] = 0; length < N && text[length] < N; text[length]++)
        if (!(used >> text[length] & 1))
            brute_force(patterns, text, length + 1, used | 1u << text[length]);
    if (length < N) return;
    for (int i = 0; i < N; i++) fixed += text[i] == i;
    for (int i = 0; i < N; i++) places[i][text[i]] += !fixed;
    uint8_t *ranks = members[fixed][row[fixed]++];
    for (int i = 0; i < N; i++) {
        ranks[i] = 0;
        for (int j = i + 1; j < N; j++) ranks[i] += text[j] < text[i];
    }
    int exponent = 0, is_involution = 1, cycle = 1;
    for (int i = 0; i < N; i++) {
        exponent += ranks[i] + 32 * (i && text[i - 1] > text[i]);
        is_involution &= text[text[i]] == i;
    }
    for (int i = text[0]; i; i = text[i]) cycle++;
    joint[ALL][exponent]++, joint[INVOLUTIONS][exponent] += (uint64_t)is_involution;
    joint[CYCLIC][exponent] += cycle == N, joint[BY_DESCENTS][exponent / 32 * 32]++;
}

static void count_state(void *count, int rank, const uint32_t *key, size_t words) {
    (void)rank, (void)key, (void)words, ++*(int *)count;
}

/* The ranking must find every member with this many fixed points, in order, and no more. */
static void check_ranking(const sepder_sweeps *width, const sepder_automaton *a,
                          const void *ranking, int fixed) {
    uint8_t ranks[N];
    for (uint64_t i = 0; i <= row[fixed]; i++) {
        uint64_t index = i;
        CHECK(width->find(a, ranking, fixed, &index, ranks) == (i < row[fixed]));
        CHECK(i == row[fixed] || !memcmp(ranks, members[fixed][i], N));
    }
}

/* Half way down, the level moves to a new sweep. */
static void sweep_by_cells(sepder_meter *meter, const sepder_sweeps *width,
                           const sepder_automaton *a, int orders, uint64_t *counts) {
    void *first = width->open(meter, a, orders), *second = width->open(meter, a, orders);
    const int half = a->top / 2;
    const char *part;
    size_t bytes;
    if (!meter->failure) width->advance(first, a->top - half);
    for (size_t i = 0; !meter->failure && (part = width->pack(first, i, &bytes)); i++)
        width->absorb(second, half, (const uint64_t *)part, bytes / 8);
    if (!meter->failure)
        memcpy(counts, width->advance(second, half),
               8 * (size_t)(orders * a->levels[a->top].limbs));
    width->close(meter, first), width->close(meter, second);
}

/* Returns whether the memory was enough. Either way, all of it must come back. */
static int check(int longest, const sepder_basis *basis, int threads, size_t bytes) {
    static sepder_automaton whole, chosen;
    sepder_meter meter = meter_with(threads, bytes);
    const sepder_sweeps *width = sepder_sweeps_for(&meter, longest);
    uint64_t counts[N + 1];
    int first_states = 0;
    sepder_follow(&meter, basis, N, NULL, 0, count_state, &first_states);
    sepder_build_class(&meter, basis, N, N, &whole);
    for (int orders = 1; orders <= N + 1 && !meter.failure; orders += N / 2) {
        sweep_by_cells(&meter, width, &whole, orders, counts);
        CHECK(meter.failure || !memcmp(counts, row, 8 * (size_t)orders));
        void *ranking = width->rank(&meter, &whole, orders, counts);
        CHECK(meter.failure || !memcmp(counts, row, 8 * (size_t)orders));
        for (int j = 0; j < orders && !meter.failure && size_of(&whole); j += 4)
            check_ranking(width, &whole, ranking, j);
        width->forget(&meter, ranking);
    }
    for (int fixed = 2; fixed >= 0 && !meter.failure; fixed -= 2) {
        sepder_release(&meter, &chosen), width->select(&meter, &whole, fixed, &chosen);
        CHECK(meter.failure || row[fixed] == size_of(&chosen));
    }
    for (int i = 0; i < N && row[0] && !meter.failure; i++) {
        sepder_place_counts(&meter, &chosen, SEPDER_LEFT_TO_RIGHT, i, counts);
        CHECK(meter.failure || (first_states == 1 && !memcmp(counts, places[i], sizeof places[i])));
    }
    sepder_release(&meter, &whole), sepder_release(&meter, &chosen);
    CHECK(meter.bytes == 0 && meter.peak_bytes <= bytes);
    return !meter.failure;
}

static void hear_row(void *counts, int m, uint32_t low, uint32_t length, int limbs,
                     const uint64_t *heard) {
    for (uint32_t i = 0; m % N == 0 && m && i < length; i++)
        ((uint64_t *)counts)[low + i] = heard[i * (uint32_t)limbs];
}

/* A front with the same counts, by way of three parts. */
static sepder_front *repacked(sepder_meter *meter, const sepder_basis *basis,
                              const sepder_machine *machine, int m, sepder_front *f) {
    size_t sizes[3] = {0};
    char *parts[3];
    sepder_packing packing = {3, 1 + (size_t)m % 3, NULL, sizes};
    for (size_t i = 0; i < sepder_front_shards(f); i++) sepder_pack_shard(f, i, &packing);
    for (int i = 0; i < 3; i++) parts[i] = calloc(sizes[i] + SEPDER_KEY_SLACK, 1), sizes[i] = 0;
    packing.parts = parts;
    for (size_t i = 0; i < sepder_front_shards(f); i++) sepder_pack_shard(f, i, &packing);
    sepder_front *anew = sepder_open_front(meter, basis, machine, m, sepder_front_bits(f));
    for (int i = 0; i < 3; free(parts[i++]))
        if (!meter->failure) sepder_absorb(anew, parts[i], sizes[i], sepder_front_limbs(f));
    sepder_close_front(meter, f);
    return anew;
}

static void sweep_forward(sepder_meter *meter, const sepder_basis *basis,
                          const sepder_machine *machine, int n, uint64_t *counts) {
    int m = sepder_level_of(basis->direction, n);
    sepder_front *f = sepder_open_front(meter, basis, machine, m, 1);
    if (!meter->failure) sepder_start_front(f);
    while (m-- && !meter->failure) {
        sepder_advance_front(f);
        if (!meter->failure && m % 4 < 2) f = repacked(meter, basis, machine, m, f);
    }
    if (!meter->failure) sepder_front_counts(f, counts);
    sepder_close_front(meter, f);
}

/* As `check`, for the machines: over the graph, and forward. */
static int check_machines(const sepder_basis *basis, int kind, int threads, size_t bytes) {
    static sepder_automaton whole, chosen;
    const sepder_counter one_cycle = {1u << SEPDER_ENDS_CYCLE, 0, 1, 0};
    const sepder_machine by_both = {
        basis->direction,
        2 + (kind == CYCLIC),
        {{1u << SEPDER_FALLS, 32, 0, 0}, {1u << SEPDER_INVERSIONS, 1, 0, 0}, one_cycle},
        .exponents = EXPONENTS};
    const sepder_machine plain = {basis->direction, kind == CYCLIC, {one_cycle}, .exponents = 1};
    sepder_meter meter = meter_with(threads, bytes);
    uint64_t counts[2][EXPONENTS] = {{0}}, total = 0, swept = 0;
    uint8_t ranks[2 * N];
    for (int i = 0; i < EXPONENTS; i++) total += joint[kind][i];
    sepder_build_class(&meter, basis, N, N, &whole);
    if (!meter.failure) sepder_tally(&meter, &whole, &by_both, hear_row, counts[0]);
    if (!meter.failure) sweep_forward(&meter, basis, &by_both, N, counts[1]);
    for (int i = 0; i < 2; i++)
        CHECK(meter.failure || !memcmp(counts[i], joint[kind], sizeof counts[i]));
    if (!meter.failure) sweep_forward(&meter, basis, &plain, N, &swept);
    if (!meter.failure) sepder_build_accepted(&meter, basis, &plain, N, &chosen);
    CHECK(meter.failure || size_of(&chosen) == total);
    sepder_release(&meter, &chosen);
    if (!meter.failure) sepder_accept(&meter, &whole, &plain, &chosen);
    CHECK(meter.failure || (swept == total && size_of(&chosen) == total));
    for (uint64_t i = total - 1; total && i <= total && !meter.failure; i++)
        CHECK(sepder_path(&chosen, &(uint64_t){i}, ranks) == (i < total));
    sepder_release(&meter, &whole), sepder_release(&meter, &chosen);
    CHECK(meter.bytes == 0 && meter.peak_bytes <= bytes);
    return !meter.failure;
}

/* The stages of mesh(132,{(2,1)}). After the 3, the two placed entries bound its shade. */
static const sepder_stage shaded_132[] = {
    {3, 3, 1, 0, 1, 0, {0, 2, 1}, {0}, {1, 2, 0}, {{-1, -1}}, {{0}}},
    {2, 3, 2, 0, 1, 0, {2, 1}, {0, 0, 2}, {1, 2}, {{-1, -1}}, {{0}}},
    {1, 2, -1, 0, 2, 0, {1}, {0, 2}, {0}, {{-1, 1}, {0, -1}}, {{0}}},
    /* And those of 231. */
    {3, 3, 4, 1, 1, 0, {1, 2, 0}, {0}, {1, 2}, {{-1, -1}}, {{0}}},
    {2, 2, -1, 1, 1, 0, {1, 0}, {0}, {1}, {{-1, -1}}, {{0}}},
};

/* Those with at most two of the first pattern, by the second: all, and the simple ones. */
static void tally_stages(int *text, int length, unsigned used, uint64_t counts[2][EXPONENTS]) {
    for (text[length] = 0; length < N && text[length] < N; text[length]++)
        if (!(used >> text[length] & 1))
            tally_stages(text, length + 1, used | 1u << text[length], counts);
    if (length < N) return;
    int shaded = 0, plain = 0, is_simple = 1;
    for (int a = 0; a < N; a++)
        for (int b = a + 1, low = text[a], high = low; b < N; b++) {
            low = text[b] < low ? text[b] : low, high = text[b] > high ? text[b] : high;
            is_simple &= high - low > b - a || b - a == N - 1;
            for (int c = b + 1; c < N; c++) {
                int is_one = text[a] < text[c] && text[c] < text[b];
                for (int i = b + 1; i < c; i++) is_one &= text[i] < text[a] || text[i] > text[c];
                shaded += is_one, plain += text[c] < text[a] && text[a] < text[b];
            }
        }
    counts[0][plain] += shaded <= 2, counts[1][plain] += shaded <= 2 && is_simple;
}

static int check_stages(int direction, int is_simple, const uint64_t *expected, size_t bytes) {
    const sepder_account accounts[] = {{0, 0, 1, 0}, {0, 2, 1, 0}, {0, EXPONENTS - 1, 0, 1}};
    const sepder_charge charges[] = {{0, 1}, {3, 2}};
    const sepder_basis basis = {.direction = direction,
                                .shading = {shaded_132, accounts, charges, 5, 3, 2, is_simple}};
    sepder_meter meter = meter_with(2, bytes);
    uint64_t counts[EXPONENTS] = {0};
    sweep_forward(&meter, &basis, &(sepder_machine){direction, .exponents = EXPONENTS}, N, counts);
    CHECK(meter.bytes == 0 && (meter.failure || !memcmp(counts, expected, sizeof counts)));
    return !meter.failure;
}

/* Av(321, 3412) has F(2n - 1) members, so its counts take up to three limbs. */
static void check_wide(int n) {
    static sepder_automaton whole;
    static uint64_t counts[(SEPDER_MAX_RANKS + 1) * 4];
    sepder_meter meter = meter_with(2, SIZE_MAX);
    uint64_t older = 1, fibonacci = 1, total = 0;
    tail_count = 0, tail_for((int32_t[]){3, 2, 1}, 3, -1, 1),
    tail_for((int32_t[]){3, 4, 1, 2}, 4, -1, 1);
    sepder_basis basis = with_tails(2, SEPDER_LEFT_TO_RIGHT);
    sepder_build_class(&meter, &basis, n, n, &whole);
    sweep_by_cells(&meter, sepder_sweeps_for(&meter, n), &whole, n + 1, counts);
    for (int i = 0; i < 2 * n - 3; i++) fibonacci += older, older = fibonacci - older;
    for (int j = 0; j <= n; j++) total += counts[j * whole.levels[n].limbs];
    CHECK(!meter.failure && total == fibonacci && whole.levels[n].sizes[0] == fibonacci);
    sepder_release(&meter, &whole);
    basis = with_tails(2, SEPDER_DIAGONAL), memset(counts, 0, sizeof counts);
    sweep_forward(&meter, &basis, &(sepder_machine){SEPDER_DIAGONAL, .exponents = 1}, n, counts);
    CHECK(!meter.failure && counts[0] == fibonacci);
    /* All permutations take the most slots, and so the most edges. */
    uint64_t factorial = 1;
    for (int i = 1; i <= n - 2; i++) factorial *= (uint64_t)i;
    basis = with_tails(0, SEPDER_SLOTS), memset(counts, 0, sizeof counts);
    sweep_forward(&meter, &basis, &(sepder_machine){SEPDER_SLOTS, .exponents = 1}, n - 2, counts);
    sepder_build_class(&meter, &basis, n - 2, n - 2, &whole);
    const size_t bytes = 8 * (size_t)whole.levels[n - 2].limbs;
    CHECK(!meter.failure && counts[0] == factorial &&
          !memcmp(counts, whole.levels[n - 2].sizes, bytes));
    sepder_release(&meter, &whole);
}

#ifdef MAX_SHARD_KEYS
/* A level with too many states says so, and does not blame the memory. */
static void check_cap(void) {
    static sepder_automaton whole;
    sepder_meter meter = meter_with(2, SIZE_MAX);
    tail_for((int32_t[]){1, 3, 2, 4}, 4, -1, 1);
    const sepder_basis basis = with_tails(1, SEPDER_LEFT_TO_RIGHT);
    sepder_build_class(&meter, &basis, 20, 20, &whole), sepder_release(&meter, &whole);
    CHECK(meter.failure == SEPDER_TOO_MANY_STATES && meter.bytes == 0);
}
#endif

int main(void) {
#ifdef MAX_SHARD_KEYS
    return check_cap(), 0;
#endif
    const int widths[] = {32, 64, 128}, kinds[] = {ALL, ALL, INVOLUTIONS, CYCLIC, BY_DESCENTS};
    const int directions[] = {SEPDER_LEFT_TO_RIGHT, SEPDER_DIAGONAL, SEPDER_INVOLUTIONS,
                              SEPDER_DIAGONAL, SEPDER_SLOTS};
    for (int round = 0; round < 60; round++) {
        int text[N + 1];
        uses_avx2 = round % 2 && sepder_has_avx2();
        tail_count = 0;
        for (int left = 1 + draw(3); left; left--) {
            int32_t values[7], length = 3 + draw(4) - (round % 20 == 19);
            for (int i = 0; i < length; i++) values[i] = 8 * draw(1000) + i;
            const int added = tail_for(values, length, -1, 1);
            if (round % 3 == 0) tail_for(tails[added].places, length, -1, 1); /* so that it folds */
        }
        const int patterns = tail_count;
        sepder_basis basis = with_tails(patterns, SEPDER_LEFT_TO_RIGHT);
        memset(row, 0, sizeof row), memset(places, 0, sizeof places);
        memset(joint, 0, sizeof joint);
        brute_force(basis.patterns, text, 0, 0);
        for (int i = 0; i < 3; i++) CHECK(check(widths[i], &basis, 1 + (round + i) % 3, SIZE_MAX));
        for (size_t bytes = 0; round < 3 && !check(widths[round], &basis, 1 + round, bytes);)
            bytes += 64 + bytes / 64;
        for (int i = 0; i < 5; i++) {
            basis = with_tails(patterns, directions[i]);
            CHECK(check_machines(&basis, kinds[i], 1 + (round + i) % 3, SIZE_MAX));
            for (size_t bytes = 0; round == i && !check_machines(&basis, kinds[i], 2, bytes);)
                bytes += 64 + bytes / 32;
        }
    }
    static uint64_t by_stages[2][EXPONENTS];
    tally_stages((int[N + 1]){0}, 0, 0, by_stages);
    for (int i = 0; i < 8; i++) {
        uses_avx2 = i / 4 && sepder_has_avx2();
        const int direction = i % 2 ? SEPDER_SLOTS : SEPDER_LEFT_TO_RIGHT, is_simple = i / 2 % 2;
        for (size_t bytes = i == 3 ? 0 : SIZE_MAX;
             !check_stages(direction, is_simple, by_stages[is_simple], bytes);)
            bytes += 64 + bytes / 8;
    }
    for (uses_avx2 = 0; uses_avx2 <= sepder_has_avx2(); uses_avx2++)
        check_wide(32), check_wide(64), check_wide(128);
    return 0;
}
