/* How many members meet each line of an axis at one step. A node above that step keeps a count for
   each line that is left: first the open ones, and then those to come. */
#include "../base/limbs.h"
#include "../base/meter.h"

#define NODES 256 /* in one task */
#define NO_LINE SIZE_MAX

typedef struct {
    uint64_t *counts; /* NULL below the step's own level */
    uint8_t *open;    /* places, along the diagonal */
    size_t lines;     /* at most */
} line_counts;

typedef struct {
    const sepder_level *level;
    int direction, m, step_level;
    line_counts here, below;
} placing;

/* A value's step meets places, and a place's step values. */
INLINE int meets_places(const placing *p, int m) {
    return p->direction != SEPDER_DIAGONAL || m % 2;
}

INLINE uint8_t open_places(const placing *p, int rank, uint8_t after) {
    const int opens = rank == SEPDER_WAITS && (p->direction == SEPDER_INVOLUTIONS || p->m % 2 == 0);
    return (uint8_t)(after - opens + (rank < SEPDER_FIXES && meets_places(p, p->m)));
}

/* The line of the counted axis that an edge meets, and the one that it takes as it comes. */
INLINE void lines_of(const placing *p, int rank, size_t open, size_t *met, size_t *taken) {
    const int meets_own = meets_places(p, p->m) == meets_places(p, p->step_level);
    *met = *taken = NO_LINE;
    if (rank == SEPDER_WAITS) return;
    if (meets_own) *met = rank == SEPDER_FIXES ? open : (size_t)rank;
    if (p->direction == SEPDER_INVOLUTIONS ? rank != SEPDER_FIXES : !meets_own)
        *taken = open - (size_t)(p->direction == SEPDER_INVOLUTIONS || p->m % 2);
}

static uint64_t place_nodes(void *context, size_t task, int unused) {
    const placing *p = context;
    const sepder_level *level = p->level, *below = level - 1;
    const size_t end = MIN((task + 1) * NODES, level->count), lines = p->here.lines;
    const int limbs = level->limbs;
    (void)unused;
    for (size_t node = task * NODES; node < end; node++) {
        uint64_t edge = level->first[node];
        if (p->here.open)
            p->here.open[node] =
                open_places(p, level->ranks[edge], p->below.open[level->next[edge]]);
        if (!p->here.counts) continue;
        uint64_t *counts = memset(p->here.counts + node * lines * limbs, 0, 8 * lines * limbs);
        for (; edge < level->first[node + 1]; edge++) {
            const size_t next = (size_t)level->next[edge] * below->limbs;
            size_t met, taken;
            lines_of(p, level->ranks[edge], p->here.open ? p->here.open[node] : 0, &met, &taken);
            if (!p->below.counts) {
                if (met != NO_LINE)
                    add_limbs(counts + met * limbs, limbs, below->sizes + next, below->limbs);
                continue;
            }
            const uint64_t *theirs = p->below.counts + next * p->below.lines;
            const size_t kept = MIN(p->below.lines, lines - (met != NO_LINE) - (taken != NO_LINE));
            for (size_t r = 0; r < kept; r++) {
                const size_t line = r + (r >= met) + (r >= taken);
                if (limbs == 1)
                    counts[line] += theirs[r];
                else
                    add_limbs(counts + line * limbs, limbs, theirs + r * below->limbs,
                              below->limbs);
            }
        }
    }
    return (level->first[end] - level->first[task * NODES]) * (10 + lines * limbs);
}

void sepder_place_counts(sepder_meter *meter, const sepder_automaton *a, int direction, int step,
                         uint64_t *counts) {
    const int is_diagonal = sepder_direction_of(direction).rule == BY_LINES;
    const size_t n = (size_t)(a->top / sepder_level_of(direction, 1));
    placing p = {.direction = direction, .step_level = a->top - step};
    p.here.open = is_diagonal ? sepder_zeros(meter, 1, 1) : NULL;
    for (p.m = is_diagonal ? 1 : p.step_level; p.m <= a->top && !has_failed(meter); p.m++) {
        const size_t nodes = (p.level = a->levels + p.m)->count,
                     lines = MIN((size_t)p.m << (direction == SEPDER_INVOLUTIONS), n);
        p.below = p.here, p.here = (line_counts){.lines = lines};
        if (is_diagonal) p.here.open = sepder_resize(meter, NULL, nodes);
        if (p.m >= p.step_level)
            p.here.counts = sepder_resize(meter, NULL, 8 * nodes * lines * p.level->limbs);
        sepder_share(meter, (nodes + NODES - 1) / NODES, nodes, place_nodes, &p);
        sepder_free(meter, p.below.counts), sepder_free(meter, p.below.open);
    }
    const size_t words = n * a->levels[a->top].limbs;
    if (!has_failed(meter)) memcpy(counts, p.here.counts + a->roots[a->top] * words, 8 * words);
    sepder_free(meter, p.here.counts), sepder_free(meter, p.here.open);
}
