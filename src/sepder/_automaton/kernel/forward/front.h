/* How a front holds its level, and how a parcel joins it. A parcel is one state's key, with some of
   its tags and their counts. Stored levels are parcels, so that layout is frozen. */
#ifndef SEPDER_FRONT_H
#define SEPDER_FRONT_H

#include "bags.h"

#include "../states/rule.h"
#include "../tags/tags.h"

#define CELL_GROUP 64 /* whose cache misses overlap */

typedef struct {
    buffer bags; /* of each state, if there are tags; otherwise its count is its value */
    arena arena;
    double mass; /* the total of its counts, as add_counts gives it */
    size_t cells;
    size_t offset, state, cell; /* how far it has been expanded */
    APART;
} holding;

typedef struct {
    table states;
    holding *holdings; /* of each shard */
    count_format format;
    int split; /* where a few states have most cells, each is in 2^split shards, by its tags */
} level;

struct sepder_front {
    sepder_meter *meter;
    class_rule context;
    sepder_rule rule;
    tagger tagger;
    int m, has_tags;
    level from, to;           /* `to` is level m; `from` is in use only during a step */
    buffer *unsplit;          /* a parcel, for each thread */
    buffer *counts;           /* one in limbs, for each thread */
    buffer *boxes;            /* for each thread and each shard of `to` */
    size_t threads;           /* that it has boxes for */
    size_t turns[MAX_SHARDS]; /* the shards of `from` in this round */
    size_t turn_bytes;        /* that each of them may post */
};

/* Its cells follow its key, from a multiple of 8 bytes. */
typedef struct {
    uint32_t hash, words, count;
    uint32_t tag_words : 8;
    uint32_t expected : 24; /* about how many cells all the parcels from that state bring */
    uint32_t key[];
} parcel;

INLINE size_t head_bytes(size_t key_words) { return sizeof(parcel) + (key_words + 1) / 2 * 8; }
INLINE uint64_t *cells_of(const parcel *l) {
    return (uint64_t *)((char *)l + head_bytes(l->words));
}

INLINE size_t parcel_bytes(const parcel *l, size_t counts) {
    return head_bytes(l->words) + 8 * (size_t)l->count * (l->tag_words + counts);
}

INLINE uint64_t hash_for(const sepder_front *f, const uint32_t *key, size_t words) {
    return hash_of(key, f->rule.is_spelt ? key[0] : words);
}

INLINE void address(parcel *l, uint64_t hash, const uint32_t *key, size_t words) {
    l->hash = (uint32_t)hash, l->words = (uint32_t)words, l->count = l->tag_words = l->expected = 0;
    if (words % 2) l->key[words] = 0;
    memcpy(l->key, key, 4 * words);
}

INLINE size_t shard_for(const level *l, uint64_t hash) {
    return hash >> 32 & (l->states.shard_count - 1);
}

/* A state's counts. With no tag, that is a bag of one, which lasts until the thread's next. */
INLINE bag bag_of(const sepder_front *f, const level *l, size_t number, const entry *e,
                  int thread) {
    if (f->has_tags) return ((bag *)l->holdings[number].bags.bytes)[*value_of(e)];
    uint64_t *count = (uint64_t *)f->counts[thread].bytes;
    count[l->format.limbs - 1] = 0, memcpy(count, value_of(e), 4 * l->states.count_words);
    return (bag){count, 1, 0, 0};
}

/* Of a count with these limbs, in units of the format's top limb. No lower limb shows beside the
   floor in sepder_front_bits. */
INLINE double mass_of(count_format f, const uint64_t *count, int limbs) {
    double mass = 0;
    for (int j = MAX(f.limbs - 3, 0); j < f.limbs; j++)
        mass = mass * 0x1p-64 + (j < limbs ? (double)count[j] : 0);
    return mass;
}

/* Adds counts with these limbs. Returns their mass. */
INLINE double add_counts(uint64_t *sum, count_format f, const uint64_t *counts, int limbs) {
    double mass = 0;
    if (count_words(f) == 1 && limbs == 1) return sum[0] += counts[0], (double)counts[0];
    for (size_t i = 0; i < f.exponents; i++, counts += limbs) {
        add_limbs(sum + i * f.limbs, f.limbs, counts, MIN(limbs, f.limbs));
        mass += mass_of(f, counts, limbs);
    }
    return mass;
}

/* A value has words of 32 bits, enough for the total of its level. */
INLINE void add_to_value(uint32_t *value, size_t words, const uint64_t *count, int limbs) {
    uint64_t carry = 0;
    for (size_t i = 0; i < words; i++, carry >>= 32) {
        carry += (uint64_t)value[i] +
                 (i / 2 < (size_t)limbs ? (uint32_t)(count[i / 2] >> 32 * (i % 2)) : 0);
        value[i] = (uint32_t)carry;
    }
}

INLINE void fill_bag(sepder_front *f, holding *h, bag *b, const parcel *l, size_t tag_words,
                     count_format format, int limbs) {
    const size_t stride = tag_words + count_words(format),
                 given = tag_words + format.exponents * limbs;
    const uint64_t *cell = cells_of(l);
    const size_t expected = MAX(l->count, l->expected);
    double mass = 0;
    for (size_t left = l->count; left;) {
        size_t homes[CELL_GROUP];
        const size_t size = MIN(left, CELL_GROUP), most = MAX(b->count + size, expected);
        if (most > room_in(capacity_of(b)) && !enlarge_bag(f->meter, &h->arena, b, most, format))
            return;
        for (size_t i = 0; i < size; i++) {
            homes[i] = home_of(b, cell + i * given, tag_words, format.salt);
            PREFETCH(b->cells + homes[i] * stride), PREFETCH(b->cells + (homes[i] + 1) * stride);
        }
        const bag table_of = *b;
        uint32_t added = 0;
        for (size_t i = 0; i < size; i++, cell += given) {
            uint64_t *to = cell_from(&table_of, homes[i], cell, tag_words, stride);
            added += !to[0];
            for (size_t j = 0; j < tag_words; j++) to[j] = cell[j];
            mass += add_counts(to + tag_words, format, cell + tag_words, limbs);
        }
        left -= size, b->count += added, h->cells += added;
    }
    h->mass += mass;
}

/* Returns its work. The commonest sizes of a cell are constants, so that their loops unroll. */
INLINE uint64_t add_parcel(sepder_front *f, holding *h, size_t state, const parcel *l, int limbs) {
    const count_format format = f->to.format, single = {1, 1, format.salt};
    bag *b = (bag *)h->bags.bytes + state;
    const int is_single = count_words(format) == 1 && limbs == 1;
    b->tag_words = (uint16_t)l->tag_words;
    if (is_single && l->tag_words == 1)
        fill_bag(f, h, b, l, 1, single, 1);
    else if (is_single && l->tag_words == 2)
        fill_bag(f, h, b, l, 2, single, 1);
    else
        fill_bag(f, h, b, l, l->tag_words, format, limbs);
    return 2 * LETTER_WORK + l->count * (20 + 2 * cell_words(b, format));
}

/* Parcels for these shards, which have room for their keys. Each loop fetches what the next one
   reads. Returns the work. */
static inline uint64_t take_parcels(sepder_front *f, const size_t *numbers,
                                    const parcel *const *group, int count, int limbs) {
    const table *t = &f->to.states;
    uint32_t at[GROUP];
    uint64_t work = 0;
    for (int i = 0; i < count; i++) {
        const shard *s = t->shards + numbers[i];
        PREFETCH(s->buckets + (at[i] = home_of_key(s, group[i]->hash)));
    }
    for (int i = 0; i < count; i++) {
        const shard *s = t->shards + numbers[i];
        fetch_entry(s, s->buckets[at[i] = next_likely(s, at[i], group[i]->hash)]);
    }
    for (int i = 0; i < count; i++) {
        const parcel *l = group[i];
        holding *h = f->to.holdings + numbers[i];
        uint32_t *value =
            value_for(f->meter, t, t->shards + numbers[i], at[i], l->hash, l->key, l->words);
        if (!value) return 0;
        if (!f->has_tags) {
            add_to_value(value, t->count_words, cells_of(l), limbs);
            h->mass += mass_of(f->to.format, cells_of(l), limbs), work += LETTER_WORK;
            continue;
        }
        if ((at[i] = *value) * sizeof(bag) == h->bags.used) {
            bag *b = append(f->meter, &h->bags, sizeof(bag));
            if (!b) return 0;
            *b = (bag){0};
        }
        PREFETCH((bag *)h->bags.bytes + at[i]);
    }
    for (int i = 0; f->has_tags && i < count; i++)
        work += add_parcel(f, f->to.holdings + numbers[i], at[i], group[i], limbs);
    return work;
}

#endif
