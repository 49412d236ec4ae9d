/* A count needs no graph: it can go down level by level, with each state's prefixes.

   Each shard of a level is expanded and freed in turn. What follows a state goes to the next level
   as a parcel: the new key, and the cells that arrive. Equal keys and tags are added.
   With no machine to run there are no tags, and a state has just its count. Where the class and
   the machine are symmetric in the diagonal, a state and its mirror image are added too. */
#include "front.h"

#ifndef TURN_BYTES
#define TURN_BYTES 24576 /* of parcels, that each of TURNS tasks makes between deliveries */
#endif
#ifndef TURN_CELLS
#define TURN_CELLS 2048 /* of one bag at a time */
#endif
#ifndef SPLIT_CELLS
#define SPLIT_CELLS 128 /* in the mean bag */
#endif
#define TRIMMED_BYTES ((size_t)1 << 27)
#define TRIMMED_SHARDS 16
#define MAX_SPLIT 5
/* Each prefix has at most SEPDER_MAX_DEGREE that follow it, so a level's total gains fewer bits. */
#define DEGREE_BITS 8
_Static_assert(SEPDER_MAX_DEGREE < 1 << DEGREE_BITS, "the limbs of a level could overflow");
#define TURNS 64

static void open_level(sepder_front *f, size_t expected, int bits, int salt) {
    level *l = &f->to;
    l->format = (count_format){f->tagger.machine->exponents, (MAX(bits, 1) + 63) / 64, salt};
    sepder_open_table(f->meter, &l->states, expected, f->rule.is_spelt,
                      f->has_tags ? 0 : (size_t)(MAX(bits, 1) + 31) / 32);
    for (size_t i = 0; f->counts && i < f->threads; i++)
        reserve(f->meter, f->counts + i, 8 * (size_t)l->format.limbs);
    l->holdings = sepder_zeros(f->meter, l->states.shard_count, sizeof(holding));
}

static void free_holding(sepder_meter *meter, const sepder_front *f, level *l, size_t number) {
    holding *h = l->holdings + number;
    for (size_t i = h->state; f->has_tags && i < h->bags.used / sizeof(bag); i++)
        empty_bag(meter, (bag *)h->bags.bytes + i, l->format);
    discard(meter, &h->bags), free_arena(meter, &h->arena);
    free_shard(meter, l->states.shards + number);
}

static void free_level(sepder_meter *meter, const sepder_front *f, level *l) {
    for (size_t i = 0; l->holdings && i < l->states.shard_count; i++) free_holding(meter, f, l, i);
    sepder_free_table(meter, &l->states), sepder_free(meter, l->holdings), l->holdings = NULL;
}

static uint64_t take_in(void *context, size_t number, int unused) {
    sepder_front *f = context;
    shard *s = f->to.states.shards + number;
    const size_t counts = count_words(f->to.format);
    uint64_t work = 0;
    size_t numbers[GROUP];
    (void)unused;
    for (int i = 0; i < GROUP; i++) numbers[i] = number;
    for (size_t thread = 0; thread < f->threads; thread++) {
        buffer *box = f->boxes + thread * MAX_SHARDS + number;
        if (number + 1 < f->to.states.shard_count) fetch_letters(box + 1, 0, 256);
        for (size_t at = 0; at < box->used;) {
            size_t words = 0;
            const parcel *group[GROUP];
            int count = 0;
            for (; count < GROUP && at < box->used; at += parcel_bytes(group[count++], counts)) {
                group[count] = (const parcel *)(box->bytes + at);
                words += group[count]->words;
            }
            if (!make_room_for_keys(f->meter, &f->to.states, s, words)) return work;
            fetch_letters(box, at, 768);
            work += take_parcels(f, numbers, group, count, f->to.format.limbs);
        }
        box->used = 0;
        if (box->room > TURN_BYTES) discard(f->meter, box);
    }
    return work;
}

/* Some cells of one state, which go along each of its edges. */
typedef struct {
    sepder_front *f;
    buffer *boxes, *unsplit;
    const uint64_t *cells;
    size_t count, whole, tag_words, bytes; /* `whole` counts those of the state */
    uint64_t work;
} sender;

/* Moves counts up by an exponent, and into other limbs. Returns whether any is left. */
INLINE int copy_counts(uint64_t *to, count_format f, const uint64_t *from, int limbs, size_t by) {
    if (count_words(f) == 1) return to[0] = from[0], 1;
    memset(to, 0, 8 * count_words(f));
    for (size_t i = by; i < f.exponents; i++)
        for (int j = 0; j < MIN(limbs, f.limbs); j++)
            to[i * f.limbs + j] = from[(i - by) * limbs + j];
    return !is_zero(to, (int)count_words(f));
}

/* A new tag has at most one word more, and each cell may make two. */
INLINE void move_cells(const sender *s, const tagger *t, int marked, parcel *l) {
    const count_format format = s->f->to.format;
    const size_t stride = s->tag_words + count_words(s->f->from.format);
    const int m = s->f->m + 1, rank = marked % MIRRORED, limbs = s->f->from.format.limbs;
    const uint32_t paid = (uint32_t)marked >> SEPDER_EXPONENT_BIT;
    uint64_t *to = cells_of(l);
    uint32_t count = 0, tag_words = 0;
    for (const uint64_t *cell = s->cells, *end = cell + s->count * stride; cell < end;
         cell += stride) {
        uint32_t exponent;
        for (int guess = RISE + guesses_for(t, cell, m, rank); guess-- > RISE;) {
            const size_t words = (next_tag(t, cell, m, rank, guess, to, &exponent) + 1) / 2;
            if (!words || (exponent += paid) >= format.exponents) continue;
            if (!copy_counts(to + words, format, cell + s->tag_words, limbs, exponent)) continue;
            count++, tag_words = (uint32_t)words, to += words + count_words(format);
        }
    }
    for (uint64_t *cell = cells_of(l); t->has_starts && marked & ALL_MARKS && cell < to;
         cell += tag_words + count_words(format))
        mirror_tag(t, cell, marked & SYMMETRIC);
    l->count = count, l->tag_words = tag_words & 255;
    l->expected = MIN(count * s->whole / s->count, 0xFFFFFF) & 0xFFFFFF;
}

/* Posts a parcel's cells to the shards that follow its own, by their tags. */
INLINE void post_split(sender *s, const parcel *whole, size_t shard_number, size_t stride) {
    const level *to = &s->f->to;
    const size_t count = (size_t)1 << to->split, head = head_bytes(whole->words);
    const uint64_t *cell = cells_of(whole);
    uint8_t classes[2 * TURN_CELLS];
    uint32_t sizes[1 << MAX_SPLIT] = {0};
    uint64_t *ends[1 << MAX_SPLIT];
    for (size_t i = 0; i < whole->count; i++)
        sizes[classes[i] = (uint8_t)(cell[i * stride] * 0x9E3779B97F4A7C15u >> (64 - to->split))]++;
    for (size_t i = 0; i < count; i++) {
        if (!sizes[i]) continue;
        buffer *box = s->boxes + ((shard_number + i) & (to->states.shard_count - 1));
        parcel *l = append(s->f->meter, box, head + 8 * sizes[i] * stride);
        if (!l) return;
        memcpy(l, whole, head), l->count = sizes[i], l->expected = 0, ends[i] = cells_of(l);
    }
    for (size_t i = 0; i < whole->count; i++, cell += stride) {
        uint64_t *end = ends[classes[i]];
        for (size_t j = 0; j < stride; j++) end[j] = cell[j];
        ends[classes[i]] = end + stride;
    }
}

static void send(void *listener, int rank, const uint32_t *key, size_t words) {
    /* The cyclic members have by far the most tags, so their machine is a constant too. */
    static const sepder_machine cyclic = {
        SEPDER_DIAGONAL, 1, {{FACT(ENDS_CYCLE), 0, 1, 0}}, 1, "", 0};
    sender *s = listener;
    sepder_front *f = s->f;
    const sepder_machine *machine = f->tagger.machine;
    const uint64_t hash = hash_for(f, key, words);
    const size_t counts = count_words(f->to.format), most = s->count << f->tagger.has_links;
    buffer *box = f->to.split ? s->unsplit : s->boxes + shard_for(&f->to, hash);
    parcel *l =
        reserve(f->meter, box, head_bytes(words) + 8 * (most * (s->tag_words + 1 + counts) + 3));
    if (!l) return;
    claim_lines_after(f->meter, l);
    address(l, hash, key, words);
    if (!f->has_tags)
        l->count =
            (uint32_t)copy_counts(cells_of(l), f->to.format, s->cells, f->from.format.limbs, 0);
    else if (!memcmp(machine, &cyclic, offsetof(sepder_machine, word)) && !machine->word_length)
        move_cells(s, &(tagger){&cyclic, FACT(ENDS_CYCLE), 0, 0, 0, 1, BY_LINES}, rank, l);
    else
        move_cells(s, &f->tagger, rank, l);
    s->work += f->has_tags * s->count * (20 + counts), s->bytes += parcel_bytes(l, counts);
    if (f->to.split && l->tag_words + counts == 3)
        post_split(s, l, shard_for(&f->to, hash), 3);
    else if (f->to.split)
        post_split(s, l, shard_for(&f->to, hash), l->tag_words + counts);
    else if (l->count)
        box->used += parcel_bytes(l, counts);
}

static uint64_t expand(void *context, size_t turn, int thread) {
    sepder_front *f = context;
    const size_t number = f->turns[turn];
    const shard *keys = f->from.states.shards + number;
    holding *h = f->from.holdings + number;
    sender s = {f, f->boxes + (size_t)thread * MAX_SHARDS, f->unsplit + thread, .count = 1};
    while (h->state < keys->count && s.bytes < f->turn_bytes && !has_failed(f->meter)) {
        const entry *state = (const entry *)(keys->entries.bytes + h->offset);
        bag *b = f->has_tags ? (bag *)h->bags.bytes + h->state : NULL;
        if (b) {
            if (!h->cell) compact_bag(b, cell_words(b, f->from.format));
            s.cells = b->cells + h->cell * cell_words(b, f->from.format),
            s.tag_words = b->tag_words, s.whole = b->count;
            h->cell += s.count = MIN(b->count - h->cell, TURN_CELLS);
        } else {
            s.cells = bag_of(f, &f->from, number, state, thread).cells;
        }
        const uint64_t work =
            f->rule.follow(f->rule.context, thread, f->m + 1, state->key, state->words, send, &s);
        if ((s.work += work) > f->meter->most_work) break;
        if (b && h->cell < b->count) continue;
        if (b) empty_bag(f->meter, b, f->from.format);
        h->state++, h->cell = 0,
                    h->offset += sizeof(entry) + 4 * (state->words + value_words(&f->from.states));
    }
    if (h->state == keys->count) free_holding(f->meter, f, &f->from, number);
    return s.work;
}

/* How many shards are expanded at once. More even out the threads, but are freed later. */
static size_t turns_for(const sepder_front *f) {
    const int is_tight = f->meter->bytes > f->meter->most_bytes / 2;
    return is_tight ? 4 * f->threads : MAX(TURNS, 8 * f->threads);
}

void sepder_advance_front(sepder_front *f) {
    size_t cells = 0, active = 0, waiting = 0, trimmed = 0;
    const int bits = sepder_front_bits(f) + DEGREE_BITS;
    sepder_close_table(f->meter, &f->to.states);
    f->from = f->to, f->m--;
    const size_t states = f->from.states.first[MAX_SHARDS], shards = f->from.states.shard_count;
    for (size_t i = 0; i < shards; i++) cells += f->from.holdings[i].cells;
    f->meter->states += states, f->meter->pairs += cells;
    open_level(f, 4 * states + cells, bits, f->m);
    f->to.split = 0;
    while (f->to.split < MAX_SPLIT && (size_t)2 << f->to.split <= f->to.states.shard_count &&
           cells << f->from.split > SPLIT_CELLS * states << f->to.split)
        f->to.split++;
    while (!has_failed(f->meter)) {
        const size_t turns = turns_for(f);
        size_t kept = 0;
        f->turn_bytes = TURN_BYTES * MAX(TURNS / turns, 1);
        for (size_t i = 0; i < active; i++)
            if (f->from.holdings[f->turns[i]].state < f->from.states.shards[f->turns[i]].count)
                f->turns[kept++] = f->turns[i];
        /* The last few shards join the others, so that no round has too few. */
        const size_t most = (shards - waiting < turns ? 2 : 1) * turns;
        /* Shards grow and go in no order, which leaves holes of half their size in the heap. */
        if (f->meter->bytes > TRIMMED_BYTES && waiting - kept >= trimmed + TRIMMED_SHARDS)
            sepder_return_memory(f->meter), trimmed = waiting - kept;
        for (active = kept; active < most && waiting < shards;) f->turns[active++] = waiting++;
        if (!active) break;
        sepder_share(f->meter, active, states + cells / 8, expand, f);
        sepder_share(f->meter, f->to.states.shard_count, states + cells / 8, take_in, f);
    }
    free_level(f->meter, f, &f->from);
}

sepder_front *sepder_open_front(sepder_meter *meter, const sepder_basis *basis,
                                const sepder_machine *machine, int m, int bits) {
    sepder_front *f = sepder_zeros(meter, 1, sizeof(sepder_front));
    if (!f) return NULL;
    f->meter = meter, f->m = m, f->threads = (size_t)meter->threads;
    f->rule = sepder_open_rule(meter, basis, 0, &f->context);
    f->tagger = tagger_for(machine),
    f->has_tags = machine->counter_count || machine->word_length || machine->exponents > 1;
    f->context.folds = sepder_can_fold(basis) && is_symmetric(&f->tagger);
    f->boxes = sepder_zeros(meter, f->threads * MAX_SHARDS, sizeof(buffer));
    f->unsplit = sepder_zeros(meter, f->threads, sizeof(buffer));
    f->counts = sepder_zeros(meter, f->threads, sizeof(buffer));
    open_level(f, bits > 1 ? (size_t)MAX_SHARDS * BLOCK : 1, bits, ~m);
    return f;
}

static void send_root(void *listener, int rank, const uint32_t *key, size_t words) {
    sepder_front *f = listener;
    parcel *l = reserve(f->meter, f->boxes,
                        head_bytes(words) + 4 * MAX_TAG_WORDS + 8 * count_words(f->to.format));
    const size_t paid = (size_t)rank >> SEPDER_EXPONENT_BIT;
    if (!l || paid >= f->to.format.exponents) return;
    address(l, hash_for(f, key, words), key, words);
    l->tag_words = f->has_tags ? (uint32_t)(first_tag(&f->tagger, f->m, cells_of(l)) + 1) / 2 : 0;
    if (f->has_tags && !l->tag_words) return;
    memset(cells_of(l) + l->tag_words, 0, 8 * count_words(f->to.format));
    l->count = 1, cells_of(l)[l->tag_words + paid * (size_t)f->to.format.limbs] = 1;
    f->boxes->used = parcel_bytes(l, count_words(f->to.format)), take_in(f, 0, 0);
}

void sepder_start_front(sepder_front *f) { f->rule.start(f->rule.context, f->m, send_root, f); }

void sepder_close_front(sepder_meter *meter, sepder_front *f) {
    if (!f) return;
    f->context.meter = meter, sepder_close_rule(&f->context);
    free_level(meter, f, &f->to), discard_all(meter, f->boxes, f->threads * MAX_SHARDS);
    discard_all(meter, f->unsplit, f->threads), discard_all(meter, f->counts, f->threads);
    sepder_free(meter, f), sepder_return_memory(meter);
}

int sepder_front_limbs(const sepder_front *f) { return f->to.format.limbs; }

int sepder_front_bits(const sepder_front *f) {
    const int limbs = f->to.format.limbs;
    int bits = MAX(64 * (limbs - 2), 0);
    double mass = 0;
    for (size_t i = 0; i < f->to.states.shard_count; i++) mass += f->to.holdings[i].mass;
    /* A sum of doubles may fall a little short, and so may the limbs that were left out. */
    for (mass = 1.01 * mass * (limbs > 1 ? 0x1p64 : 1) + 0.5; mass >= 1; mass /= 2) bits++;
    return bits;
}

size_t sepder_front_shards(const sepder_front *f) { return f->to.states.shard_count; }

static void add_state(const sepder_front *f, size_t number, const entry *e, uint64_t *counts) {
    const count_format format = f->to.format;
    const bag b = bag_of(f, &f->to, number, e, 0);
    for (size_t i = 0; i < capacity_of(&b); i++)
        add_counts(counts, format, b.cells + i * cell_words(&b, format) + b.tag_words,
                   format.limbs);
}

/* Every state at level 0 is finished. Above that, only the one with no slot is. */
void sepder_front_counts(const sepder_front *f, uint64_t *counts) {
    const table *t = &f->to.states;
    const uint32_t no_slot = 0, hash = (uint32_t)hash_of(&no_slot, 1);
    const int ends_early = sepder_direction_of(f->context.basis->direction).ends_early;
    for (size_t number = 0; number < t->shard_count; number++) {
        const shard *s = t->shards + number;
        const entry *e = (const entry *)s->entries.bytes;
        for (size_t i = 0; !f->m && i < s->count; i++, e = entry_after(e, value_words(t)))
            add_state(f, number, e, counts);
        if (!f->m || !ends_early || !s->count) continue;
        const uint32_t bucket = *bucket_of_key(t, s, home_of_key(s, hash), hash, &no_slot, 1);
        if (bucket) add_state(f, number, entry_in(s, bucket), counts);
    }
}
