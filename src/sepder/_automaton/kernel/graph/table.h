/* Numbers the distinct keys among many, with no locks. Keys are always compared in full.

   Threads first post keys, each to its own box for the key's shard. Then each shard takes in its
   boxes, on one thread, and writes every key's number where the poster asked. */
#ifndef SEPDER_TABLE_H
#define SEPDER_TABLE_H

#include "../base/meter.h"

#define SHARD_BITS 8
#define MAX_SHARDS (1 << SHARD_BITS)
#ifndef BLOCK
#define BLOCK 128 /* keys in one task */
#endif

typedef struct {
    uint32_t index, words;
    uint32_t key[];
} entry;

typedef struct {
    uint32_t hash;
    uint32_t end; /* one more than the entry's offset in words, or 0 in an empty slot */
} slot;

typedef struct {
    buffer entries;
    buffer marks; /* the offset of the first entry in each block */
    slot *slots;
    uint32_t count, capacity;
    APART;
} shard;

/* A key's number is its index in its shard, times MAX_SHARDS, plus the shard. */
typedef struct {
    size_t shard_count;
    shard *shards;
    size_t first[MAX_SHARDS + 1]; /* of each shard among all keys, once the table is closed */
} table;

typedef struct {
    uint32_t hash, words;
    uint32_t list, place; /* the number goes to lists[list][place] */
    uint32_t key[];
} letter;

/* `boxes` holds MAX_SHARDS for each thread. */
INLINE void post(sepder_meter *meter, const table *t, buffer *boxes, const uint32_t *key,
                 size_t words, size_t list, size_t place) {
    uint64_t hash = words + 1, two;
    for (size_t i = 0; i + 1 < words; i += 2) memcpy(&two, key + i, 8), hash = mix(hash, two);
    hash = mix(hash, words & 1 ? key[words - 1] : 0);
    buffer *box = boxes + (hash >> 32 & (t->shard_count - 1));
    letter *l = append(meter, box, sizeof(letter) + 4 * words);
    if (!l) return;
    /* Another core may have read the box last. A CPU with AVX2 takes this instruction too. */
    if (meter->uses_avx2) PREFETCH_TO_WRITE((const void *)((uintptr_t)l + 96));
    l->hash = (uint32_t)hash, l->words = (uint32_t)words;
    l->list = (uint32_t)list, l->place = (uint32_t)place;
    memcpy(l->key, key, 4 * words);
}

INLINE const entry *entry_after(const entry *e) { return (const entry *)(e->key + e->words); }

INLINE size_t place_of(const size_t *first, uint32_t number) {
    return first[number % MAX_SHARDS] + number / MAX_SHARDS;
}

void sepder_open_table(sepder_meter *, table *, size_t expected_keys);
void sepder_deliver(sepder_meter *, table *, buffer *boxes, uint32_t *const *lists, size_t items);
void sepder_close_table(sepder_meter *, table *); /* to new keys; the entries stay */
void sepder_free_table(sepder_meter *, table *);

#endif
