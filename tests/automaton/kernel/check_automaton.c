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

static sepder_tail tails[40];
static int tail_count;
static uint64_t row[N + 1], places[N][N], seed = 1;
static uint8_t members[N + 1][15000][N]; /* as ranks, by their fixed points */
static int never, uses_avx2;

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

static sepder_basis with_tails(void) {
    const sepder_basis basis = {tails, tail_count};
    for (int i = 0; i < tail_count; i++)
        if (tails[i].length > 3) tail_for(tails[i].values, tails[i].length, 0, 1);
    for (int i = 0; i < tail_count; i++)
        for (int j = 0; j < tails[i].length; j++)
            tails[i].without[j] = tail_for(tails[i].values, tails[i].length, j, 0);
    return basis;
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

/* Returns whether the memory was enough. Either way, all of it must come back. */
static int check(int longest, const sepder_basis *basis, int threads, size_t bytes) {
    static sepder_automaton whole, chosen;
    sepder_meter meter = {.threads = threads,
                          .uses_avx2 = uses_avx2,
                          .most_bytes = bytes,
                          .most_work = UINT64_MAX,
                          .stop = &never};
    const sepder_sweeps *width = sepder_sweeps_for(&meter, longest);
    uint64_t counts[N + 1];
    int first_states = 0;
    sepder_follow(&meter, basis, N, NULL, 0, count_state, &first_states);
    sepder_build_class(&meter, basis, N, &whole);
    for (int orders = 1; orders <= N + 1 && !meter.failure; orders += N / 2) {
        width->sweep(&meter, &whole, orders, counts);
        CHECK(meter.failure || !memcmp(counts, row, 8 * (size_t)orders));
        void *ranking = width->rank(&meter, &whole, orders, counts);
        CHECK(meter.failure || !memcmp(counts, row, 8 * (size_t)orders));
        for (int j = 0; j < orders && !meter.failure && whole.root != SEPDER_NO_NODE; j += 4)
            check_ranking(width, &whole, ranking, j);
        width->forget(&meter, ranking);
    }
    for (int fixed = 2; fixed >= 0 && !meter.failure; fixed -= 2) {
        sepder_release(&meter, &chosen), width->select(&meter, &whole, fixed, &chosen);
        CHECK(meter.failure ||
              row[fixed] ==
                  (chosen.root == SEPDER_NO_NODE ? 0 : chosen.levels[N].sizes[chosen.root]));
    }
    for (int i = 0; i < N && row[0] && !meter.failure; i++) {
        sepder_place_counts(&meter, &chosen, i, counts);
        CHECK(meter.failure || (first_states == 1 && !memcmp(counts, places[i], sizeof places[i])));
    }
    sepder_release(&meter, &whole), sepder_release(&meter, &chosen);
    CHECK(meter.bytes == 0 && meter.peak_bytes <= bytes);
    return !meter.failure;
}

/* Av(321, 3412) has F(2n - 1) members, so its counts take up to three limbs. */
static void check_wide(int n) {
    static sepder_automaton whole;
    static uint64_t counts[(SEPDER_MAX_RANKS + 1) * 4];
    sepder_meter meter = {.threads = 2,
                          .uses_avx2 = uses_avx2,
                          .most_bytes = SIZE_MAX,
                          .most_work = UINT64_MAX,
                          .stop = &never};
    uint64_t older = 1, fibonacci = 1, total = 0;
    tail_count = 0, tail_for((int32_t[]){3, 2, 1}, 3, -1, 1),
    tail_for((int32_t[]){3, 4, 1, 2}, 4, -1, 1);
    const sepder_basis basis = with_tails();
    sepder_build_class(&meter, &basis, n, &whole),
        sepder_sweeps_for(&meter, n)->sweep(&meter, &whole, n + 1, counts);
    for (int i = 0; i < 2 * n - 3; i++) fibonacci += older, older = fibonacci - older;
    for (int j = 0; j <= n; j++) total += counts[j * whole.levels[n].limbs];
    CHECK(!meter.failure && total == fibonacci && whole.levels[n].sizes[0] == fibonacci);
    sepder_release(&meter, &whole);
}

int main(void) {
    const int widths[] = {32, 64, 128};
    for (int round = 0; round < 60; round++) {
        int text[N + 1];
        uses_avx2 = round % 2 && sepder_has_avx2();
        tail_count = 0;
        for (int patterns = 1 + draw(3); patterns; patterns--) {
            int32_t values[7], length = 3 + draw(4) - (round % 20 == 19);
            for (int i = 0; i < length; i++) values[i] = 8 * draw(1000) + i;
            tail_for(values, length, -1, 1);
        }
        const sepder_basis basis = with_tails();
        memset(row, 0, sizeof row), memset(places, 0, sizeof places);
        brute_force(basis.patterns, text, 0, 0);
        for (int i = 0; i < 3; i++) CHECK(check(widths[i], &basis, 1 + (round + i) % 3, SIZE_MAX));
        for (size_t bytes = 0; round < 3 && !check(widths[round], &basis, 1 + round, bytes);)
            bytes += 64 + bytes / 64;
    }
    for (uses_avx2 = 0; uses_avx2 <= sepder_has_avx2(); uses_avx2++)
        check_wide(32), check_wide(64), check_wide(128);
    return 0;
}
