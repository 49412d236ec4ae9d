/* A bag has one state's tags, each with its counts, in a small table of its own. So the tags that
   can meet stay close in the cache. A cell is a tag, which is never 0, and then its counts. */
#ifndef SEPDER_BAGS_H
#define SEPDER_BAGS_H

#include "../base/limbs.h"
#include "../base/meter.h"

#define SMALL_BAG 256    /* words; such bags come from their shard's arena */
#define ARENA_WORDS 2048 /* in each of its pieces */

typedef struct {
    uint64_t *cells;
    uint32_t count;
    uint16_t tag_words; /* of 64 bits, as are all here */
    uint16_t log_capacity;
} bag;

typedef struct {
    uint64_t *piece; /* whose first word leads to the one before */
    size_t used;
} arena;

/* How the counts of a level lie. */
typedef struct {
    size_t exponents;
    int limbs, salt; /* the salt keeps one level's order from crowding the next one's tables */
} count_format;

INLINE size_t count_words(count_format f) { return f.exponents * (size_t)f.limbs; }
INLINE size_t capacity_of(const bag *b) { return b->cells ? (size_t)1 << b->log_capacity : 0; }
INLINE size_t cell_words(const bag *b, count_format f) { return b->tag_words + count_words(f); }

static inline uint64_t *zeros_for_bag(sepder_meter *meter, arena *a, size_t words) {
    if (words > SMALL_BAG) return sepder_zeros(meter, words + SEPDER_KEY_SLACK / 8, 8);
    if (!a->piece || a->used + words > ARENA_WORDS) {
        uint64_t *piece = sepder_zeros(meter, ARENA_WORDS + SEPDER_KEY_SLACK / 8, 8);
        if (!piece) return NULL;
        memcpy(piece, &a->piece, sizeof a->piece), a->piece = piece, a->used = 1;
    }
    return a->piece + (a->used += words) - words;
}

static inline void free_arena(sepder_meter *meter, arena *a) {
    for (uint64_t *piece; (piece = a->piece); sepder_free(meter, piece))
        memcpy(&a->piece, piece, sizeof a->piece);
}

INLINE void empty_bag(sepder_meter *meter, bag *b, count_format f) {
    if (capacity_of(b) * cell_words(b, f) > SMALL_BAG) sepder_free(meter, b->cells);
    b->cells = NULL, b->count = 0;
}

INLINE size_t home_of(const bag *b, const uint64_t *tag, size_t tag_words, int salt) {
    uint64_t hash = (uint64_t)salt;
    for (size_t i = 0; i < tag_words; i++) hash = mix(hash, tag[i]);
    return (size_t)(hash * 0xD6E8FEB86659FD93u >> 1 >> (63 - b->log_capacity));
}

/* The tag's cell, or an empty one. There must be one or the other. */
INLINE uint64_t *cell_from(const bag *b, size_t at, const uint64_t *tag, size_t tag_words,
                           size_t stride) {
    for (;; at = (at + 1) & (((size_t)1 << b->log_capacity) - 1)) {
        uint64_t *cell = b->cells + at * stride, differs = 0;
        for (size_t i = 0; i < tag_words; i++) differs |= cell[i] ^ tag[i];
        if (!MIN(differs, cell[0])) return cell; /* one branch, as either is likely */
    }
}

/* Only a bag of one or two may be full. */
INLINE size_t room_in(size_t capacity) { return capacity - capacity / 4 - capacity / 8; }

static inline int enlarge_bag(sepder_meter *meter, arena *a, bag *b, size_t count, count_format f) {
    const size_t stride = cell_words(b, f);
    bag larger = *b;
    larger.log_capacity = 0;
    while (count > room_in((size_t)1 << larger.log_capacity)) larger.log_capacity++;
    if (count > UINT32_MAX) meter->failure = SEPDER_TOO_MANY_STATES;
    if (meter->failure || !(larger.cells = zeros_for_bag(meter, a, stride << larger.log_capacity)))
        return 0;
    for (size_t i = 0; i < capacity_of(b); i++) {
        const uint64_t *cell = b->cells + i * stride;
        if (!cell[0]) continue;
        const size_t home = home_of(&larger, cell, b->tag_words, f.salt);
        uint64_t *to = cell_from(&larger, home, cell, b->tag_words, stride);
        for (size_t j = 0; j < stride; j++) to[j] = cell[j];
    }
    empty_bag(meter, b, f), *b = larger;
    return 1;
}

/* Moves the cells to its start. It is no table afterwards. */
INLINE void compact_bag(const bag *b, size_t stride) {
    uint64_t *to = b->cells;
    for (const uint64_t *from = to, *end = to + capacity_of(b) * stride; from < end;
         from += stride) {
        const size_t kept = from[0] ? stride : 0;
        for (size_t j = 0; j < stride; j++) to[j] = from[j];
        to += kept;
    }
}

#endif
