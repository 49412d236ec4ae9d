/* A state is all that a prefix means for the rest: an order, and obstructions.

   The order says which ranks must come before which, and is closed under transitivity. An
   obstruction is a tail of length 3 or more that the rest must avoid, with each entry in its own
   set of ranks. The basis's patterns longer than 3 are in every state, and so are not listed. */

typedef struct {
    int tail;
    uint16_t length, is_covered;
    uint64_t shrunk; /* its entries that may have lost ranks since it was tightened */
    set *entries;
} obstruction;

typedef struct {
    int m, count;
    set earlier[WIDTH], later[WIDTH]; /* than each rank */
    set changed;                      /* ranks that the order has newly tied to others */
    obstruction *list;
    set *spare; /* for more entries */
    buffer storage;
} state;

/* Empties the list, and makes room for this many obstructions. */
INLINE int clear_list(sepder_meter *meter, state *s, size_t most, int longest) {
    s->list = reserve(meter, &s->storage, most * (sizeof(obstruction) + longest * sizeof(set)));
    s->spare = s->list ? (set *)(s->list + most) : NULL, s->count = 0;
    return s->list != NULL;
}

INLINE obstruction *add_obstruction(state *s, int tail, int length) {
    s->list[s->count] =
        (obstruction){tail, (uint16_t)length, 0, UINT64_MAX >> (64 - length), s->spare};
    s->spare += length;
    return s->list + s->count++;
}

/* Puts all of `first` before all of `last`. Returns 0 if that makes a cycle. */
static int put_before(state *s, set first, set last) {
    set earlier = first, later = last;
    EACH_RANK (rank, first) earlier = either(earlier, s->earlier[rank]);
    EACH_RANK (rank, last) later = either(later, s->later[rank]);
    EACH_RANK (rank, earlier) s->later[rank] = either(s->later[rank], later);
    EACH_RANK (rank, later) s->earlier[rank] = either(s->earlier[rank], earlier);
    s->changed = either(s->changed, either(earlier, later));
    return !any(both(earlier, later));
}

/* A key holds sets in (m + 7) / 8 bytes each: the ranks that must wait, and what each waits for.
   Then each obstruction is one more than its tail's number, in two bytes, and its entries. */

INLINE size_t most_key_bytes(const state *s, int longest) {
    return sizeof(set) * (WIDTH + 2) + 4 + (size_t)s->count * (2 + longest * sizeof(set));
}

INLINE char *put_set(char *at, set a, int bytes) {
    return (char *)memcpy(at, &a, sizeof a) + bytes;
}

INLINE set get_set(const char **at, set all, int bytes) {
    set a;
    memcpy(&a, *at, sizeof a);
    *at += bytes;
    return both(a, all);
}

/* Returns the key's words. */
INLINE size_t pack(const state *s, uint32_t *key) {
    const int bytes = (s->m + 7) / 8;
    set waiting = nothing();
    for (int rank = 0; rank < s->m; rank++) waiting = either(waiting, s->later[rank]);
    char *at = put_set((char *)key, waiting, bytes);
    EACH_RANK (rank, waiting) at = put_set(at, s->earlier[rank], bytes);
    for (const obstruction *o = s->list; o < s->list + s->count; o++) {
        const uint16_t mark = (uint16_t)(o->tail + 1);
        at = (char *)memcpy(at, &mark, 2) + 2;
        for (int i = 0; i < o->length; i++) at = put_set(at, o->entries[i], bytes);
    }
    memset(at, 0, 4);
    return (size_t)(at - (char *)key + 3) / 4;
}

/* Returns the ranks that may come next. The list needs room for an obstruction in each word. */
INLINE set unpack(state *s, const sepder_tail *tails, int m, const uint32_t *key, size_t words) {
    const int bytes = (m + 7) / 8;
    const char *at = (const char *)key, *end = at + 4 * words;
    const set all = below(m), waiting = get_set(&at, all, bytes);
    s->m = m;
    for (int rank = 0; rank < m; rank++) s->earlier[rank] = s->later[rank] = nothing();
    EACH_RANK (rank, waiting) {
        s->earlier[rank] = get_set(&at, all, bytes);
        EACH_RANK (other, s->earlier[rank]) s->later[other] = either(s->later[other], only(rank));
    }
    while (end - at > 3) {
        uint16_t mark;
        memcpy(&mark, at, 2), at += 2;
        obstruction *o = add_obstruction(s, mark - 1, tails[mark - 1].length);
        for (int i = 0; i < o->length; i++) o->entries[i] = get_set(&at, all, bytes);
    }
    return except(all, waiting);
}
