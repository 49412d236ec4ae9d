/* The minimal automaton of Av(basis), and its counts by fixed points or other statistics.

   A member is a path from a root down to level 0, and each edge has a rank. From left to right,
   with m values unused, only their ranks 0..m-1 matter. Along the diagonal, the lines of the grid
   come in turn: place 1, value 1, place 2. Each meets the open line of the other axis that has the
   edge's rank, or waits and so is open. In an involution a step takes a line of each axis.
   By slots, a rank is 4 times the slot that takes the point, plus the slots that it leaves. */
#ifndef SEPDER_AUTOMATON_KERNEL_H
#define SEPDER_AUTOMATON_KERNEL_H

#include <stddef.h>
#include <stdint.h>

#define SEPDER_MAX_RANKS 128
#define SEPDER_MAX_LENGTH 40 /* of a pattern */
#define SEPDER_NO_NODE UINT32_MAX
#define SEPDER_MAX_LINES 126 /* open on one axis */
#define SEPDER_FIXES 254     /* the rank of an involution's fixed point */
#define SEPDER_WAITS 255
#define SEPDER_MAX_SLOTS 63
/* A state has at most 4 edges for each slot, or one for each rank, or one for each open line and
   two guesses for each of the other two ranks. So a byte holds its degree, and each rank. */
#define SEPDER_MAX_DEGREE (4 * SEPDER_MAX_SLOTS)

enum { SEPDER_SLOT_BELOW = 1, SEPDER_SLOT_ABOVE = 2 };

/* Stored levels hold these numbers. */
enum { SEPDER_LEFT_TO_RIGHT, SEPDER_DIAGONAL, SEPDER_INVOLUTIONS, SEPDER_SLOTS };

/* The last is no direction's own: it stands in for the first or the third, if there are stages. */
enum { BY_RANKS, BY_LINES, BY_SLOTS, BY_STAGES, RULES };

typedef struct {
    int rule;
    int steps;      /* for each point */
    int ends_early; /* whether a path from one root may end at any level, as a shorter member */
} sepder_direction;

static inline sepder_direction sepder_direction_of(int number) {
    static const sepder_direction directions[] = {
        [SEPDER_LEFT_TO_RIGHT] = {BY_RANKS, 1, 0},
        [SEPDER_DIAGONAL] = {BY_LINES, 2, 0},
        [SEPDER_INVOLUTIONS] = {BY_LINES, 1, 0},
        [SEPDER_SLOTS] = {BY_SLOTS, 1, 1},
    };
    return directions[number];
}

/* A pattern of the basis, or what is left of one without some entries. */
typedef struct {
    int32_t length;
    int32_t inverse;                    /* that tail, or -1 if there is none */
    int32_t values[SEPDER_MAX_LENGTH];  /* of 0..length-1 */
    int32_t places[SEPDER_MAX_LENGTH];  /* their inverse */
    int32_t without[SEPDER_MAX_LENGTH]; /* the tail left without each entry, or -1 if none is */
} sepder_tail;

/* What is left of a shaded pattern. It has a set of slots for each entry that is to come, and then
   for each bound: a placed entry that borders some shade, whose set is the slots below it. A band
   is some rows, given by the numbers of the sets below and above it, or by -1 for an edge. */
typedef struct {
    int32_t length, sets; /* its entries, and those with its bounds */
    int32_t next;         /* the stage without its first entry, or -1 */
    int32_t is_plain;     /* whether it has no shade */
    int32_t open_count, empty_count;
    int32_t values[SEPDER_MAX_LENGTH];      /* of each entry */
    int32_t shade[SEPDER_MAX_LENGTH];       /* of each set: 1 if a bound has shade below, 2 above */
    int32_t sources[SEPDER_MAX_LENGTH];     /* of each set of the next stage */
    int32_t open[SEPDER_MAX_LENGTH + 1][2]; /* the unshaded bands before its first entry */
    int32_t empty[SEPDER_MAX_LENGTH + 1]
                 [2]; /* those that the first entry must leave with no slot */
} sepder_stage;

/* The occurrences of some patterns must number from `least` to `most`. Each adds the stride to the
   path's exponent. Account 0 has the patterns that are avoided. */
typedef struct {
    int32_t least, most;
    int32_t is_bounded; /* or else no permutation has more than `most` */
    int32_t stride;
} sepder_account;

typedef struct {
    int32_t stage, account;
} sepder_charge;

#define SEPDER_MAX_OCCURRENCES (1 << 30)
/* A rank that is emitted has its exponent from this bit on. */
#define SEPDER_EXPONENT_BIT 10
#define SEPDER_MAX_EXPONENT (1 << 21)

/* There are fewer than 65536 stages, and accounts. */
typedef struct {
    const sepder_stage *stages;
    const sepder_account *accounts;
    const sepder_charge *charges; /* one for each pattern */
    int stage_count, account_count, charge_count;
    int is_simple; /* whether only the simple permutations are members */
} sepder_shading;

/* The first tails are the basis. There are fewer than 65535, all different. */
typedef struct {
    const sepder_tail *tails;
    int patterns, count;
    int direction;          /* which decides the tails that it needs */
    int most_slots;         /* if not 0, the members that need more are left out */
    sepder_shading shading; /* if it has accounts, it has every pattern, and there are no tails */
} sepder_basis;

enum {
    SEPDER_FINE,
    SEPDER_STOPPED,
    SEPDER_NO_MEMORY,
    SEPDER_TOO_MUCH_WORK,
    SEPDER_TOO_MANY_STATES, /* to number in 32 bits, in one level */
    SEPDER_TOO_MANY_LINES,
    SEPDER_TOO_MANY_SLOTS
};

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

/* The nodes with m steps to go. Each has a completion, and no two have the same ones. */
typedef struct {
    uint32_t count;
    uint64_t *first; /* node i has the edges first[i] .. first[i + 1] - 1, by rising rank */
    uint8_t *ranks;
    uint32_t *next;
    int limbs;
    uint64_t *sizes; /* the number of completions of each, least significant limb first */
} sepder_level;

typedef struct {
    int top;         /* its highest level */
    uint32_t *roots; /* of each level, or SEPDER_NO_NODE where no member starts */
    sepder_level *levels;
} sepder_automaton;

static inline int sepder_level_of(int direction, int length) {
    return sepder_direction_of(direction).steps * length;
}

/* Hears of a state that follows another by a rank. */
typedef void sepder_emit(void *listener, int rank, const uint32_t *key, size_t words);

int sepder_has_avx2(void);

/* One graph for the lengths first..n. Automata start as zeros. */
void sepder_build_class(sepder_meter *, const sepder_basis *, int first, int n, sepder_automaton *);

/* The ranks on the path from the top root that has this index, which it uses up. Returns whether
   there is one. */
int sepder_path(const sepder_automaton *, uint64_t *index, uint8_t *ranks);

/* The second automaton gets the paths from the top root whose rank at each level m is allowed by
   allows[256 * m + rank]. */
void sepder_restrict(sepder_meter *, const sepder_automaton *, const uint8_t *allows,
                     sepder_automaton *);

/* What a step can tell of a permutation. _classes/statistics.py has the same list. */
enum {
    SEPDER_IS_FIXED,
    SEPDER_EXCEEDS,
    SEPDER_ENDS_CYCLE,
    SEPDER_INVERSIONS,
    SEPDER_RISES, /* from the place before to this one */
    SEPDER_FALLS,
    SEPDER_ROSE, /* one place earlier */
    SEPDER_FELL,
    SEPDER_POSITION, /* of the place before, from 1 */
    SEPDER_IS_MAXIMUM,
    SEPDER_ENDS_BLOCK,
    SEPDER_IS_LAST_MINIMUM, /* no lesser value is to come */
    SEPDER_LEAVES_BELOW,    /* the next lesser value is to come */
    SEPDER_LEAVES_ABOVE,
    SEPDER_FILLS_INSIDE, /* the values next to it on both sides have come */
    SEPDER_IS_UNPAIRED,  /* from left to right: the step is none of an involution */
    SEPDER_FALLS_SHORT,  /* the value is less than the place */
    SEPDER_FACTS
};

/* Each step adds the product of some facts. With a stride, that times the stride joins the path's
   exponent. With none, the total must come to the target, or fall short by no more than the slack.
   With a slack of SEPDER_OR_MORE, it must come to the target or pass it. */
#define SEPDER_OR_MORE UINT32_MAX
typedef struct {
    uint32_t facts, stride, target, slack;
} sepder_counter;

#define SEPDER_MAX_COUNTERS 16

typedef struct {
    int direction, counter_count;
    sepder_counter counters[SEPDER_MAX_COUNTERS];
    uint32_t exponents; /* paths that reach this one are dropped */
    const char *word;   /* of the rises U and the falls D, which repeats; any other letter bars */
    int word_length;    /* or 0 */
} sepder_machine;

/* Hears how many paths from level m's root have each exponent from `low` on. */
typedef void sepder_hear_row(void *listener, int m, uint32_t low, uint32_t length, int limbs,
                             const uint64_t *counts);

/* The paths that the machine accepts, from every root. One with none is not heard of. */
void sepder_tally(sepder_meter *, const sepder_automaton *, const sepder_machine *,
                  sepder_hear_row *, void *listener);

/* The second automaton gets those paths. */
void sepder_accept(sepder_meter *, const sepder_automaton *, const sepder_machine *,
                   sepder_automaton *);

/* The same paths of length n, found with no graph of the whole class. */
void sepder_build_accepted(sepder_meter *, const sepder_basis *, const sepder_machine *, int n,
                           sepder_automaton *);

/* A front is one level of a sweep that keeps no graph: each state, with its tags and the number of
   prefixes for each exponent. It is packed as parcels, so that several processes can share it. */
typedef struct sepder_front sepder_front;

/* An empty one at level m, whose counts will add up to under 2^bits. NULL on failure. */
sepder_front *sepder_open_front(sepder_meter *, const sepder_basis *, const sepder_machine *, int m,
                                int bits);
void sepder_start_front(sepder_front *); /* adds the root */
void sepder_advance_front(sepder_front *);
void sepder_close_front(sepder_meter *, sepder_front *);
int sepder_front_limbs(const sepder_front *);
int sepder_front_bits(const sepder_front *); /* such a bound, for the counts that it has */
size_t sepder_front_shards(const sepder_front *);

/* Adds the members that end at this level, by exponent. */
void sepder_front_counts(const sepder_front *, uint64_t *counts);

/* Each state goes to one of `count` parts by its hash, or with its tags to `ways` of them. Packing
   adds each part's bytes to `sizes`. With `parts`, it also writes them, from those sizes on. */
typedef struct {
    size_t count, ways;
    char *const *parts;
    size_t *sizes;
} sepder_packing;

void sepder_pack_shard(const sepder_front *, size_t shard, sepder_packing *);

/* The parcels, 8-aligned, must be those of such a front at this level, with these limbs. */
void sepder_absorb(sepder_front *, const char *parcels, size_t bytes, int limbs);

/* The states that follow one with m unused values, or with no key, the first state. */
void sepder_follow(sepder_meter *, const sepder_basis *, int m, const uint32_t *key, size_t words,
                   sepder_emit *, void *listener);

/* The work on fixed points from left to right, at the top root. It is compiled for each width of a
 * set. */
typedef struct {
    /* A sweep for the members with 0..orders-1 fixed points. It must be closed. */
    void *(*open)(sepder_meter *, const sepder_automaton *, int orders);
    /* Goes down some levels. Returns the finished counts, each in the limbs of level n. */
    const uint64_t *(*advance)(void *sweep, int steps);
    /* One part of its level, or NULL past the last. */
    const char *(*pack)(void *sweep, size_t number, size_t *bytes);
    /* A new sweep takes each such part of level m in turn. */
    void (*absorb)(void *sweep, int m, const uint64_t *words, size_t count);
    void (*close)(sepder_meter *, void *sweep);
    /* Sweeps, and returns what `find` needs for those members. `forget` frees that. */
    void *(*rank)(sepder_meter *, const sepder_automaton *, int orders, uint64_t *counts);
    /* The ranks of the member at an index, in lexicographic order, among those with `fixed` fixed
       points. It uses the index up. Returns whether there is such a member. */
    int (*find)(const sepder_automaton *, const void *ranking, int fixed, uint64_t *index,
                uint8_t *ranks);
    void (*forget)(sepder_meter *, void *ranking);
    /* The second automaton gets the first's members with this many fixed points. */
    void (*select)(sepder_meter *, const sepder_automaton *, int fixed, sepder_automaton *);
} sepder_sweeps;

#define SEPDER_KEY_SLACK 24 /* bytes past the end of a key that may be read */

/* For lengths up to n. */
const sepder_sweeps *sepder_sweeps_for(const sepder_meter *, int n);

/* For each line, the members in which it is met at this step, from 0, in the top level's limbs.
   From left to right those lines are the values. */
void sepder_place_counts(sepder_meter *, const sepder_automaton *, int direction, int step,
                         uint64_t *counts);

void sepder_release(sepder_meter *, sepder_automaton *);

#endif
