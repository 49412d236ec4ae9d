/* The minimal automaton of Av(basis) at one length, and its counts by fixed points.

   A permutation is written from left to right. With m values unused, only their ranks 0..m-1
   matter, so a member is a path of ranks from the root, at level n, down to level 0. */
#ifndef SEPDER_AUTOMATON_KERNEL_H
#define SEPDER_AUTOMATON_KERNEL_H

#include <stddef.h>
#include <stdint.h>

#define SEPDER_MAX_RANKS 128
#define SEPDER_MAX_LENGTH 40 /* of a pattern */
#define SEPDER_NO_NODE UINT32_MAX

/* A pattern of the basis, or what is left of one without its first entries. */
typedef struct {
    int32_t length;
    int32_t values[SEPDER_MAX_LENGTH];  /* of 0..length-1 */
    int32_t places[SEPDER_MAX_LENGTH];  /* their inverse */
    int32_t without[SEPDER_MAX_LENGTH]; /* the tail left without each entry, or -1 if none is */
} sepder_tail;

/* The first tails are the basis. There are fewer than 65535, all different. */
typedef struct {
    const sepder_tail *tails;
    int patterns;
} sepder_basis;

enum { SEPDER_FINE, SEPDER_STOPPED, SEPDER_NO_MEMORY, SEPDER_TOO_MUCH_WORK };

/* The limits and the record of some calls. After a failure, their results are void. */
typedef struct {
    int threads;
    int uses_avx2; /* only if sepder_has_avx2(); no result depends on it, nor does the work */
    size_t most_bytes;
    uint64_t most_work;
    volatile int *stop;
    volatile int failure;
    char apart[128]; /* every thread keeps reading the fields above */
    size_t bytes, peak_bytes;
    volatile uint64_t work; /* about in nanoseconds, but the same on every machine */
    uint64_t states, nodes, pairs;
    double loop_seconds; /* spent in loops that the threads share */
    double span_seconds; /* of the longest task in each such loop */
} sepder_meter;

/* The nodes with m unused values. Each has a completion, and no two have the same ones. */
typedef struct {
    uint32_t count;
    uint64_t *first; /* node i has the edges first[i] .. first[i + 1] - 1, by rising rank */
    uint8_t *ranks;
    uint32_t *next;
    int limbs;
    uint64_t *sizes; /* the number of completions of each, least significant limb first */
} sepder_level;

typedef struct {
    int n;
    uint32_t root; /* or SEPDER_NO_NODE, if there is no member */
    sepder_level levels[SEPDER_MAX_RANKS + 1];
} sepder_automaton;

/* Hears of a state that follows another by a rank. */
typedef void sepder_emit(void *listener, int rank, const uint32_t *key, size_t words);

int sepder_has_avx2(void);

/* Automata start as zeros. */
void sepder_build_class(sepder_meter *, const sepder_basis *, int n, sepder_automaton *);

/* The states that follow one with m unused values, or with no key, the first state. */
void sepder_follow(sepder_meter *, const sepder_basis *, int m, const uint32_t *key, size_t words,
                   sepder_emit *, void *listener);

/* The work on fixed points. It is compiled for each width of a set. */
typedef struct {
    /* The members with 0..orders-1 fixed points, each in the limbs of level n. */
    void (*sweep)(sepder_meter *, const sepder_automaton *, int orders, uint64_t *counts);
    /* Sweeps, and returns what `find` needs for those members. `forget` frees that. */
    void *(*rank)(sepder_meter *, const sepder_automaton *, int orders, uint64_t *counts);
    /* The ranks of the member at an index, in lexicographic order: among those with `fixed` fixed
       points, or with no ranking and 0, among all. It uses the index up. Returns whether there is
       such a member. */
    int (*find)(const sepder_automaton *, const void *ranking, int fixed, uint64_t *index,
                uint8_t *ranks);
    void (*forget)(sepder_meter *, void *ranking);
    /* The second automaton gets the first's members with this many fixed points. */
    void (*select)(sepder_meter *, const sepder_automaton *, int fixed, sepder_automaton *);
} sepder_sweeps;

#define SEPDER_KEY_SLACK 16 /* bytes past the end of a key that may be read */

/* For lengths up to n. */
const sepder_sweeps *sepder_sweeps_for(const sepder_meter *, int n);

/* For each value, the members that have it at this place, in the limbs of level n. */
void sepder_place_counts(sepder_meter *, const sepder_automaton *, int place, uint64_t *counts);

void sepder_release(sepder_meter *, sepder_automaton *);

#endif
