/* The rule for shaded patterns, for occurrences and for simple permutations. It goes by slots, or
   from left to right, which is the same with n slots at the start and no extra point.

   A threat is a stage that the rest may complete, with each entry in its own set of slots. It has
   a price, which each such occurrence pays to its account. A threat of account 0 is a veto. A
   threat with no shade and one or two entries is not listed, since a sum of them has many
   spellings: a ledger has the price of each slot, and of each pair. */

typedef struct {
    uint16_t stage, account;
    uint32_t price; /* or 0, once it is dropped */
    set *sets;
} threat;

/* A price is valid only where its bit is set. Account 0 has only the bits of its pairs. */
typedef struct {
    uint32_t paid;
    set points; /* each slot's first point is paid for, so a price is of each further one */
    set pairs[2][WIDTH]; /* of falls and of rises: for each slot, those of the later point */
    uint32_t of_point[WIDTH], of_pair[2][WIDTH][WIDTH];
} ledger;

/* The points from some place on, which may yet be an interval. No earlier point lies among the
   slots low..high-1, and the slots first..last-1 lie between its own values. */
typedef struct {
    uint8_t low, first, last, high;
} suffix;

typedef struct {
    const sepder_shading *shading;
    slot_state slots; /* with no cubes and no list */
    int count;
    threat *list;
    set *unused; /* for more sets */
    ledger *ledgers;
    uint64_t exponent; /* of the step that made it */
    int suffix_count;
    suffix suffixes[SEPDER_MAX_RANKS]; /* the longest first, which is the whole prefix */
    uint64_t gaps;                     /* the slots that have a used value just below */
} staged;

INLINE int clear_threats(const class_rule *rule, staged *s, buffer *storage, size_t most) {
    s->list = reserve(rule->meter, storage, most * (sizeof(threat) + rule->longest * sizeof(set)));
    s->unused = s->list ? (set *)(s->list + most) : NULL, s->count = 0;
    return s->list != NULL;
}

INLINE set *add_threat(staged *s, int stage, int account, uint32_t price) {
    s->list[s->count++] = (threat){(uint16_t)stage, (uint16_t)account, price, s->unused};
    s->unused += s->shading->stages[stage].sets;
    return s->list[s->count - 1].sets;
}

INLINE void clear_ledger(ledger *l, uint32_t paid) {
    l->paid = paid, l->points = nothing();
    memset(l->pairs, 0, sizeof l->pairs);
}
