/* Turns a front into parts, which other processes or a file can take, and back. */
#include "front.h"

#define MAX_WAYS 1024

/* With several ways, a state's cells go to that many parts in a row, by their tags. */
static void pack_state(const sepder_front *f, const entry *e, bag b, sepder_packing *p) {
    const uint64_t hash = hash_for(f, e->key, e->words), *cell = b.cells;
    const size_t home = (size_t)((hash >> 40) * p->count >> 24),
                 stride = cell_words(&b, f->to.format);
    const size_t ways = b.tag_words ? MIN(MIN(p->ways, p->count), MAX_WAYS) : 1;
    size_t heads[MAX_WAYS]; /* one more than the offset of each way's parcel, once it has one */
    for (size_t way = 0; way < ways; way++) heads[way] = 0;
    for (size_t left = b.count; left; cell += stride) {
        if (b.tag_words && !cell[0]) continue;
        const size_t way = (size_t)((cell[0] * 0xA0761D6478BD642Fu >> 32) * ways >> 32);
        const size_t part = home + way - (home + way < p->count ? 0 : p->count);
        const int is_new = !heads[way];
        if (is_new) heads[way] = p->sizes[part] + 1, p->sizes[part] += head_bytes(e->words);
        if (p->parts) {
            parcel *l = (parcel *)(p->parts[part] + heads[way] - 1);
            if (is_new) address(l, hash, e->key, e->words), l->tag_words = b.tag_words & 255;
            memcpy(p->parts[part] + p->sizes[part], cell, 8 * stride), l->count++;
        }
        p->sizes[part] += 8 * stride, left--;
    }
}

void sepder_pack_shard(const sepder_front *f, size_t number, sepder_packing *p) {
    const shard *s = f->to.states.shards + number;
    const entry *e = (const entry *)s->entries.bytes;
    for (size_t state = 0; state < s->count;
         state++, e = entry_after(e, value_words(&f->to.states)))
        pack_state(f, e, bag_of(f, &f->to, number, e, 0), p);
}

void sepder_absorb(sepder_front *f, const char *parcels, size_t bytes, int limbs) {
    const size_t counts = f->to.format.exponents * (size_t)limbs;
    for (size_t at = 0; at < bytes && !has_failed(f->meter);) {
        const parcel *group[GROUP];
        size_t numbers[GROUP], words = 0;
        int count = 0;
        for (; count < GROUP && at < bytes; at += parcel_bytes(group[count++], counts)) {
            const parcel *l = group[count] = (const parcel *)(parcels + at);
            numbers[count] = shard_for(&f->to, hash_for(f, l->key, l->words));
            words += l->words;
        }
        for (int i = 0; i < count; i++)
            if (!make_room_for_keys(f->meter, &f->to.states, f->to.states.shards + numbers[i],
                                    words))
                return;
        take_parcels(f, numbers, group, count, limbs);
    }
}
