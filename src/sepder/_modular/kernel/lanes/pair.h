/* Lanes are two vectors side by side. That halves the cost of addressing and of loading
   constants, and gives the CPU two independent chains. */
#define LANES (2 * VECTOR_LANES)

typedef struct {
    vector low, high;
} lanes;

INLINE lanes pair(vector low, vector high) {
    lanes both = {low, high};
    return both;
}

INLINE lanes load(const word *at) { return pair(vector_load(at), vector_load(at + VECTOR_LANES)); }
INLINE lanes load_loose(const word *at) { return load(at); }
INLINE lanes splat(word x) { return pair(vector_splat(x), vector_splat(x)); }
INLINE lanes reversed(lanes x) { return pair(vector_reversed(x.high), vector_reversed(x.low)); }

INLINE void store(word *at, lanes x) {
    vector_store(at, x.low), vector_store(at + VECTOR_LANES, x.high);
}

INLINE void store_loose(word *at, lanes x) { store(at, x); }

/* An assignment, which GCC would make through narrow registers. */
INLINE void put(lanes *at, lanes x) { at->low = x.low, at->high = x.high; }

/* x, which GCC would otherwise load again for each of its uses. */
INLINE lanes held(lanes x) {
#if defined(__GNUC__) && defined(VECTOR_REGISTER)
    __asm__("" : VECTOR_REGISTER(x.low), VECTOR_REGISTER(x.high));
#endif
    return x;
}

/* GCC would otherwise keep constants and stored values in registers across this, and spill. */
INLINE void forget_memory(void) {
#if defined(__GNUC__) && defined(VECTOR_REGISTER)
    __asm__ volatile("" ::: "memory");
#endif
}

INLINE void prefetch_lanes(const word *at) {
    for (int j = 0; j < LANES; j += LINE_BYTES / WORD_BYTES) PREFETCH(at + j);
}

#define PAIR_UNARY(name) \
    INLINE lanes name(lanes x) { return pair(vector_##name(x.low), vector_##name(x.high)); }
#define PAIR_BINARY(name) \
    INLINE lanes name(lanes x, lanes y) { \
        return pair(vector_##name(x.low, y.low), vector_##name(x.high, y.high)); \
    }
#define PAIR_TERNARY(name) \
    INLINE lanes name(lanes x, lanes y, lanes z) { \
        return pair(vector_##name(x.low, y.low, z.low), vector_##name(x.high, y.high, z.high)); \
    }

PAIR_BINARY(add)
PAIR_BINARY(sub)
