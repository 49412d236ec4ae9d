/* Natural numbers of a few 64-bit limbs, least significant first. */
#ifndef SEPDER_LIMBS_H
#define SEPDER_LIMBS_H

#include "platform.h"

/* Returns the carry out of the sum, which is at least as long as the term. */
INLINE uint64_t add_limbs(uint64_t *sum, int limbs, const uint64_t *term, int term_limbs) {
    uint64_t carry = 0;
    for (int i = 0; i < limbs; i++) {
        const uint64_t addend = (i < term_limbs ? term[i] : 0) + carry;
        carry = addend < carry;
        sum[i] += addend;
        carry += sum[i] < addend;
    }
    return carry;
}

/* Subtracts the term, which is no longer than the number, unless it is greater. Returns which. */
static inline int take_away(uint64_t *number, int limbs, const uint64_t *term, int term_limbs) {
    int top = limbs - 1;
    while (top && number[top] == (top < term_limbs ? term[top] : 0)) top--;
    if (top < term_limbs && number[top] < term[top]) return 0;
    uint64_t borrow = 0;
    for (int i = 0; i < limbs; i++) {
        const uint64_t taken = (i < term_limbs ? term[i] : 0) + borrow;
        borrow = taken < borrow || number[i] < taken;
        number[i] -= taken;
    }
    return 1;
}

/* The sum must have room for the result. */
static inline void add_product(uint64_t *sum, int limbs, const uint64_t *a, int a_limbs,
                               const uint64_t *b, int b_limbs) {
    for (int i = 0; i < a_limbs; i++)
        for (int j = 0; j < b_limbs && i + j < limbs; j++) {
            const uint64_t product[2] = {a[i] * b[j], high_product(a[i], b[j])};
            add_limbs(sum + i + j, limbs - i - j, product, 2);
        }
}

INLINE int is_zero(const uint64_t *number, int limbs) {
    uint64_t bits = 0;
    for (int i = 0; i < limbs; i++) bits |= number[i];
    return !bits;
}

#endif
