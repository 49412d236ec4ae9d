/* A key by slots is a string of bits. A matrix gives only its bits under a mask that the reader
   can work out, by rows. So the key is the same for every width of a set. */

#ifdef WITH_AVX2
INLINE uint64_t gathered(uint64_t bits, uint64_t mask) { return _pext_u64(bits, mask); }
INLINE uint64_t scattered(uint64_t bits, uint64_t mask) { return _pdep_u64(bits, mask); }
INLINE int ones(uint64_t bits) { return (int)_mm_popcnt_u64(bits); }
#else
INLINE int ones(uint64_t bits) {
    bits -= bits >> 1 & 0x5555555555555555u;
    bits = (bits & 0x3333333333333333u) + (bits >> 2 & 0x3333333333333333u);
    return (int)(((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0Fu) * 0x0101010101010101u >> 56);
}

/* These go by the mask's runs of ones. */
INLINE uint64_t moved_by_runs(uint64_t bits, uint64_t mask, int gathers) {
    uint64_t moved = 0;
    for (int done = 0; mask;) {
        const int start = lowest_bit(mask);
        const uint64_t rest = mask & (mask + ((uint64_t)1 << start)), run = mask ^ rest;
        moved |= gathers ? (bits & run) >> (start - done) : bits << (start - done) & run;
        done += highest_bit(run) + 1 - start, mask = rest;
    }
    return moved;
}

INLINE uint64_t gathered(uint64_t bits, uint64_t mask) { return moved_by_runs(bits, mask, 1); }
INLINE uint64_t scattered(uint64_t bits, uint64_t mask) { return moved_by_runs(bits, mask, 0); }
#endif

typedef struct {
    char *at;      /* of the word that is being filled */
    uint64_t word; /* whose low `used` bits are written */
    unsigned used;
} bit_writer;

/* Up to 64 bits, with none set past them. It has no branch. */
INLINE void put_bits(bit_writer *w, uint64_t bits, int count) {
    const uint64_t filled = w->word | bits << w->used, rest = bits >> 1 >> (63 - w->used);
    const unsigned total = w->used + (unsigned)count;
    memcpy(w->at, &filled, 8);
    w->word = total >> 6 ? rest : filled, w->at += total >> 6 << 3, w->used = total & 63;
}

/* Returns the key's words. */
INLINE size_t end_bits(bit_writer *w, const uint32_t *key) {
    memcpy(w->at, &w->word, 8);
    return (size_t)(w->at - (const char *)key) / 4 + (w->used + 31) / 32;
}

typedef struct {
    const char *key;
    size_t at;
} bit_reader;

/* It may read 9 bytes further. */
INLINE uint64_t get_bits(bit_reader *r, int count) {
    const unsigned shift = r->at & 7;
    uint64_t low;
    memcpy(&low, r->key + r->at / 8, 8);
    const uint64_t bits = low >> shift | (uint64_t)(uint8_t)r->key[r->at / 8 + 8] << 1
                                                                                  << (63 - shift);
    r->at += (size_t)count;
    return count < 64 ? bits & (((uint64_t)1 << count) - 1) : bits;
}

#define ROWS_IN_A_WORD (64 / WIDTH)

/* The mask's rows past the last must be empty, as far as the end of their word. */
INLINE void put_matrix(bit_writer *w, const set *rows, const set *mask, int k) {
    for (int r = 0; r < k; r += ROWS_IN_A_WORD) {
        uint64_t bits, where;
        memcpy(&bits, rows + r, 8), memcpy(&where, mask + r, 8);
        put_bits(w, gathered(bits, where), ones(where));
    }
}

INLINE void get_matrix(bit_reader *reader, set *rows, const set *mask, int k) {
    for (int r = 0; r < k; r += ROWS_IN_A_WORD) {
        uint64_t where;
        memcpy(&where, mask + r, 8);
        const uint64_t bits = scattered(get_bits(reader, ones(where)), where);
        memcpy(rows + r, &bits, 8);
    }
}
