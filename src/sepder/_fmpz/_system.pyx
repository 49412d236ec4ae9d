# cython: initializedcheck=False
"""Any system's weighted counts, by direct sums on FLINT's fmpz, with OpenMP across each row.

E[n,k] is the total over a set's members of length n of t^(points on diagonal k). With m = n - i,

    (α ⊕ τ)[n,k] = sum_i α[i,k] τ[m,k]        (α ⊖ τ)[n,k] = sum_i α[i,k+m] τ[m,k-i].

Row n keeps |k| <= its reach, and one more entry, the set's size, that stands for all |k| >= n.
This shares neither its equations nor its arithmetic with the modular kernel, and so checks it.
"""

from cython.parallel cimport parallel, prange
from libc.stdint cimport int64_t
from libc.stdlib cimport calloc, free

include "sepder/_runtime/flint.pxi"

cdef enum:
    TERMS = 32  # products in one call to FLINT


cdef class Tables:
    """`products` has rows (skew, left, right). `uses` has rows (set, coefficient), and those of
    product i are from starts[i] to starts[i + 1]. With `bits`, entries are kept modulo 2^bits."""

    cdef const int64_t[::1] reach, offsets, products, starts, uses
    cdef slong sets, bits
    cdef fmpz *entries
    cdef volatile int *stop

    def __init__(self, slong sets, reach, offsets, products, starts, uses, slong bits):
        self.sets, self.reach, self.offsets, self.bits = sets, reach, offsets, bits
        self.products, self.starts, self.uses = products, starts, uses
        self.entries = <fmpz *> calloc(sets * self.length(), sizeof(fmpz))
        if not self.entries:
            raise MemoryError("the system refused memory for the fmpz engine's tables")

    cdef inline slong length(self) noexcept nogil:
        return self.offsets[self.offsets.shape[0] - 1]

    cdef inline fmpz *at(self, slong number, slong n, slong k) noexcept nogil:
        cdef slong place = self.reach[n] + (k if -n < k < n else self.reach[n] + 1)
        return self.entries + number * self.length() + self.offsets[n] + place

    cdef void fill_entry(self, slong n, slong k) noexcept nogil:
        cdef fmpz[TERMS] left, right
        cdef fmpz total = 0
        cdef slong product, i, use, number, count = 0
        cdef const int64_t *row
        for product in range(self.starts.shape[0] - 1):
            if self.stop[0]:
                return
            row = &self.products[3 * product]
            for i in range(1, n):
                left[count] = self.at(row[1], i, k + row[0] * (n - i))[0]
                right[count] = self.at(row[2], n - i, k - row[0] * i)[0]
                count += 1
                if count == TERMS or i == n - 1:
                    fmpz_vec_dot_general(&total, &total, 0, left, right, 0, count)
                    count = 0
                    if self.stop[0]:
                        break
            for use in range(self.starts[product], self.starts[product + 1]):
                fmpz_addmul_si(self.at(self.uses[2 * use], n, k), &total, self.uses[2 * use + 1])
            fmpz_vec_zero(&total, 1)
        for number in range(self.sets if self.bits else 0):
            fmpz_fdiv_r_2exp(self.at(number, n, k), self.at(number, n, k), self.bits)

    def place_points(self, points, slong k, weight):
        """Entry k of row 1: set i holds points[i] copies of the point, each of this weight."""
        cdef fmpz size = 0
        cdef bytes data = abs(weight).to_bytes(8 * (abs(weight).bit_length() // 64 + 1), "little")
        fmpz_set_ui_array(&size, <const limb *> <const char *> data, len(data) // 8)
        for number, copies in enumerate(points):
            fmpz_addmul_si(self.at(number, 1, k), &size, -copies if weight < 0 else copies)
        fmpz_vec_zero(&size, 1)

    def fill(self, int threads, int[::1] control):
        """Computes the later rows. See Control for the last argument."""
        cdef slong n, k
        cdef volatile int *finished = &control[1]
        self.stop = &control[0]
        with nogil:
            for n in range(2, self.reach.shape[0]):
                if self.stop[0]:
                    break
                for k in prange(
                    -self.reach[n], self.reach[n] + 2, schedule="dynamic", num_threads=threads
                ):
                    self.fill_entry(n, n if k > self.reach[n] else k)
                finished[0] = <int> n

    def entry(self, slong n, slong k, slong number=0):
        """Of a set, for k inside the row's reach or k = n."""
        return as_int(self.at(number, n, k)[0])

    def close(self, int threads):
        """Call this once, on the thread that filled them: FLINT keeps a cache for each thread."""
        with nogil:
            fmpz_vec_zero(self.entries, self.sets * self.length())
            free(self.entries)
            self.entries = NULL
            with parallel(num_threads=threads):
                flint_cleanup()
