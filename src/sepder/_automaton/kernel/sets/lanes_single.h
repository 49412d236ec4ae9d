/* A group of one set. This defines the operations: each acts on every lane by itself. A condition
   is a group whose lanes have all ranks or none. */

#define LANES 1
#define EACH_GROUP(r, ranks, m) EACH_RANK (r, ((void)(m), ranks))

typedef set group;

INLINE group spread(set a) { return a; }
INLINE group g_either(group a, group b) { return either(a, b); }
INLINE group g_both(group a, group b) { return both(a, b); }
INLINE group g_except(group a, group b) { return except(a, b); }
INLINE group g_raised(group a) { return raised(a); }
INLINE group g_lowered(group a, int by_one) { return (void)by_one, lowered(a); }
INLINE group g_empty(group a) { return when(!any(a), below(WIDTH)); }
INLINE group g_after_lowest(group a, group is_on) { return any(is_on) ? after_lowest(a) : a; }
INLINE group g_up_to_lowest(group a) { return below(any(a) ? lowest(a) + 1 : WIDTH); }
INLINE group g_below_highest(group a) { return below(any(a) ? highest(a) : 0); }
INLINE group own_ranks(int r) { return only(r); }
INLINE group ranks_below(int r) { return below(r); }

/* These three look across the lanes. */
INLINE int g_any(group a) { return any(a); }
INLINE set g_union(group a) { return a; }
INLINE set rows_where(group is_on, int r) { return both(is_on, only(r)); }
