#include "table.h"

void sepder_open_table(sepder_meter *meter, table *t, size_t expected_keys, int is_spelt) {
    *t = (table){.shard_count = 1, .is_spelt = is_spelt};
    while (t->shard_count < MAX_SHARDS && t->shard_count * BLOCK * 4 < expected_keys)
        t->shard_count *= 2;
    t->shards = sepder_zeros(meter, t->shard_count, sizeof(shard));
    if (!t->shards) t->shard_count = 0;
}

int sepder_grow_shard(sepder_meter *meter, shard *s) {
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
            int count = 0;
            if (!make_room_for_keys(d->meter, s)) return work;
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
                    index_of(d->meter, s, group[i]->hash, group[i]->key, group[i]->words,
                             d->t->is_spelt) *
                        MAX_SHARDS +
                    (uint32_t)number;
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
    for (size_t i = 0; i < t->shard_count; i++) free_shard(meter, t->shards + i);
    sepder_free(meter, t->shards);
    t->shards = NULL, t->shard_count = 0;
}
