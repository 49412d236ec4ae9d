/* Counts by fixed points. Each pair's orders count the prefixes that lead to it. A pair with no
   cell is finished, by its node's size.

   Each node gathers its own pairs from those of its parents, so equal pairs meet in a small table
   that one thread keeps in its cache, and no table is shared. */

#define MAX_LIMBS 14 /* 128! has 12 */

/* An edge into a node of some part, with its parent's pairs. */
typedef struct {
    const uint64_t *pairs;
    uint32_t count;
    uint16_t node;
    uint8_t rank, orders;
} arrival;

typedef struct {
    buffer pairs, sorted, ends, buckets;
    batch moves;
    const uint64_t *counts[BATCH];       /* of each move */
    uint8_t orders[BATCH], fills[BATCH]; /* how many of those it keeps, and if it fills a cell */
    size_t count;
    uint64_t carries;
    uint64_t finished[(WIDTH + 1) * MAX_LIMBS];
    APART;
} gatherer;

typedef struct {
    sepder_meter *meter;
    const reaches *reach;
    int m, orders, total_limbs; /* m is the level of `to`, or between two steps of `from` */
    int threads;
    pair_level from, to;
    buffer *boxes; /* of arrivals, for each thread and each part of `to` */
    gatherer *gatherers;
} sweeper;

static uint64_t send_part(void *context, size_t part, int thread) {
    const sweeper *s = context;
    const sepder_level *level = s->reach->automaton->levels + s->m + 1;
    const size_t first = part << s->from.shift, end = end_of_part(&s->from, part);
    buffer *boxes = s->boxes + (size_t)thread * s->to.parts;
    for (size_t node = first; node < end; node++) {
        const pair_list list = s->from.lists[node];
        for (uint64_t edge = level->first[node]; list.count && edge < level->first[node + 1];
             edge++) {
            const uint32_t next = level->next[edge];
            arrival *a = append(s->meter, boxes + (next >> s->to.shift), sizeof(arrival));
            if (!a) return 0;
            *a = (arrival){s->from.storage[part] + list.offset, list.count,
                           (uint16_t)(next & ((1u << s->to.shift) - 1)), level->ranks[edge],
                           (uint8_t)list.orders};
        }
    }
    return 15 * (level->first[end] - level->first[first]);
}

/* Sorts a part's arrivals by node. Those of node i end at ends[i]. */
static int sort_arrivals(const sweeper *s, gatherer *g, size_t part, size_t nodes) {
    size_t *ends = reserve(s->meter, &g->ends, (nodes + 1) * sizeof(size_t));
    if (!ends) return 0;
    memset(ends, 0, (nodes + 1) * sizeof(size_t));
    for (int thread = 0; thread < s->meter->threads; thread++) {
        const buffer *posted = s->boxes + (size_t)thread * s->to.parts + part;
        for (size_t i = 0; i < posted->used / sizeof(arrival); i++)
            ends[((arrival *)posted->bytes)[i].node + 1]++;
    }
    for (size_t i = 0; i < nodes; i++) ends[i + 1] += ends[i];
    arrival *sorted = reserve(s->meter, &g->sorted, ends[nodes] * sizeof(arrival));
    for (int thread = 0; sorted && thread < s->meter->threads; thread++) {
        const buffer *posted = s->boxes + (size_t)thread * s->to.parts + part;
        const arrival *a = (const arrival *)posted->bytes;
        for (size_t i = 0; i < posted->used / sizeof(arrival); i++)
            sorted[ends[a[i].node]++] = a[i];
    }
    return sorted != NULL;
}

/* Room for capacity / 4 pairs of the present node, of which it has `count`. */
static int make_room(const sweeper *s, gatherer *g, size_t capacity, size_t count, size_t stride) {
    if (capacity > UINT32_MAX) s->meter->failure = SEPDER_TOO_MANY_STATES;
    if (has_failed(s->meter)) return 0;
    const uint64_t *pairs = reserve(s->meter, &g->pairs, capacity / 4 * stride * 8);
    uint32_t *buckets = reserve(s->meter, &g->buckets, capacity * 4);
    if (!pairs || !buckets) return 0;
    fill_buckets(buckets, capacity, pairs, count, stride);
    return 1;
}

/* The moves that are left: all of some arrivals, but for the first few of the first. */
typedef struct {
    const arrival *first, *end;
    size_t done;
} queue;

/* Takes a batch, less the moves that leave nothing in the first `orders`. Returns its size. */
INLINE int take_moves(gatherer *g, queue *q, int orders, int most_orders, int limbs) {
    int size = 0;
    while (q->first < q->end && size < BATCH) {
        const int rank = q->first->rank, from_orders = most_orders == 1 ? 1 : q->first->orders;
        const size_t stride = CELL_WORDS + (size_t)from_orders * limbs;
        const size_t taken = MIN(q->first->count - q->done, (size_t)(BATCH - size));
        const uint64_t *pair = q->first->pairs + q->done * stride;
        for (size_t i = 0; i < taken; i++, pair += stride) {
            const cells c = cells_in(pair);
            const int filled = fills(c, rank), kept = MIN(from_orders, orders - filled);
            set_move(&g->moves, size, c, below(rank)), g->counts[size] = pair + CELL_WORDS;
            if (most_orders == 1) {
                size += !filled;
            } else {
                g->orders[size] = (uint8_t)kept, g->fills[size] = (uint8_t)filled;
                size += kept == from_orders || !is_zero(pair + CELL_WORDS, kept * limbs);
            }
        }
        q->done += taken;
        if (q->done == q->first->count) q->first++, q->done = 0;
    }
    return size;
}

/* Appends a node's pairs to the gatherer's. It is inlined with constants for the common cases. */
INLINE uint64_t gather_node(const sweeper *s, gatherer *g, size_t node, const arrival *first,
                            const arrival *end, int most_orders, int limbs, int from_limbs) {
    const set *reach = s->reach->sets[s->m] + node * (size_t)s->m;
    size_t moves = 0, capacity = 8, count = 0;
    int orders = 1;
    for (const arrival *a = first; a < end; a++)
        moves += a->count, orders = MAX(orders, a->orders + 1);
    orders = most_orders == 1 ? 1 : MIN(orders, most_orders);
    const size_t stride = CELL_WORDS + (size_t)orders * limbs;
    /* Either all the moves fit, or growing once makes room for a batch. */
    while (capacity < 8 * MIN(moves, BATCH)) capacity *= 2;
    if (!make_room(s, g, capacity, 0, stride)) return 0;
    uint64_t *pairs = (uint64_t *)(g->pairs.bytes + g->pairs.used), carries = 0;
    uint32_t *buckets = (uint32_t *)g->buckets.bytes;
    for (queue q = {first, end, 0}; q.first < end;) {
        const int size = take_moves(g, &q, orders, most_orders, from_limbs);
        make_moves(&g->moves, size, reach, s->m);
        if (has_failed(s->meter)) return 0;
        if (count + (size_t)size > capacity / 4) {
            if (!make_room(s, g, capacity *= 4, count, stride)) return 0;
            pairs = (uint64_t *)(g->pairs.bytes + g->pairs.used);
            buckets = (uint32_t *)g->buckets.bytes;
        }
        for (int i = 0; i < size; i++) {
            const cells c = cells_of(&g->moves, i);
            uint64_t key[CELL_WORDS];
            memcpy(key, &c, sizeof c);
            uint32_t *at = bucket_for(buckets, capacity, pairs, stride, key);
            uint64_t *to = pairs + (*at ? *at - 1 : count) * stride;
            if (!*at) {
                for (size_t j = 0; j < stride; j++) to[j] = j < CELL_WORDS ? key[j] : 0;
                *at = (uint32_t)++count;
            }
            to += CELL_WORDS + (most_orders == 1 ? 0 : g->fills[i] * limbs);
            for (int j = 0; j < (most_orders == 1 ? 1 : g->orders[i]); j++)
                carries |=
                    add_limbs(to + j * limbs, limbs, g->counts[i] + j * from_limbs, from_limbs);
        }
    }
    const uint64_t no_cells[CELL_WORDS] = {0};
    const uint32_t done = *bucket_for(buckets, capacity, pairs, stride, no_cells);
    if (done) {
        const sepder_level *level = s->reach->automaton->levels + s->m;
        uint64_t *pair = pairs + (done - 1) * stride;
        for (int j = 0; j < orders; j++)
            add_product(g->finished + j * s->total_limbs, s->total_limbs,
                        pair + CELL_WORDS + j * limbs, limbs, level->sizes + node * level->limbs,
                        level->limbs);
        memmove(pair, pairs + --count * stride, 8 * stride);
    }
    orders = trim_orders(pairs, count, orders, limbs);
    s->to.lists[node] = (pair_list){g->pairs.used / 8, (uint32_t)count, (uint32_t)orders};
    g->pairs.used += 8 * count * (CELL_WORDS + (size_t)orders * limbs);
    g->count += count, g->carries |= carries;
    return 80 + 40 * (uint64_t)(end - first) + moves * work_of_move(s->m, stride);
}

static uint64_t gather_part(void *context, size_t part, int thread) {
    const sweeper *s = context;
    gatherer *g = s->gatherers + thread;
    const size_t first = part << s->to.shift;
    const size_t nodes = end_of_part(&s->to, part) - first;
    uint64_t work = 0;
    if (!sort_arrivals(s, g, part, nodes)) return 0;
    const size_t *ends = (size_t *)g->ends.bytes;
    const arrival *sorted = (arrival *)g->sorted.bytes;
    g->pairs.used = 0;
    for (size_t i = 0, start = 0, fetched = 0; i < nodes && !has_failed(s->meter);
         start = ends[i++]) {
        const arrival *a = sorted + start, *end = sorted + ends[i];
        for (; fetched < MIN(ends[i] + 8, ends[nodes - 1]); fetched++)
            PREFETCH(sorted[fetched].pairs), PREFETCH(sorted[fetched].pairs + 8);
        if (a == end)
            s->to.lists[first + i].count = 0;
        else if (s->to.limbs > 1)
            work += gather_node(s, g, first + i, a, end, s->orders, s->to.limbs, s->from.limbs);
        else if (s->orders > 1)
            work += gather_node(s, g, first + i, a, end, s->orders, 1, 1);
        else
            work += gather_node(s, g, first + i, a, end, 1, 1, 1);
    }
    store_part(s->meter, &s->to, part, &g->pairs);
    return work;
}

/* A count that overflows has the level gathered again, with one more limb. */
static void sweep_level(sweeper *s, uint64_t *counts) {
    const int threads = s->meter->threads, limbs = s->total_limbs;
    gatherer *const end = s->gatherers + threads;
    s->to = open_pairs(s->meter, s->reach->automaton->levels[s->m].count, s->from.limbs);
    s->boxes = sepder_zeros(s->meter, (size_t)threads * s->to.parts, sizeof(buffer));
    sepder_share(s->meter, s->from.parts, s->from.pairs / 8, send_part, s);
    for (uint64_t carries = 1; carries && !has_failed(s->meter); s->to.limbs += carries != 0) {
        for (gatherer *g = s->gatherers; g < end; g++) {
            g->count = g->carries = 0;
            memset(g->finished, 0, 8 * (size_t)s->orders * limbs);
        }
        sepder_share(s->meter, s->to.parts, s->from.pairs / 2, gather_part, s);
        carries = 0;
        for (gatherer *g = s->gatherers; g < end; g++) carries |= g->carries;
    }
    for (gatherer *g = s->gatherers; g < end; g++) {
        s->to.pairs += g->count;
        for (int j = 0; j < s->orders; j++)
            add_limbs(counts + j * limbs, limbs, g->finished + j * limbs, limbs);
    }
    discard_all(s->meter, s->boxes, (size_t)threads * s->to.parts);
}

/* Leaves a part of `from` with its pairs' cells alone. */
static uint64_t strip_part(void *context, size_t part, int thread) {
    const sweeper *s = context;
    buffer *out = &s->gatherers[thread].pairs;
    out->used = 0;
    for (size_t node = part << s->from.shift; node < end_of_part(&s->from, part); node++) {
        pair_list *list = s->from.lists + node;
        if (!list->count) continue;
        const uint64_t *pairs = s->from.storage[part] + list->offset;
        const size_t stride = CELL_WORDS + (size_t)list->orders * s->from.limbs;
        list->offset = out->used / 8, list->orders = 0;
        uint64_t *keys = append(s->meter, out, list->count * sizeof(cells));
        for (size_t i = 0; keys && i < list->count; i++)
            memcpy(keys + i * CELL_WORDS, pairs + i * stride, sizeof(cells));
    }
    store_part(s->meter, &s->from, part, out);
    return out->used / 2;
}

/* At the root. The counts become those of the finished pairs. */
static sweeper start_sweep(sepder_meter *meter, const reaches *reach, int orders,
                           uint64_t *counts) {
    const sepder_automaton *a = reach->automaton;
    sweeper s = {meter, reach, a->top, orders, .total_limbs = a->levels[a->top].limbs};
    memset(counts, 0, 8 * (size_t)orders * s.total_limbs);
    if (a->roots[a->top] == SEPDER_NO_NODE) return s;
    counts[0] = a->top == 0;
    s.gatherers = sepder_zeros(meter, (size_t)(s.threads = meter->threads), sizeof(gatherer));
    s.from = open_pairs(meter, 1, 1);
    uint64_t *root = has_failed(meter) ? NULL : sepder_resize(meter, NULL, sizeof(cells) + 8);
    if (root) {
        const cells diagonal = {below(a->top), below(a->top)};
        memcpy(root, &diagonal, sizeof diagonal), root[CELL_WORDS] = 1;
        s.from.storage[0] = root, s.from.lists[0] = (pair_list){0, 1, 1}, s.from.pairs = 1;
    }
    return s;
}

/* One level. With `kept`, the cells of the old level's pairs go there. Otherwise it is freed, and
   so are its reaches. */
static void sweep_down(sweeper *s, reaches *reach, uint64_t *counts, pair_level *kept) {
    const int m = s->m--;
    if (!s->from.pairs || has_failed(s->meter)) return;
    s->meter->pairs += s->from.pairs;
    if (!kept) sepder_free(s->meter, reach->sets[m]), reach->sets[m] = NULL;
    sweep_level(s, counts);
    if (kept) {
        sepder_share(s->meter, s->from.parts, s->from.pairs / 64, strip_part, s);
        kept[m] = s->from;
    } else {
        close_pairs(s->meter, &s->from);
    }
    s->from = s->to;
}

static void end_sweep(sweeper *s) {
    for (gatherer *g = s->gatherers; g && g < s->gatherers + s->threads; g++) {
        discard(s->meter, &g->pairs), discard(s->meter, &g->sorted);
        discard(s->meter, &g->ends), discard(s->meter, &g->buckets);
    }
    close_pairs(s->meter, &s->from), sepder_free(s->meter, s->gatherers);
}

static void sweep_levels(sepder_meter *meter, reaches *reach, int orders, uint64_t *counts,
                         pair_level *kept) {
    sweeper s = start_sweep(meter, reach, orders, counts);
    while (s.m) sweep_down(&s, reach, counts, kept);
    end_sweep(&s);
}
