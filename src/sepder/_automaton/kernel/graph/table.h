/* Numbers the distinct keys among many, with no locks. Keys are always compared in full.

   Threads first post keys, each to its own box for the key's shard. Then each shard takes in its
   boxes, on one thread, and writes every key's number where the poster asked.

   A key may be spelt: its first word then says how many are the key proper, and the rest is one way
   to spell it, which starts with its own number of words. The least spelling is kept, so that the
   order of the posts does not matter. */
#ifndef SEPDER_TABLE_H
#define SEPDER_TABLE_H

#include "../base/meter.h"

#define SHARD_BITS 8
#define MAX_SHARDS (1 << SHARD_BITS)
#define GROUP 16 /* letters whose cache misses overlap */
#define LETTER_WORK 30
#ifndef MAX_SHARD_KEYS
#define MAX_SHARD_KEYS (UINT32_MAX / MAX_SHARDS)
#endif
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
    int is_spelt;
    shard *shards;
    size_t first[MAX_SHARDS + 1]; /* of each shard among all keys, once the table is closed */
} table;

typedef struct {
    uint32_t hash, words;
    uint32_t list, place; /* the number goes to lists[list][place] */
    uint32_t key[];
} letter;

INLINE uint64_t hash_of(const uint32_t *key, size_t words) {
    uint64_t hash = words + 1, two;
    for (size_t i = 0; i + 1 < words; i += 2) memcpy(&two, key + i, 8), hash = mix(hash, two);
    return mix(hash, words & 1 ? key[words - 1] : 0);
}

/* The lesser is never the longer, so it fits in place. */
INLINE void keep_least(uint32_t *kept, const uint32_t *spelling) {
    const size_t bytes = 4 * (size_t)*spelling;
    if (*spelling < *kept || (*spelling == *kept && memcmp(spelling, kept, bytes) < 0))
        memcpy(kept, spelling, bytes);
}

/* Another core may have read the box last. A CPU with AVX2 takes this instruction too. */
INLINE void claim_lines_after(const sepder_meter *meter, const void *posted) {
    if (meter->uses_avx2) PREFETCH_TO_WRITE((const void *)((uintptr_t)posted + 96));
}

/* Another core may have written the box, and its lines come slowly. */
INLINE void fetch_letters(const buffer *box, size_t first, size_t bytes) {
    for (size_t at = first; at < MIN(first + bytes, box->used); at += 64) PREFETCH(box->bytes + at);
}

/* `boxes` holds MAX_SHARDS for each thread. */
INLINE void post(sepder_meter *meter, const table *t, buffer *boxes, const uint32_t *key,
                 size_t words, size_t list, size_t place) {
    const uint64_t hash = hash_of(key, t->is_spelt ? key[0] : words);
    buffer *box = boxes + (hash >> 32 & (t->shard_count - 1));
    letter *l = append(meter, box, sizeof(letter) + 4 * words);
    if (!l) return;
    claim_lines_after(meter, l);
    l->hash = (uint32_t)hash, l->words = (uint32_t)words;
    l->list = (uint32_t)list, l->place = (uint32_t)place;
    memcpy(l->key, key, 4 * words);
}

INLINE const entry *entry_after(const entry *e) { return (const entry *)(e->key + e->words); }

INLINE size_t place_of(const size_t *first, uint32_t number) {
    return first[number % MAX_SHARDS] + number / MAX_SHARDS;
}

INLINE entry *entry_in(const shard *s, slot found) {
    return (entry *)((uint32_t *)s->entries.bytes + found.end - 1);
}

/* The index is void if the meter has failed. */
INLINE uint32_t index_of(sepder_meter *meter, shard *s, uint32_t hash, const uint32_t *key,
                         uint32_t words, int is_spelt) {
    uint32_t at = hash & (s->capacity - 1);
    for (; s->slots[at].end; at = (at + 1) & (s->capacity - 1)) {
        if (s->slots[at].hash != hash) continue;
        entry *e = entry_in(s, s->slots[at]);
        const size_t own = is_spelt ? key[0] : words;
        if ((is_spelt ? e->key[0] : e->words) != own || memcmp(e->key, key, 4 * own)) continue;
        if (is_spelt) keep_least(e->key + own, key + own);
        return e->index;
    }
    const size_t offset = s->entries.used;
    if (offset / 4 >= UINT32_MAX || s->count >= MAX_SHARD_KEYS) {
        meter->failure = SEPDER_TOO_MANY_STATES;
        return 0;
    }
    if (s->count % BLOCK == 0) {
        size_t *mark = append(meter, &s->marks, sizeof(size_t));
        if (!mark) return 0;
        *mark = offset;
    }
    entry *e = append(meter, &s->entries, sizeof(entry) + 4 * (size_t)words);
    if (!e) return 0;
    e->index = s->count, e->words = words;
    memcpy(e->key, key, 4 * (size_t)words);
    s->slots[at] = (slot){hash, (uint32_t)(offset / 4 + 1)};
    return s->count++;
}

int sepder_grow_shard(sepder_meter *, shard *);

/* For a group of new ones. */
INLINE int make_room_for_keys(sepder_meter *meter, shard *s) {
    return 2 * (s->count + GROUP) <= s->capacity || sepder_grow_shard(meter, s);
}

INLINE void free_shard(sepder_meter *meter, shard *s) {
    discard(meter, &s->entries), discard(meter, &s->marks);
    sepder_free(meter, s->slots), s->slots = NULL;
}

void sepder_open_table(sepder_meter *, table *, size_t expected_keys, int is_spelt);
void sepder_deliver(sepder_meter *, table *, buffer *boxes, uint32_t *const *lists, size_t items);
void sepder_close_table(sepder_meter *, table *); /* to new keys; the entries stay */
void sepder_free_table(sepder_meter *, table *);

#endif
