"""The paper's method: its recurrences for empty diagonals, row by row, on FLINT's fmpz.

Among the separable permutations of length n whose diagonal k is empty, ALL[n,k] counts all,
NO_SUM[n,k] those that are not sums, and NO_SKEW[n,k] those that are not skew sums. With m = n - i,

    NO_SKEW[n,k] = sum_i NO_SUM[i,k] ALL[m,k]            for n >= 2, these are the sums
    NO_SUM[n,k]  = sum_i NO_SKEW[i,k+m] ALL[m,k-i]       and these the skew sums
    ALL[n,k]     = NO_SKEW[n,k] + NO_SUM[n,k],           b_n = ALL[n,0].

Every count is even in k, so row n keeps 0 <= k < n, or only k <= N - n (the half-diamond) when
just b_0..b_N are wanted. One more entry stands for all k >= n, where no diagonal is occupied.
That entry holds ALL = s_n and NO_SUM = NO_SKEW = h_n, where h_1 = s_1 and h_n = s_n / 2 after it.
So a term with the factor h_i and one with the factor s_i share a product, for i >= 2. The table
keeps 2 NO_SKEW and ALL + 2 NO_SUM for this, which saves a quarter of the multiplications.

A finished entry is copied next to its neighbours in one block of the caller's memory. So reads
can be prefetched, and FLINT allocates nothing but the running sums.
"""

from cython.parallel cimport parallel, prange
from libc.string cimport memset

from sepder._runtime.flint cimport view_of

import sys

from sepder._classes.schroder import bit_bound

include "sepder/_runtime/flint.pxi"

cdef extern from *:
    """
    #ifdef __GNUC__
    #define prefetch(address) __builtin_prefetch(address, 0, 2)
    #elif defined(_M_X64)
    #include <immintrin.h>
    #define prefetch(address) _mm_prefetch((const char *)(address), _MM_HINT_T1)
    #else
    #define prefetch(address) ((void)0)
    #endif
    """
    void prefetch(const void *address) noexcept nogil

cpdef enum Count:
    ALL, NO_SUM, TWICE_NO_SKEW, ALL_PLUS_TWICE_NO_SUM

cdef enum:
    COUNTS = 4
    BLOCK = 32  # entries of a row that a thread takes together, so that it reads runs of memory
    TERMS = 16  # products in one call to FLINT; longer bursts of prefetches stall
    LINE_BYTES = 64

# The limbs follow, and `value` points at `number` unless it is small.
ctypedef struct Entry:
    fmpz value
    mpz number

ctypedef struct Row:
    slong width  # the index of the entry for k >= n
    slong entry_bytes
    char *entries[COUNTS]

# The sum of left (right + extra).
ctypedef struct Terms:
    slong count
    const fmpz *left[TERMS]
    const fmpz *right[TERMS]
    const fmpz *extra[TERMS]


cdef Row shape_row(slong n, slong last, bint half_diamond):
    cdef Row row
    row.width = min(n, last - n + 1) if half_diamond else n
    row.entry_bytes = sizeof(Entry) + sizeof(limb) * ((bit_bound(n) + 2) // 64 + 1)  # up to 3 s_n
    return row


cdef inline Entry *entry_at(const Row *row, Count count, slong k) noexcept nogil:
    cdef slong place = min(-k if k < 0 else k, row.width)
    return <Entry *> (row.entries[<int> count] + place * row.entry_bytes)


cdef inline const fmpz *fetch(const Row *row, Count count, slong k) noexcept nogil:
    """Starts to load an entry. The one for k >= n is used so often that it is in the cache, and
    the entry for k - 1 has brought the cache line that the two share."""
    cdef const Entry *kept = entry_at(row, count, k)
    cdef const char *first = <const char *> kept + (0 if k < 0 else LINE_BYTES - 1)
    cdef slong offset = 0
    if -row.width < k < row.width:
        while offset < row.entry_bytes:
            prefetch(first + offset)
            offset += LINE_BYTES
    return &kept.value


cdef void keep(const Row *row, Count count, slong k, const fmpz *value) noexcept nogil:
    cdef Entry *kept = entry_at(row, count, k)
    kept.value = value[0]
    if is_large(value[0]):
        kept.number.allocated = kept.number.size = <int> fmpz_size(value)
        kept.number.limbs = <limb *> (kept + 1)
        fmpz_get_ui_array(kept.number.limbs, kept.number.size, value)
        kept.value = view_of(&kept.number)


cdef inline void gather_sums(
    const Row *rows, slong n, slong k, slong first, Terms *terms
) noexcept nogil:
    """Terms of NO_SKEW[n,k] from i = first on. Term i takes in term n - i, for 2 <= i <= shared."""
    cdef slong i, shared = min(k, (n - 1) // 2)
    terms.count = 0
    for i in range(first, min(first + TERMS, n)):
        if i <= shared or not 2 <= n - i <= shared:
            terms.left[terms.count] = fetch(rows + i, NO_SUM, k)
            terms.right[terms.count] = fetch(
                rows + n - i, ALL_PLUS_TWICE_NO_SUM if 2 <= i <= shared else ALL, k
            )
            terms.extra[terms.count] = NULL
            terms.count += 1


cdef inline void gather_skew_sums(
    const Row *rows, slong n, slong k, slong first, Terms *terms
) noexcept nogil:
    """Terms of NO_SUM[n,k] from i = first on. Up to (n + k) / 2 they have the factor h_i; the
    later ones have s_m, and join term m, except at m = 1."""
    cdef slong i
    terms.count = 0
    for i in range(first, min(first + TERMS, n, (n + k) // 2 + 1)):
        terms.left[terms.count] = fetch(rows + i, NO_SUM, n)
        terms.right[terms.count] = fetch(rows + n - i, ALL, k - i)
        terms.extra[terms.count] = (
            fetch(rows + n - i, TWICE_NO_SKEW, k + i) if 2 < 2 * i < n - k else NULL
        )
        terms.count += 1


cdef inline void add_terms(fmpz *total, Terms *terms, fmpz *scratch) noexcept nogil:
    cdef fmpz[TERMS] left, right
    cdef slong t
    for t in range(terms.count):
        if terms.extra[t]:
            fmpz_add(scratch + t, terms.right[t], terms.extra[t])
        left[t], right[t] = terms.left[t][0], scratch[t] if terms.extra[t] else terms.right[t][0]
    if terms.count:
        fmpz_vec_dot_general(total, total, 0, left, right, 0, terms.count)


cdef void finish_entry(
    const Row *rows, slong n, slong k, fmpz *no_sum, fmpz *no_skew, fmpz *scratch
) noexcept nogil:
    if n - k > 2 and k < rows[n].width:  # the skew sums that end in a single point
        fmpz_fdiv_q_2exp(scratch, fetch(rows + n - 1, TWICE_NO_SKEW, k + 1), 1)
        fmpz_add(no_sum, no_sum, scratch)
    keep(rows + n, NO_SUM, k, no_sum)
    fmpz_add(scratch, no_skew, no_skew)
    keep(rows + n, TWICE_NO_SKEW, k, scratch)
    fmpz_add(scratch, no_sum, no_skew)
    keep(rows + n, ALL, k, scratch)
    fmpz_add(scratch, scratch, no_sum)
    fmpz_add(scratch, scratch, no_sum)
    keep(rows + n, ALL_PLUS_TWICE_NO_SUM, k, scratch)


cdef void fill_block(
    const Row *rows, slong n, slong start, slong size, const volatile int *stop
) noexcept nogil:
    cdef fmpz[BLOCK] no_sum, no_skew
    cdef fmpz[TERMS] scratch
    cdef Terms sums, skew_sums
    cdef slong j, k, first = 1
    sums.count = 0
    memset(no_sum, 0, sizeof(no_sum))
    memset(no_skew, 0, sizeof(no_skew))
    memset(scratch, 0, sizeof(scratch))
    while first < n and not stop[0]:
        # The factors of each sum are on their way from memory while FLINT works on the other.
        for j in range(size):
            k = n if start + j == rows[n].width else start + j
            gather_skew_sums(rows, n, k, first, &skew_sums)
            if j:
                add_terms(no_skew + j - 1, &sums, scratch)
            gather_sums(rows, n, k, first, &sums)
            add_terms(no_sum + j, &skew_sums, scratch)
        add_terms(no_skew + size - 1, &sums, scratch)
        first += TERMS
    for j in range(size):
        finish_entry(rows, n, start + j, no_sum + j, no_skew + j, scratch)
    fmpz_vec_zero(no_sum, size)
    fmpz_vec_zero(no_skew, size)
    fmpz_vec_zero(scratch, TERMS)


cdef int cut_row(slong entries, int threads, slong *starts) noexcept nogil:
    """Blocks shrink towards the end of a row, so that the threads finish it together."""
    cdef int blocks = 0
    starts[0] = 0
    while starts[blocks] < entries:
        starts[blocks + 1] = starts[blocks] + min(
            (entries - starts[blocks]) // (2 * threads) + 1, <slong> BLOCK
        )
        blocks += 1
    return blocks


cdef size_t lay_out(slong last, bint half_diamond, char *memory):
    """Returns the bytes of the table, and points its rows at them unless `memory` is null."""
    cdef size_t used = (last + 2) * (sizeof(Row) + sizeof(slong))
    cdef Row row
    cdef slong n
    cdef int count
    for n in range(1, last + 1):
        row = shape_row(n, last, half_diamond)
        for count in range(COUNTS):
            row.entries[count] = <char *> (<uintptr_t> memory + used)
            used += (row.width + 1) * row.entry_bytes
        if memory:
            (<Row *> memory)[n] = row
    return used


def table_bytes(slong last, bint half_diamond):
    return lay_out(last, half_diamond, NULL)


def fill(unsigned char[::1] memory, slong last, bint half_diamond, int threads, int[::1] control):
    """Computes rows 1..last in zeroed memory of table_bytes. See Control for the last argument."""
    cdef Row *rows = <Row *> &memory[0]
    cdef slong *starts = <slong *> (rows + last + 2)
    cdef volatile int *stop = &control[0]
    cdef volatile int *finished = &control[1]
    cdef slong n
    cdef int block, blocks
    lay_out(last, half_diamond, <char *> rows)
    entry_at(rows + 1, ALL, 1).value = entry_at(rows + 1, NO_SUM, 1).value = 1
    with nogil:
        for n in range(2, last + 1):
            if stop[0]:
                break
            blocks = cut_row(rows[n].width + 1, threads, starts)
            for block in prange(blocks, schedule="dynamic", num_threads=threads):
                fill_block(rows, n, starts[block], starts[block + 1] - starts[block], stop)
            finished[0] = <int> n
        # FLINT keeps a cache for each thread, and these threads are about to end.
        with parallel(num_threads=threads):
            flint_cleanup()


def entry(const unsigned char[::1] memory, Count count, slong n, slong k):
    """An entry of a filled table, for 1 <= n <= last and k inside the table or k >= n."""
    return as_int(entry_at(<const Row *> &memory[0] + n, count, k).value)


cdef bint layout_is_as_declared():
    """FLINT must promote 2^62 to an mpz that we can read, and read one that we made."""
    cdef fmpz half = <fmpz> 1 << 61, total = 0, view
    cdef limb[2] limbs = [5, 7]
    cdef limb[2] read = [0, 0]
    cdef mpz number = mpz(2, 2, &limbs[0])
    fmpz_add(&total, &half, &half)
    if sizeof(void *) != 8 or sys.byteorder != "little" or not is_large(total):
        return False
    cdef bint promoted = mpz_of(total).size == 1 and mpz_of(total).limbs[0] == <limb> 1 << 62
    fmpz_vec_zero(&total, 1)
    if promoted:
        view = view_of(&number)
        fmpz_get_ui_array(read, 2, &view)
    return read[0] == 5 and read[1] == 7


if not layout_is_as_declared():
    raise flint.unexpected_layout()
