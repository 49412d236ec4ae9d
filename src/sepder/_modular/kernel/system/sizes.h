/* The sizes of a system's sets, by direct sums: they cost about 1% of its tables. */

/* The sum of left_i right_(n-i), while both are still 0 from n on. */
INLINE uint64_t size_of_product(const sheet *left, const sheet *right, int n) {
    const modulus *m = &left->m;
    const field f = left->f;
    lanes sum = f.bias;
    for (int i = 1, terms = 0; i < n; i += LANES) {
        const lanes falling = reversed(load(right->u_words + n - i - (LANES - 1)));
        sum = addproduct(f, sum, lift(f, load(left->u_words + i)), falling);
        if (++terms == MAX_TERMS) sum = recentre(f, sum), terms = 0;
    }
    word words[LANES];
    uint64_t total = 0;
    store(words, reduce(f, sum));
    for (int lane = 0; lane < LANES; lane++) total += residue_of(m, words[lane]);
    return mod_mul(m, total % m->p, product_unit(m));
}

NOINLINE void find_sizes(const system_state *state) {
    const sepder_system *system = state->system;
    const modulus *m = &state->common.m;
    sheet *sets = state->filters;
    uint64_t *products = (uint64_t *)(state->base + state->at.products);
    for (int n = 0; n <= state->common.last; n++) {
        for (int i = 0; i < system->product_count; i++) {
            const sepder_product pair = system->products[i];
            products[i] = *sets->stop ? 0 : size_of_product(sets + pair.left, sets + pair.right, n);
        }
        for (int i = 0; i < system->set_count; i++) {
            const sepder_sum set = system->sets[i];
            uint64_t size = residue_of_integer(m, n == 1 ? set.point : 0);
            for (int j = set.first; j < set.end && !*sets->stop; j++) {
                const sepder_summand summand = system->summands[j];
                const uint64_t coefficient = residue_of_integer(m, summand.coefficient);
                size = mod_add(m, size, mod_mul(m, coefficient, products[summand.item]));
            }
            sets[i].u[n] = size, sets[i].u_words[n] = word_of(m, size);
        }
    }
}
