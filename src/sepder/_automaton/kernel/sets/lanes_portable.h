/* The operations of lanes_single.h, on the 16-byte vectors that every x86-64 and arm64 has. */

#define LANES (128 / WIDTH)

typedef set group __attribute__((vector_size(16)));
typedef uint64_t group_halves __attribute__((vector_size(16)));

INLINE group spread(set a) { return (group){0} + a; }
INLINE group g_either(group a, group b) { return a | b; }
INLINE group g_both(group a, group b) { return a & b; }
INLINE group g_except(group a, group b) { return a & ~b; }
INLINE group g_differ(group a, group b) { return a ^ b; }
INLINE group g_sum(group a, group b) { return a + b; }
INLINE group g_raised(group a) { return a << 1; }
INLINE group g_lowered(group a, int by) { return a >> by; }
INLINE group g_empty(group a) { return (group)(a == 0); }
INLINE int g_any(group a) { return (((group_halves)a)[0] | ((group_halves)a)[1]) != 0; }

INLINE set g_union(group a) {
    uint64_t bits = ((group_halves)a)[0] | ((group_halves)a)[1];
    for (int by = 32; by >= WIDTH; by /= 2) bits |= bits >> by;
    return (set)bits;
}

INLINE group own_ranks(int r);
INLINE set rows_where(group is_on, int r) { return g_union(is_on & own_ranks(r)); }
