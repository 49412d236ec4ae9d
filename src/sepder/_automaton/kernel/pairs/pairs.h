/* A pair is a node and the cells that are open there. It carries a count for each number of fixed
   points 0, 1, ...: its orders. A level's pairs lie node by node. */

#define CELL_WORDS (sizeof(cells) / 8)
#ifndef PARTS
#define PARTS 512 /* about this many tasks share a level */
#endif

/* A node's pairs. Each is its cells, and then the limbs of each order. */
typedef struct {
    uint64_t offset;
    uint32_t count, orders;
} pair_list;

/* A part is 2^shift nodes in a row. */
typedef struct {
    int limbs, shift;
    size_t nodes, parts, pairs;
    uint64_t **storage; /* of each part */
    pair_list *lists;   /* of each node */
} pair_level;

static pair_level open_pairs(sepder_meter *meter, size_t nodes, int limbs) {
    pair_level p = {.limbs = limbs, .nodes = nodes};
    while (p.shift < 16 && nodes >> p.shift >= PARTS) p.shift++;
    p.parts = ((nodes - 1) >> p.shift) + 1;
    p.storage = sepder_zeros(meter, p.parts, sizeof(uint64_t *));
    p.lists = sepder_resize(meter, NULL, nodes * sizeof(pair_list));
    return p;
}

static void close_pairs(sepder_meter *meter, const pair_level *p) {
    for (size_t i = 0; p->storage && i < p->parts; i++) sepder_free(meter, p->storage[i]);
    sepder_free(meter, p->storage), sepder_free(meter, p->lists);
}

INLINE cells cells_in(const uint64_t *pair) {
    cells c;
    memcpy(&c, pair, sizeof c);
    return c;
}

INLINE size_t end_of_part(const pair_level *p, size_t part) {
    return MIN((part + 1) << p->shift, p->nodes);
}

static void store_part(sepder_meter *meter, const pair_level *p, size_t part, const buffer *pairs) {
    sepder_free(meter, p->storage[part]);
    p->storage[part] = sepder_resize(meter, NULL, pairs->used);
    if (p->storage[part] && pairs->used) memcpy(p->storage[part], pairs->bytes, pairs->used);
}

/* The bucket that holds one more than the index of these cells' pair, or else is empty. */
INLINE uint32_t *bucket_for(uint32_t *buckets, size_t capacity, const uint64_t *pairs,
                            size_t stride, const uint64_t *key) {
    uint64_t hash = 0;
    for (size_t i = 0; i < CELL_WORDS; i++) hash = mix(hash, key[i]);
    for (size_t at = hash & (capacity - 1);; at = (at + 1) & (capacity - 1))
        if (!buckets[at] || !memcmp(pairs + (buckets[at] - 1) * stride, key, sizeof(cells)))
            return buckets + at;
}

/* The capacity is a power of 2, and more than the count. */
INLINE void fill_buckets(uint32_t *buckets, size_t capacity, const uint64_t *pairs, size_t count,
                         size_t stride) {
    memset(buckets, 0, capacity * 4);
    for (size_t i = 0; i < count; i++)
        *bucket_for(buckets, capacity, pairs, stride, pairs + i * stride) = (uint32_t)i + 1;
}

/* Drops the orders that are 0 in every pair. */
INLINE int trim_orders(uint64_t *pairs, size_t count, int orders, int limbs) {
    const size_t stride = CELL_WORDS + (size_t)orders * limbs;
    int kept = 1;
    for (size_t i = 0; i < count && kept < orders; i++)
        for (int j = kept; j < orders; j++)
            if (!is_zero(pairs + i * stride + CELL_WORDS + j * limbs, limbs)) kept = j + 1;
    const size_t shorter = CELL_WORDS + (size_t)kept * limbs;
    for (size_t i = 1; i < count && kept < orders; i++)
        for (size_t j = 0; j < shorter; j++) pairs[i * shorter + j] = pairs[i * stride + j];
    return kept;
}
