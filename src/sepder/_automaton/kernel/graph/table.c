#include "table.h"

void sepder_open_table(sepder_meter *meter, table *t, size_t expected_keys, int is_spelt,
                       size_t count_words) {
    *t = (table){.shard_count = 1, .is_spelt = is_spelt, .count_words = count_words};
    while (t->shard_count < MAX_SHARDS && t->shard_count * BLOCK * 4 < expected_keys)
        t->shard_count *= 2;
    t->shards = sepder_zeros(meter, t->shard_count, sizeof(shard));
    if (!t->shards) t->shard_count = 0;
}

#define SMALL_SHARD 32768 /* buckets; a larger one grows by less, to save memory */

int sepder_grow_shard(sepder_meter *meter, const table *t, shard *s, size_t more_words) {
    const size_t words = s->entries.used / 4 + more_words, count = (size_t)s->count + GROUP;
    if (words >= UINT32_MAX) return meter->failure = SEPDER_TOO_MANY_STATES, 0;
    sepder_free(meter, s->buckets);
    s->capacity = (uint32_t)(count < SMALL_SHARD ? 5 * count : 9 * count / 4);
    s->mask = (uint32_t)MIN(((uint64_t)8 << highest_bit(words)) - 1, UINT32_MAX);
    if (!(s->buckets = sepder_zeros(meter, s->capacity, 4))) return s->capacity = 0;
    const entry *e = (const entry *)s->entries.bytes;
    for (uint32_t first = 0; first < s->count; first += GROUP) {
        const uint32_t size = MIN(GROUP, s->count - first);
        uint32_t homes[GROUP], buckets[GROUP];
        for (uint32_t i = 0; i < size; i++, e = entry_after(e, value_words(t))) {
            const uint32_t hash = (uint32_t)hash_of(e->key, t->is_spelt ? e->key[0] : e->words);
            const size_t offset = (size_t)((const char *)e - s->entries.bytes) / 4;
            PREFETCH(s->buckets + (homes[i] = home_of_key(s, hash)));
            buckets[i] = check_bits(s, hash) | (uint32_t)(offset + 1);
        }
        for (uint32_t i = 0; i < size; i++) {
            while (s->buckets[homes[i]]) homes[i] = homes[i] + 1 < s->capacity ? homes[i] + 1 : 0;
            s->buckets[homes[i]] = buckets[i];
        }
    }
    return 1;
}

uint32_t *sepder_add_key(sepder_meter *meter, const table *t, shard *s, uint32_t *bucket,
                         uint32_t hash, const uint32_t *key, uint32_t words) {
    const size_t offset = s->entries.used;
    if (s->count >= MAX_SHARD_KEYS) return meter->failure = SEPDER_TOO_MANY_STATES, NULL;
    if (s->count % BLOCK == 0) {
        size_t *mark = append(meter, &s->marks, sizeof(size_t));
        if (!mark) return NULL;
        *mark = offset;
    }
    entry *e = append(meter, &s->entries, sizeof(entry) + 4 * (words + value_words(t)));
    if (!e) return NULL;
    e->words = words, memcpy(e->key, key, 4 * (size_t)words);
    value_of(e)[0] = t->count_words ? 0 : s->count;
    for (size_t i = 1; i < t->count_words; i++) value_of(e)[i] = 0;
    *bucket = check_bits(s, hash) | (uint32_t)(offset / 4 + 1), s->count++;
    return value_of(e);
}

typedef struct {
    sepder_meter *meter;
    table *t;
    buffer *boxes;
    uint32_t *const *lists;
} delivery;

static uint64_t take_in(void *context, size_t number, int unused) {
    const delivery *d = context;
    shard *s = d->t->shards + number;
    uint64_t work = 0;
    (void)unused;
    for (int thread = 0; thread < d->meter->threads; thread++) {
        buffer *box = d->boxes + (size_t)thread * MAX_SHARDS + number;
        if (number + 1 < d->t->shard_count) fetch_letters(box + 1, 0, 256);
        for (size_t at = 0; at < box->used;) {
            const letter *group[GROUP];
            const size_t start = at;
            uint32_t likely[GROUP];
            int count = 0;
            for (; count < GROUP && at < box->used; count++) {
                group[count] = (const letter *)(box->bytes + at);
                at += sizeof(letter) + 4 * (size_t)group[count]->words;
            }
            if (!make_room_for_keys(d->meter, d->t, s, (at - start) / 4)) return work;
            for (int i = 0; i < count; i++)
                PREFETCH(s->buckets + (likely[i] = home_of_key(s, group[i]->hash)));
            fetch_letters(box, at, 768);
            for (int i = 0; i < count; i++)
                fetch_entry(s, s->buckets[likely[i] = next_likely(s, likely[i], group[i]->hash)]);
            for (int i = 0; i < count; i++) {
                const letter *l = group[i];
                const uint32_t *index =
                    value_for(d->meter, d->t, s, likely[i], l->hash, l->key, l->words);
                if (!index) return work;
                d->lists[l->list][l->place] = *index * MAX_SHARDS + (uint32_t)number;
            }
            work += LETTER_WORK * (uint64_t)count;
        }
        box->used = 0;
    }
    return work;
}

void sepder_deliver(sepder_meter *meter, table *t, buffer *boxes, uint32_t *const *lists,
                    size_t items) {
    delivery d = {meter, t, boxes, lists};
    sepder_share(meter, t->shard_count, items, take_in, &d);
}

void sepder_close_table(sepder_meter *meter, table *t) {
    for (size_t i = 0; i < MAX_SHARDS; i++)
        t->first[i + 1] = t->first[i] + (i < t->shard_count ? t->shards[i].count : 0);
    for (size_t i = 0; i < t->shard_count; i++)
        sepder_free(meter, t->shards[i].buckets), t->shards[i].buckets = NULL;
}

void sepder_free_table(sepder_meter *meter, table *t) {
    for (size_t i = 0; i < t->shard_count; i++) free_shard(meter, t->shards + i);
    sepder_free(meter, t->shards);
    t->shards = NULL, t->shard_count = 0;
}
