/* Sets of ranks below WIDTH, which is 16, 32, 64 or 128, as bit masks. */

#if WIDTH <= 64
#if WIDTH <= 32
#if WIDTH == 16
typedef uint16_t set;
#else
typedef uint32_t set;
#endif
INLINE set below(int rank) { return (set)(((uint64_t)1 << rank) - 1); }
#else
typedef uint64_t set;
INLINE set below(int rank) { return rank ? UINT64_MAX >> (64 - rank) : 0; }
#endif

INLINE set nothing(void) { return 0; }
INLINE set only(int rank) { return (set)1 << rank; }
INLINE set either(set a, set b) { return a | b; }
INLINE set both(set a, set b) { return a & b; }
INLINE set except(set a, set b) { return a & ~b; }
INLINE set when(int condition, set a) { return a & ((set)0 - (set)condition); }
INLINE set above(int rank) { return (set)(~(uint64_t)1 << rank); }
INLINE set raised(set a) { return a << 1; }
INLINE set lowered(set a) { return a >> 1; }
INLINE set after_lowest(set a) { return a & (a - 1); }
INLINE int any(set a) { return a != 0; }
INLINE int same(set a, set b) { return a == b; }
INLINE int sorts_before(set a, set b) { return a < b; }
INLINE int lowest(set a) { return lowest_bit(a); }
INLINE int highest(set a) { return highest_bit(a); }
#else
typedef struct {
    uint64_t low, high;
} set;

INLINE uint64_t low_bits(int count) {
    return count <= 0 ? 0 : count >= 64 ? UINT64_MAX : UINT64_MAX >> (64 - count);
}

INLINE set below(int rank) { return (set){low_bits(rank), low_bits(rank - 64)}; }
INLINE set nothing(void) { return (set){0, 0}; }
INLINE set only(int rank) {
    return (set){(uint64_t)(rank < 64) << (rank & 63), (uint64_t)(rank >= 64) << (rank & 63)};
}
INLINE set either(set a, set b) { return (set){a.low | b.low, a.high | b.high}; }
INLINE set both(set a, set b) { return (set){a.low & b.low, a.high & b.high}; }
INLINE set except(set a, set b) { return (set){a.low & ~b.low, a.high & ~b.high}; }
INLINE set when(int condition, set a) { return condition ? a : nothing(); }
INLINE set above(int rank) { return except(below(WIDTH), below(rank + 1)); }
INLINE set raised(set a) { return (set){a.low << 1, a.high << 1 | a.low >> 63}; }
INLINE set lowered(set a) { return (set){a.low >> 1 | a.high << 63, a.high >> 1}; }
INLINE set after_lowest(set a) { return (set){a.low & (a.low - 1), a.high & (a.high - !a.low)}; }
INLINE int any(set a) { return (a.low | a.high) != 0; }
INLINE int same(set a, set b) { return a.low == b.low && a.high == b.high; }
INLINE int sorts_before(set a, set b) { return a.high != b.high ? a.high < b.high : a.low < b.low; }
INLINE int lowest(set a) { return a.low ? lowest_bit(a.low) : 64 + lowest_bit(a.high); }
INLINE int highest(set a) { return a.high ? 64 + highest_bit(a.high) : highest_bit(a.low); }
#endif

INLINE int has(set a, int rank) { return any(both(a, only(rank))); }
INLINE int within(set a, set b) { return !any(except(a, b)); }
INLINE set beside(int rank, int is_above) { return is_above ? above(rank) : below(rank); }

/* The new ranks, once the one just above `lower` is taken; and the old ones again. */
INLINE set closed_up(set a, set lower) { return either(both(a, lower), except(lowered(a), lower)); }
INLINE set opened_up(set a, set lower) { return either(both(a, lower), raised(except(a, lower))); }

#define EACH_RANK(rank, ranks) \
    for (set rank##_left = (ranks); any(rank##_left); rank##_left = after_lowest(rank##_left)) \
        for (int rank = lowest(rank##_left), rank##_once = 1; rank##_once; rank##_once = 0)
