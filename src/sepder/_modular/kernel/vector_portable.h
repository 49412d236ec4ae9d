/* One integer modulo 2^64. */
#define LANES 1
#define WORD_BITS 64
typedef uint64_t word;
typedef uint64_t lanes;

INLINE lanes load(const word *at) { return *at; }
INLINE void store(word *at, lanes x) { *at = x; }
INLINE lanes splat(word x) { return x; }
INLINE lanes reversed(lanes x) { return x; }
INLINE lanes add(lanes x, lanes y) { return x + y; }
INLINE lanes sub(lanes x, lanes y) { return x - y; }
INLINE lanes add_low(lanes x, lanes y, lanes z) { return x + y * z; }
INLINE lanes add_high(lanes x, lanes y, lanes z) {
#ifdef _MSC_VER
    return x + __umulh(y, z);
#else
    return x + (uint64_t)(__extension__(unsigned __int128) y * z >> 64);
#endif
}
