/* A state is all that a prefix means for the rest: an order, and obstructions.

   An obstruction is a tail of length 3 or more that the rest must avoid, with each entry in its own
   set of ranks. The basis's patterns longer than 3 are in every state, and so are not listed. */

typedef struct {
    int tail;
    uint16_t length, is_covered;
    set *entries;
} obstruction;

typedef struct {
    order order;
    int count;
    obstruction *list;
    set *unused; /* for more entries */
} state;

/* Empties the list, and makes room for this many obstructions. */
INLINE int clear_list(sepder_meter *meter, state *s, buffer *storage, size_t most, int longest) {
    s->list = reserve(meter, storage, most * (sizeof(obstruction) + longest * sizeof(set)));
    s->unused = s->list ? (set *)(s->list + most) : NULL, s->count = 0;
    return s->list != NULL;
}

INLINE obstruction *add_obstruction(state *s, int tail, int length) {
    s->list[s->count] = (obstruction){tail, (uint16_t)length, 0, s->unused};
    s->unused += length;
    return s->list + s->count++;
}

/* A key holds the ranks that are earlier than each. Then each obstruction is one more than its
   tail's number, in two bytes, and its entries. The bytes of a set depend on m alone, so that the
   code for one width can read what that for another wrote. */

INLINE int set_bytes(int m) { return WIDTH == 16 ? 2 : MAX(2, (m + 7) / 8); }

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
    const int m = s->order.m, bytes = set_bytes(m);
    char *at = (char *)key;
    if (WIDTH == 16)
        at = (char *)memcpy(at, s->order.earlier, sizeof(set) * WIDTH) + 2 * m;
    else
        for (int rank = 0; rank < m; rank++) at = put_set(at, s->order.earlier[rank], bytes);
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
    const int bytes = set_bytes(m);
    const char *at = (const char *)key, *end = at + 4 * words;
    const set all = below(m);
    memset(&s->order, 0, sizeof s->order), s->order.m = m;
    for (int rank = 0; rank < m; rank++) s->order.earlier[rank] = get_set(&at, all, bytes);
    transpose(&s->order);
    while (end - at > 3) {
        uint16_t mark;
        memcpy(&mark, at, 2), at += 2;
        obstruction *o = add_obstruction(s, mark - 1, tails[mark - 1].length);
        for (int i = 0; i < o->length; i++) o->entries[i] = get_set(&at, all, bytes);
    }
    return except(all, rows_with(s->order.earlier, all, m));
}
