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
#define GROUP 64 /* letters whose cache misses overlap */
#define LETTER_WORK 30
#ifndef MAX_SHARD_KEYS
#define MAX_SHARD_KEYS (UINT32_MAX / MAX_SHARDS)
#endif
#ifndef BLOCK
#define BLOCK 128 /* keys in one task */
#endif

/* Its value follows its key: the key's index in its shard, or else a count that starts at 0. */
typedef struct {
    uint32_t words;
    uint32_t key[];
} entry;

/* A bucket is 0, or under the mask one more than its entry's offset in words. The other bits are
   from the key's hash, so that few keys are compared in vain. */
typedef struct {
    buffer entries;
    buffer marks; /* the offset of the first entry in each block */
    uint32_t *buckets;
    uint32_t count, capacity, mask;
    APART;
} shard;

/* A key's number is its index in its shard, times MAX_SHARDS, plus the shard. */
typedef struct {
    size_t shard_count;
    int is_spelt;
    size_t count_words; /* of each value, or 0 if those are indices */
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

INLINE size_t value_words(const table *t) { return MAX(t->count_words, 1); }
INLINE uint32_t *value_of(const entry *e) { return (uint32_t *)e->key + e->words; }

INLINE const entry *entry_after(const entry *e, size_t words_of_value) {
    return (const entry *)(value_of(e) + words_of_value);
}

INLINE size_t place_of(const size_t *first, uint32_t number) {
    return first[number % MAX_SHARDS] + number / MAX_SHARDS;
}

INLINE entry *entry_in(const shard *s, uint32_t bucket) {
    return (entry *)((uint32_t *)s->entries.bytes + (bucket & s->mask) - 1);
}

/* The home takes the hash's high bits, and a bucket its low ones. */
INLINE uint32_t home_of_key(const shard *s, uint32_t hash) {
    return (uint32_t)((uint64_t)hash * s->capacity >> 32);
}

INLINE uint32_t check_bits(const shard *s, uint32_t hash) { return hash * (s->mask + 1); }

/* The next bucket from `at` that is empty, or may be that of a key with this hash. */
INLINE uint32_t next_likely(const shard *s, uint32_t at, uint32_t hash) {
    const uint32_t check = check_bits(s, hash);
    for (;; at++) {
        if (at == s->capacity) at = 0;
        if (!s->buckets[at] || (s->buckets[at] & ~s->mask) == check) return at;
    }
}

INLINE void fetch_entry(const shard *s, uint32_t bucket) {
    if (bucket) PREFETCH(entry_in(s, bucket)), PREFETCH(entry_in(s, bucket)->key + 10);
}

/* The key's bucket, or an empty one. The search starts `at` one on its way. */
INLINE uint32_t *bucket_of_key(const table *t, const shard *s, uint32_t at, uint32_t hash,
                               const uint32_t *key, uint32_t words) {
    const size_t own = t->is_spelt ? key[0] : words;
    for (; s->buckets[at = next_likely(s, at, hash)]; at++) {
        const entry *e = entry_in(s, s->buckets[at]);
        if ((t->is_spelt ? e->key[0] : e->words) == own && !memcmp(e->key, key, 4 * own)) break;
    }
    return s->buckets + at;
}

uint32_t *sepder_add_key(sepder_meter *, const table *, shard *, uint32_t *bucket, uint32_t hash,
                         const uint32_t *key, uint32_t words);

/* The key's value, which lasts until another key is added. NULL on failure. */
INLINE uint32_t *value_for(sepder_meter *meter, const table *t, shard *s, uint32_t at,
                           uint32_t hash, const uint32_t *key, uint32_t words) {
    uint32_t *bucket = bucket_of_key(t, s, at, hash, key, words);
    if (!*bucket) return sepder_add_key(meter, t, s, bucket, hash, key, words);
    entry *e = entry_in(s, *bucket);
    if (t->is_spelt) keep_least(e->key + key[0], key + key[0]);
    return value_of(e);
}

int sepder_grow_shard(sepder_meter *, const table *, shard *, size_t more_words);

/* For a group of new ones, with this many words in all. No bucket moves until those have come. */
INLINE int make_room_for_keys(sepder_meter *meter, const table *t, shard *s, size_t words) {
    words += GROUP * (1 + value_words(t));
    const int has_room = 3 * ((size_t)s->count + GROUP) <= 2 * (size_t)s->capacity &&
                         s->entries.used / 4 + words < s->mask;
    return has_room || sepder_grow_shard(meter, t, s, words);
}

INLINE void free_shard(sepder_meter *meter, shard *s) {
    discard(meter, &s->entries), discard(meter, &s->marks);
    sepder_free(meter, s->buckets), s->buckets = NULL;
}

void sepder_open_table(sepder_meter *, table *, size_t expected_keys, int is_spelt,
                       size_t count_words);
void sepder_deliver(sepder_meter *, table *, buffer *boxes, uint32_t *const *lists, size_t items);
void sepder_close_table(sepder_meter *, table *); /* to new keys; the entries stay */
void sepder_free_table(sepder_meter *, table *);

#endif
