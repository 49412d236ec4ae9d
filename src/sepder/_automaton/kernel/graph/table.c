#include "table.h"

#define GROUP 16 /* letters whose cache misses overlap */
#define LETTER_WORK 30

void sepder_open_table(sepder_meter *meter, table *t, size_t expected_keys) {
    *t = (table){.shard_count = 1};
    while (t->shard_count < MAX_SHARDS && t->shard_count * BLOCK * 4 < expected_keys)
        t->shard_count *= 2;
    t->shards = sepder_zeros(meter, t->shard_count, sizeof(shard));
    if (!t->shards) t->shard_count = 0;
}

static int grow(sepder_meter *meter, shard *s) {
    const uint32_t capacity = s->capacity ? 2 * s->capacity : 4 * GROUP;
    slot *slots = sepder_zeros(meter, capacity, sizeof(slot));
    if (!slots) return 0;
    for (uint32_t i = 0; i < s->capacity; i++) {
        if (!s->slots[i].end) continue;
        uint32_t at = s->slots[i].hash & (capacity - 1);
        while (slots[at].end) at = (at + 1) & (capacity - 1);
        slots[at] = s->slots[i];
    }
    sepder_free(meter, s->slots);
    s->slots = slots, s->capacity = capacity;
    return 1;
}

INLINE const entry *entry_in(const shard *s, slot found) {
    return (const entry *)((const uint32_t *)s->entries.bytes + found.end - 1);
}

/* The index is void if the meter has failed. */
INLINE uint32_t index_of(sepder_meter *meter, shard *s, const letter *l) {
    uint32_t at = l->hash & (s->capacity - 1);
    for (; s->slots[at].end; at = (at + 1) & (s->capacity - 1)) {
        if (s->slots[at].hash != l->hash) continue;
        const entry *e = entry_in(s, s->slots[at]);
        if (e->words == l->words && !memcmp(e->key, l->key, 4 * (size_t)l->words)) return e->index;
    }
    const size_t offset = s->entries.used;
    if (offset / 4 >= UINT32_MAX || s->count >= UINT32_MAX / MAX_SHARDS) {
        meter->failure = SEPDER_NO_MEMORY;
        return 0;
    }
    if (s->count % BLOCK == 0) {
        size_t *mark = append(meter, &s->marks, sizeof(size_t));
        if (!mark) return 0;
        *mark = offset;
    }
    entry *e = append(meter, &s->entries, sizeof(entry) + 4 * (size_t)l->words);
    if (!e) return 0;
    e->index = s->count, e->words = l->words;
    memcpy(e->key, l->key, 4 * (size_t)l->words);
    s->slots[at] = (slot){l->hash, (uint32_t)(offset / 4 + 1)};
    return s->count++;
}

typedef struct {
    sepder_meter *meter;
    table *t;
    buffer *boxes;
    uint32_t *const *lists;
} delivery;

INLINE void fetch_letters(const buffer *box, size_t first, size_t bytes) {
    for (size_t at = first; at < MIN(first + bytes, box->used); at += 64) PREFETCH(box->bytes + at);
}

static uint64_t take_in(void *context, size_t number, int unused) {
    const delivery *d = context;
    shard *s = d->t->shards + number;
    uint64_t work = 0;
    (void)unused;
    for (int thread = 0; thread < d->meter->threads; thread++) {
        buffer *box = d->boxes + (size_t)thread * MAX_SHARDS + number;
        /* Another core may have written the letters, and its lines come slowly. */
        if (number + 1 < d->t->shard_count) fetch_letters(box + 1, 0, 256);
        for (size_t at = 0; at < box->used;) {
            const letter *group[GROUP];
            int count = 0;
            if (2 * (s->count + GROUP) > s->capacity && !grow(d->meter, s)) return work;
            for (; count < GROUP && at < box->used; count++) {
                group[count] = (const letter *)(box->bytes + at);
                at += sizeof(letter) + 4 * (size_t)group[count]->words;
                PREFETCH(s->slots + (group[count]->hash & (s->capacity - 1)));
            }
            fetch_letters(box, at, 768);
            for (int i = 0; i < count; i++) {
                const slot first = s->slots[group[i]->hash & (s->capacity - 1)];
                if (first.end) PREFETCH(entry_in(s, first));
            }
            for (int i = 0; i < count; i++)
                d->lists[group[i]->list][group[i]->place] =
                    index_of(d->meter, s, group[i]) * MAX_SHARDS + (uint32_t)number;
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
        sepder_free(meter, t->shards[i].slots), t->shards[i].slots = NULL;
}

void sepder_free_table(sepder_meter *meter, table *t) {
    for (size_t i = 0; i < t->shard_count; i++) {
        discard(meter, &t->shards[i].entries), discard(meter, &t->shards[i].marks);
        sepder_free(meter, t->shards[i].slots);
    }
    sepder_free(meter, t->shards);
    t->shards = NULL, t->shard_count = 0;
}
