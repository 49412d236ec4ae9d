/* A machine runs beside a path, and counts statistics or checks conditions. Its tag is all that it
   must remember to find each step's facts. A part that no wanted fact needs stays 0. */
#ifndef SEPDER_TAGS_H
#define SEPDER_TAGS_H

#include "../base/meter.h"

#define CHUNK 16 /* less than SEPDER_KEY_SLACK */
#define FACT(name) (1u << SEPDER_##name)
#define OF_PATHS (FACT(ENDS_CYCLE) | FACT(IS_UNPAIRED))
#define OF_ARCS (OF_PATHS | FACT(IS_FIXED) | FACT(EXCEEDS) | FACT(FALLS_SHORT))
#define IS_USED 128 /* from left to right, of a later place: its own value has come */
enum { NO_TREND, RISE, FALL };
enum { HAS_STARTED = 4, HAS_WAITED = 8, LAST_IS_OPEN = 16, IS_TAG = 32 }; /* no tag is 0 */
enum { HAS_LEAST = 64, HAS_GREATEST = 128 }; /* by slots: the value at that end has come */

typedef struct {
    int open;  /* places, or slots */
    int flags; /* and in the lowest two bits, the last rise or fall */
    int below; /* the unused or open values, or the slots, below the last place's */
    int above; /* from left to right, the unused values above the greatest */
    uint32_t position;
    uint32_t left[SEPDER_MAX_COUNTERS]; /* until each target */
    /* Of each open place: the guess of a rise or a fall to the next, if they are neighbours; and
       the open value at which its path of arcs i -> σ(i) starts. */
    uint8_t links[SEPDER_MAX_RANKS + 2 * CHUNK], new_starts[SEPDER_MAX_RANKS + 2 * CHUNK];
    const uint8_t *starts; /* in the packed tag until they change, since a copy would stall loads */
} tag;

#define MAX_TAG_WORDS (sizeof(tag) / 4 + 1)

/* A machine, and which parts of a tag it needs. */
typedef struct {
    const sepder_machine *machine;
    uint32_t facts;
    int has_trends, has_position, has_links, has_starts;
    int rule;
} tagger;

INLINE tagger tagger_for(const sepder_machine *machine) {
    tagger t = {.machine = machine, .rule = sepder_direction_of(machine->direction).rule};
    for (int i = 0; i < machine->counter_count; i++) t.facts |= machine->counters[i].facts;
    t.has_position = machine->word_length || t.facts & FACT(POSITION);
    t.has_trends =
        t.has_position || t.facts & (FACT(RISES) | FACT(FALLS) | FACT(ROSE) | FACT(FELL));
    t.has_links = t.has_trends && t.rule == BY_LINES;
    t.has_starts = (t.facts & (t.rule == BY_RANKS ? OF_ARCS : FACT(ENDS_CYCLE))) != 0;
    return t;
}

/* The last step ends a cycle and a block, so those targets cannot be met before it. */
INLINE int ends_last(const sepder_counter *c) {
    return (c->facts == FACT(ENDS_CYCLE) || c->facts == FACT(ENDS_BLOCK)) &&
           c->slack != SEPDER_OR_MORE;
}

/* Whether what is left of its target can vary. */
INLINE int is_kept(const sepder_counter *c) {
    return !c->stride && c->target > (uint32_t)ends_last(c);
}

INLINE int is_met(const sepder_counter *c, uint32_t left) {
    return left <= (c->slack == SEPDER_OR_MORE ? 0 : c->slack);
}

/* The lines go by whole chunks, so that few branches depend on their number. */
INLINE uint8_t *copy_lines(uint8_t *to, const uint8_t *from, int count) {
    int i = 0;
    do memcpy(to + i, from + i, CHUNK);
    while ((i += CHUNK) < count);
    return to + count;
}

INLINE uint8_t *put_word(uint8_t *at, uint32_t word) { return (uint8_t *)memcpy(at, &word, 4) + 4; }

INLINE uint32_t get_word(const uint8_t **at) {
    uint32_t word;
    memcpy(&word, *at, 4), *at += 4;
    return word;
}

/* Returns its words of 32 bits, after which come 4 bytes of zeros. It may write a chunk further. */
INLINE size_t pack_tag(const tagger *t, const tag *g, void *packed) {
    uint8_t *at = put_word(packed, (uint32_t)(g->open | g->flags << 8 | g->below << 16) |
                                       (uint32_t)g->above << 24);
    if (t->has_position) at = put_word(at, g->position);
    for (int i = 0; i < t->machine->counter_count; i++)
        if (is_kept(t->machine->counters + i)) at = put_word(at, g->left[i]);
    if (t->has_links) at = copy_lines(at, g->links, g->open);
    if (t->has_starts) at = copy_lines(at, g->starts, g->open);
    memset(at, 0, 8);
    return (size_t)(at - (uint8_t *)packed + 3) / 4;
}

/* It may read a chunk past the tag. */
INLINE void unpack_tag(const tagger *t, const uint8_t *at, tag *g) {
    g->open = at[0], g->flags = at[1], g->below = at[2], g->above = at[3], at += 4;
    g->position = t->has_position ? get_word(&at) : 0;
    for (int i = 0; i < t->machine->counter_count; i++)
        g->left[i] =
            is_kept(t->machine->counters + i) ? get_word(&at) : t->machine->counters[i].target;
    if (t->has_links) copy_lines(g->links, at, g->open), at += g->open;
    g->starts = at;
}

/* The tag of a root at level m. Returns its words, or 0 if nothing from there is accepted. */
INLINE size_t first_tag(const tagger *t, int m, void *packed) {
    tag g = {.flags = IS_TAG};
    g.starts = g.new_starts;
    if (t->rule == BY_RANKS && t->facts & (FACT(IS_MAXIMUM) | FACT(ENDS_BLOCK))) g.above = m;
    g.open = t->rule == BY_SLOTS && m;
    for (; t->rule == BY_RANKS && t->has_starts && g.open < m; g.open++)
        g.new_starts[g.open] = (uint8_t)(t->facts & OF_PATHS ? g.open : 0);
    for (int i = 0; i < t->machine->counter_count; i++)
        if (!is_met(t->machine->counters + i, g.left[i] = t->machine->counters[i].target) && !m)
            return 0;
    return pack_tag(t, &g, packed);
}

/* A new place rises or falls from the one before. Returns whether the word allows that. */
INLINE int take_trend(const tagger *t, tag *g, int trend, uint32_t *facts) {
    const int period = t->machine->word_length, last = g->flags & 3;
    if (!(g->flags & HAS_STARTED)) return g->flags |= HAS_STARTED, 1;
    if (period && t->machine->word[g->position % period] != (trend == RISE ? 'U' : 'D')) return 0;
    facts[SEPDER_RISES] = trend == RISE, facts[SEPDER_FALLS] = trend == FALL;
    facts[SEPDER_ROSE] = last == RISE, facts[SEPDER_FELL] = last == FALL;
    facts[SEPDER_POSITION] = g->position += t->has_position;
    if (period && !(t->facts & FACT(POSITION))) g->position %= period;
    if (t->facts & (FACT(ROSE) | FACT(FELL))) g->flags = (g->flags & ~3) | trend;
    return 1;
}

/* From left to right, `starts` has each place that is to come, with the rank at which its path of
   arcs starts. That tells far more than the diagonal's tags do, so it serves only where they
   cannot. */
static inline void take_arc(const tagger *t, tag *g, int rank, uint32_t *facts) {
    const uint8_t own = g->starts[0];
    const int has_paths = (t->facts & OF_PATHS) != 0;
    int next = 0; /* the rank of the next place whose value is unused */
    for (int i = 0; i < g->open; i++) next += g->starts[i] / IS_USED;
    facts[SEPDER_IS_FIXED] = rank == next && own < IS_USED;
    facts[SEPDER_EXCEEDS] = rank >= next && !facts[SEPDER_IS_FIXED];
    facts[SEPDER_FALLS_SHORT] = rank < next;
    facts[SEPDER_ENDS_CYCLE] = own % IS_USED == rank;
    facts[SEPDER_IS_UNPAIRED] = own < IS_USED ? rank < next : own % IS_USED != rank;
    next += own < IS_USED;
    for (int i = 1; i < g->open; i++) {
        const int is_used = g->starts[i] >= IS_USED || next++ == rank;
        const int start = (g->starts[i] % IS_USED == rank ? own : g->starts[i]) % IS_USED;
        g->new_starts[i - 1] = (uint8_t)(IS_USED * is_used + has_paths * (start - (start > rank)));
    }
    g->starts = g->new_starts, g->open--;
}

INLINE int take_value_by_rank(const tagger *t, tag *g, int m, int rank, uint32_t *facts) {
    if (t->has_starts) take_arc(t, g, rank, facts);
    facts[SEPDER_INVERSIONS] = (uint32_t)rank, facts[SEPDER_IS_LAST_MINIMUM] = !rank;
    if (t->facts & (FACT(IS_MAXIMUM) | FACT(ENDS_BLOCK))) {
        facts[SEPDER_IS_MAXIMUM] = rank >= m - g->above;
        g->above = MIN(g->above, m - 1 - rank);
        facts[SEPDER_ENDS_BLOCK] = g->above == m - 1;
    }
    if (!t->has_trends) return 1;
    const int trend = rank < g->below ? FALL : RISE;
    g->below = rank;
    return take_trend(t, g, trend, facts);
}

INLINE int take_slot(const tagger *t, tag *g, int rank, uint32_t *facts) {
    const int slot = rank / 4, below = rank & SEPDER_SLOT_BELOW,
              above = rank % 4 / SEPDER_SLOT_ABOVE;
    const int is_lowest = !slot && !(g->flags & HAS_LEAST);
    const int is_highest = slot == g->open - 1 && !(g->flags & HAS_GREATEST);
    facts[SEPDER_LEAVES_BELOW] = (uint32_t)below, facts[SEPDER_LEAVES_ABOVE] = (uint32_t)above;
    facts[SEPDER_FILLS_INSIDE] = !(below || above || is_lowest || is_highest);
    facts[SEPDER_IS_MAXIMUM] = (uint32_t)is_highest,
    facts[SEPDER_IS_LAST_MINIMUM] = !slot && !below;
    if (is_lowest && !below && t->facts & FACT(FILLS_INSIDE)) g->flags |= HAS_LEAST;
    if (is_highest && !above &&
        t->facts & (FACT(FILLS_INSIDE) | FACT(IS_MAXIMUM) | FACT(ENDS_BLOCK)))
        g->flags |= HAS_GREATEST;
    g->open += below + above - 1;
    facts[SEPDER_ENDS_BLOCK] = g->open == !(g->flags & HAS_GREATEST);
    if (!t->has_trends) return 1;
    const int trend = slot < g->below ? FALL : RISE;
    g->below = slot + below;
    return take_trend(t, g, trend, facts);
}

INLINE void ranks_from(int first, uint8_t *ranks) {
    static const uint8_t lanes[CHUNK] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    for (int i = 0; i < CHUNK; i++) ranks[i] = (uint8_t)(lanes[i] + first);
}

/* A new place starts a path at the coming value. If it meets a value, that value's path goes on
   from there. */
INLINE void start_path(tag *g, int rank) {
    const uint8_t open = (uint8_t)g->open, met = (uint8_t)rank;
    for (int first = 0; first <= open; first += CHUNK) {
        uint8_t own[CHUNK], ranks[CHUNK];
        ranks_from(first, ranks);
        memcpy(own, g->starts + first, CHUNK);
        for (uint8_t i = 0; i < CHUNK; i++) {
            const uint8_t is_new = (uint8_t)-((ranks[i] == open) | (own[i] == met));
            const uint8_t start = (uint8_t)((open & is_new) | (own[i] & ~is_new));
            own[i] = (uint8_t)(start - (start > met));
        }
        memcpy(g->new_starts + first, own, CHUNK);
    }
    g->starts = g->new_starts;
}

/* The coming value meets an open place, which joins two paths. Returns if it ends a cycle instead.
 */
INLINE uint32_t join_paths(tag *g, int rank) {
    const uint8_t start = g->starts[rank], gone = (uint8_t)rank, value = (uint8_t)(g->open - 1);
    for (int first = 0; !first || first < value; first += CHUNK) {
        uint8_t own[CHUNK], next[CHUNK], ranks[CHUNK];
        ranks_from(first, ranks);
        memcpy(own, g->starts + first, CHUNK), memcpy(next, g->starts + first + 1, CHUNK);
        for (uint8_t i = 0; i < CHUNK; i++) {
            const uint8_t moves = (uint8_t)-(ranks[i] >= gone);
            const uint8_t old = (uint8_t)((next[i] & moves) | (own[i] & ~moves));
            own[i] = old == value ? start : old;
        }
        memcpy(g->new_starts + first, own, CHUNK);
    }
    g->starts = g->new_starts;
    return start == value;
}

/* Two neighbours that both wait rise or fall as their values come. So that is guessed here, and
   checked there. Between the two halves of a step, the coming value counts as open in `starts`. */
INLINE int take_place(const tagger *t, tag *g, int rank, int guess, uint32_t *facts) {
    const int open = g->open, waits = rank == SEPDER_WAITS;
    if (t->has_starts) start_path(g, rank);
    if (t->has_trends) {
        const int follows_open = g->flags & LAST_IS_OPEN;
        const int trend = waits                             ? follows_open ? guess : RISE
                          : follows_open || rank < g->below ? FALL
                                                            : RISE;
        if (!take_trend(t, g, trend, facts)) return 0;
        if (waits && follows_open) g->links[open - 1] = (uint8_t)trend;
        g->links[open] = NO_TREND, g->below = waits ? 0 : rank;
        g->flags = (g->flags & ~LAST_IS_OPEN) | (waits ? LAST_IS_OPEN : 0);
    }
    if (waits && t->facts & (FACT(IS_FIXED) | FACT(EXCEEDS))) g->flags |= HAS_WAITED;
    if (!waits) facts[SEPDER_INVERSIONS] += (uint32_t)(rank + open);
    facts[SEPDER_FALLS_SHORT] = !waits;
    g->open += waits;
    return 1;
}

INLINE int take_value(const tagger *t, tag *g, int rank, uint32_t *facts) {
    const int last = g->open - 1; /* which is also the number of open values */
    if (g->flags & HAS_WAITED) facts[rank == last ? SEPDER_IS_FIXED : SEPDER_EXCEEDS] = 1;
    g->flags &= ~HAS_WAITED;
    if (rank == SEPDER_WAITS) return 1;
    if (t->has_starts) facts[SEPDER_ENDS_CYCLE] = join_paths(g, rank);
    if (t->has_trends) {
        if ((rank && g->links[rank - 1] == RISE) || g->links[rank] == FALL) return 0;
        if (rank) g->links[rank - 1] = NO_TREND;
        for (int i = rank; i < last; i++) g->links[i] = g->links[i + 1];
        if (rank == last && g->flags & LAST_IS_OPEN) g->flags &= ~LAST_IS_OPEN, g->below = last;
    }
    facts[SEPDER_INVERSIONS] += (uint32_t)(rank + last);
    facts[SEPDER_IS_MAXIMUM] = !rank, facts[SEPDER_ENDS_BLOCK] = !--g->open;
    return 1;
}

/* Whether the machine does the same on a path and on its mirror image in the diagonal. */
INLINE int is_symmetric(const tagger *t) {
    const uint32_t kept = FACT(IS_FIXED) | FACT(ENDS_CYCLE) | FACT(INVERSIONS) | FACT(ENDS_BLOCK);
    for (int i = 0; i < t->machine->counter_count; i++) {
        const uint32_t facts = t->machine->counters[i].facts;
        if (facts & ~kept || facts & (facts - 1)) return 0;
    }
    return !t->machine->word_length;
}

/* For such a machine, between two steps. The image differs only in that each path of arcs runs the
   other way. A symmetric state has both tags, so there the lesser stands for the two. */
INLINE void mirror_tag(const tagger *t, void *packed, int keeps_lesser) {
    uint8_t *starts = (uint8_t *)packed + 4, own[SEPDER_MAX_RANKS + CHUNK];
    const int open = starts[-4];
    for (int i = 0; i < t->machine->counter_count; i++)
        starts += 4 * is_kept(t->machine->counters + i);
    copy_lines(own, starts, open);
    for (int i = 0; i < open; i++) starts[own[i]] = (uint8_t)i;
    if (keeps_lesser && memcmp(own, starts, (size_t)open) < 0) memcpy(starts, own, (size_t)open);
}

/* How many guesses an edge from level m takes: RISE alone, or FALL too. */
INLINE int guesses_for(const tagger *t, const void *packed, int m, int rank) {
    const int is_place = t->machine->direction == SEPDER_INVOLUTIONS || m % 2 == 0;
    const int follows_open = ((const uint8_t *)packed)[1] & LAST_IS_OPEN;
    return 1 + (t->has_links && is_place && rank >= SEPDER_FIXES && follows_open);
}

/* Follows an edge from level m. Writes the next tag and what joins the exponent. Returns the tag's
   words, or 0 if the machine rejects. */
INLINE size_t next_tag(const tagger *t, const void *from, int m, int rank, int guess, void *to,
                       uint32_t *exponent) {
    const sepder_machine *machine = t->machine;
    uint32_t facts[SEPDER_FACTS] = {0};
    tag g;
    unpack_tag(t, from, &g);
    if (t->rule == BY_RANKS && !take_value_by_rank(t, &g, m, rank, facts)) return 0;
    if (t->rule == BY_SLOTS && !take_slot(t, &g, rank, facts)) return 0;
    if (t->rule == BY_LINES) {
        const int both = machine->direction == SEPDER_INVOLUTIONS, fixes = rank == SEPDER_FIXES;
        if ((both || m % 2 == 0) && !take_place(t, &g, fixes ? SEPDER_WAITS : rank, guess, facts))
            return 0;
        if ((both || m % 2) && !take_value(t, &g, fixes ? g.open - 1 : rank, facts)) return 0;
    }
    const int is_last = t->rule == BY_SLOTS ? !g.open : m == 1;
    uint64_t sum = 0, owed = 0;
    for (int i = 0; i < machine->counter_count; i++) {
        const sepder_counter *c = machine->counters + i;
        /* Each open place will make an inversion with each open value. */
        const int owes = t->rule == BY_LINES && c->facts == FACT(INVERSIONS);
        const uint32_t to_come = owes ? (uint32_t)(g.open * (g.open - 1)) : 0;
        uint32_t added = 1;
        for (uint32_t rest = c->facts; rest; rest &= rest - 1) added *= facts[lowest_bit(rest)];
        sum += (uint64_t)added * c->stride, owed += (uint64_t)to_come * c->stride;
        if (c->stride) continue;
        if (added + to_come > g.left[i] && c->slack != SEPDER_OR_MORE) return 0;
        g.left[i] -= MIN(added, g.left[i]);
        if (is_last ? !is_met(c, g.left[i]) : ends_last(c) && !g.left[i]) return 0;
    }
    if (sum + owed >= machine->exponents) return 0;
    *exponent = (uint32_t)sum;
    return pack_tag(t, &g, to);
}

#endif
