/* Finds a member by its number of fixed points and its index among those that have as many.

   A sweep leaves the pairs of every level. Going up again, each pair gets its number of completions
   with 0, 1, ... fixed points. No edge between pairs is stored: it follows from the node's edge.

   The sweep drops a pair whose prefixes all have too many fixed points. So if a pair's prefixes
   have at least j, its last j orders may be too low, but no member that is asked for reads them.

   A node's pairs are laid out as in the sweep, and their buckets follow them. */

typedef struct {
    buffer pairs;
    batch moves;
    APART;
} completer;

typedef struct {
    sepder_meter *meter;
    reaches reach;
    int m, orders;
    pair_level levels[SEPDER_MAX_RANKS + 1]; /* one that the sweep did not reach has no parts */
    completer *completers;                   /* one for each thread */
} ranking;

/* A node's pairs, and what is needed to look one up. */
typedef struct {
    const uint64_t *size, *pairs;
    const set *reach;
    size_t count, stride, capacity;
    int orders, limbs;
} ranked_node;

/* Numbers of completions, with 0..orders-1 fixed points. */
typedef struct {
    const uint64_t *counts;
    int orders;
} completions;

INLINE size_t capacity_for(size_t count) {
    return count ? (size_t)2 << highest_bit(count + count / 4) : 0;
}

INLINE ranked_node node_at(const ranking *r, int m, size_t node) {
    const sepder_level *level = r->reach.automaton->levels + m;
    const pair_level *p = r->levels + m;
    ranked_node found = {.size = level->sizes + node * level->limbs,
                         .reach = r->reach.sets[m] + node * (size_t)m,
                         .limbs = level->limbs};
    if (p->parts && p->lists[node].count) {
        const pair_list list = p->lists[node];
        found.pairs = p->storage[node >> p->shift] + list.offset;
        found.count = list.count, found.capacity = capacity_for(list.count);
        found.orders = (int)list.orders;
        found.stride = CELL_WORDS + (size_t)list.orders * level->limbs;
    }
    return found;
}

INLINE completions completions_of(const ranked_node *node, cells c) {
    uint64_t key[CELL_WORDS];
    if (!any(c.places)) return (completions){node->size, 1};
    if (!node->count) return (completions){NULL, 0};
    memcpy(key, &c, sizeof c);
    uint32_t *buckets = (uint32_t *)(node->pairs + node->count * node->stride);
    const uint32_t at = *bucket_for(buckets, node->capacity, node->pairs, node->stride, key);
    if (!at) return (completions){NULL, 0};
    return (completions){node->pairs + (at - 1) * node->stride + CELL_WORDS, node->orders};
}

/* Appends a node's pairs, with their completions, given their cells. */
static uint64_t complete_node(const ranking *r, completer *c, size_t node, const uint64_t *keys) {
    buffer *out = &c->pairs;
    const sepder_level *level = r->reach.automaton->levels + r->m;
    pair_list *list = r->levels[r->m].lists + node;
    const size_t count = list->count, capacity = capacity_for(count);
    const int limbs = level->limbs, most_orders = MIN(r->orders, r->m + 1);
    size_t stride = CELL_WORDS + (size_t)most_orders * limbs;
    uint64_t *pairs = reserve(r->meter, out, 8 * count * stride + 4 * capacity);
    if (!pairs) return 0;
    memset(pairs, 0, 8 * count * stride);
    for (size_t i = 0; i < count; i++)
        memcpy(pairs + i * stride, keys + i * CELL_WORDS, sizeof(cells));
    for (uint64_t edge = level->first[node]; edge < level->first[node + 1]; edge++) {
        const ranked_node next = node_at(r, r->m - 1, level->next[edge]);
        const int rank = level->ranks[edge];
        for (size_t first = 0; first < count && !has_failed(r->meter); first += BATCH) {
            const int size = (int)MIN(BATCH, count - first);
            for (int i = 0; i < size; i++)
                set_move(&c->moves, i, cells_in(keys + (first + i) * CELL_WORDS), below(rank));
            make_moves(&c->moves, size, next.reach, r->m - 1);
            for (int i = 0; i < size; i++) {
                uint64_t *pair = pairs + (first + i) * stride;
                const int filled = fills(cells_in(pair), rank);
                const completions rest = completions_of(&next, cells_of(&c->moves, i));
                for (int j = 0; j < MIN(rest.orders, most_orders - filled); j++)
                    add_limbs(pair + CELL_WORDS + (j + filled) * limbs, limbs,
                              rest.counts + j * next.limbs, next.limbs);
            }
        }
    }
    const int orders = trim_orders(pairs, count, most_orders, limbs);
    stride = CELL_WORDS + (size_t)orders * limbs;
    fill_buckets((uint32_t *)(pairs + count * stride), capacity, pairs, count, stride);
    list->offset = out->used / 8, list->orders = (uint32_t)orders;
    out->used += 8 * count * stride + 4 * capacity;
    return (level->first[node + 1] - level->first[node]) *
           (40 + count * work_of_move(r->m, stride));
}

static uint64_t complete_part(void *context, size_t part, int thread) {
    const ranking *r = context;
    const pair_level *p = r->levels + r->m;
    completer *c = r->completers + thread;
    uint64_t work = 0;
    c->pairs.used = 0;
    for (size_t node = part << p->shift; node < end_of_part(p, part); node++)
        if (p->lists[node].count && !has_failed(r->meter))
            work += complete_node(r, c, node, p->storage[part] + p->lists[node].offset);
    store_part(r->meter, p, part, &c->pairs);
    return work;
}

static void forget_ranking(sepder_meter *meter, void *ranked) {
    ranking *r = ranked;
    if (!r) return;
    for (int m = 0; m <= SEPDER_MAX_RANKS; m++) close_pairs(meter, r->levels + m);
    free_reaches(meter, &r->reach), sepder_free(meter, r);
}

static void *rank_members(sepder_meter *meter, const sepder_automaton *a, int orders,
                          uint64_t *counts) {
    ranking *r = sepder_zeros(meter, 1, sizeof(ranking));
    if (!r) return NULL;
    r->meter = meter, r->orders = orders;
    find_reaches(meter, a, &r->reach);
    sweep_levels(meter, &r->reach, orders, counts, r->levels);
    r->completers = sepder_zeros(meter, (size_t)meter->threads, sizeof(completer));
    for (r->m = 1; r->m < a->top; r->m++)
        sepder_share(meter, r->levels[r->m].parts, r->levels[r->m].pairs / 2, complete_part, r);
    for (int i = 0; r->completers && i < meter->threads; i++)
        discard(meter, &r->completers[i].pairs);
    sepder_free(meter, r->completers);
    return r;
}

static int find_member(const sepder_automaton *a, const void *ranked, int fixed, uint64_t *index,
                       uint8_t *ranks) {
    const int limbs = a->levels[a->top].limbs;
    cells open = {below(a->top), below(a->top)};
    uint32_t node = a->roots[a->top];
    for (int m = a->top; m > 0; m--) {
        const sepder_level *level = a->levels + m, *lower = level - 1;
        for (uint64_t edge = level->first[node];; edge++) {
            if (edge == level->first[node + 1]) return 0;
            const int rank = level->ranks[edge], wanted = fixed - fills(open, rank);
            completions rest = {lower->sizes + (size_t)level->next[edge] * lower->limbs, 1};
            cells after = open;
            if (any(open.places)) {
                const ranked_node next = node_at(ranked, m - 1, level->next[edge]);
                after = cells_after(open, below(rank), next.reach);
                rest = completions_of(&next, after);
            }
            if (wanted < 0 || wanted >= rest.orders ||
                take_away(index, limbs, rest.counts + wanted * lower->limbs, lower->limbs))
                continue;
            open = after, fixed = wanted, node = level->next[edge], *ranks++ = (uint8_t)rank;
            break;
        }
    }
    return 1;
}
