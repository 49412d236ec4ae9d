"""Beckermann and Labahn's order-basis iteration, modulo a prime below 2^20.

Residues are integers held in doubles, and reduced ones are at most 2^19 in size. A row takes fewer
than 2^15 products of two of them between reductions, so it stays exact and needs none on the way.
"""

from libc.string cimport memcpy

from array import array

cdef extern from * nogil:
    """
    static inline double reduced(double x, double p, double reciprocal) {
        const double rounder = 6755399441055744.0; /* 1.5 * 2^52 */
        return x - p * ((x * reciprocal + rounder) - rounder);
    }

    static void add_four(double *__restrict row, const double *c, const double *__restrict x,
                         Py_ssize_t stride, Py_ssize_t count) {
        const double c0 = c[0], c1 = c[1], c2 = c[2], c3 = c[3];
        for (Py_ssize_t e = 0; e < count; e++)
            row[e] += (c0 * x[e] + c1 * x[e + stride]) +
                      (c2 * x[e + 2 * stride] + c3 * x[e + 3 * stride]);
    }
    """
    double reduced(double x, double p, double reciprocal)
    # Adds c[s] x[e + s stride], for s < 4, to each row[e].
    void add_four(
        double *row, const double *c, const double *x, Py_ssize_t stride, Py_ssize_t count
    )

cdef enum:
    STEPS = 4  # whose changes to a row are made together, to save loads and stores


cdef double inverse(double x, double p) noexcept nogil:
    cdef int exponent = <int> p - 2
    cdef double power = 1
    while exponent:
        if exponent & 1:
            power = reduced(power * x, p, 1 / p)
        x, exponent = reduced(x * x, p, 1 / p), exponent >> 1
    return power


def product(const double[::1] f, const double[::1] g, double p):
    """f g, as far as both are known."""
    cdef Py_ssize_t length = f.shape[0], i, e
    result = array("d", [0]) * length
    cdef double[::1] sums = result
    with nogil:
        for i in range(length):
            for e in range(length - i):
                sums[i + e] += f[i] * g[e]
        for e in range(length):
            sums[e] = reduced(sums[e], p, 1 / p)
    return result


def weighted(const double[::1] f, int first, int shift, double p):
    """The series whose coefficient e is (first + e) f[e + shift]."""
    cdef Py_ssize_t e
    result = array("d", [0]) * f.shape[0]
    cdef double[::1] values = result
    for e in range(f.shape[0] - shift):
        values[e] = reduced((first + e) * f[e + shift], p, 1 / p)
    return result


cdef class Residuals:
    """The rows of the basis, of which only the degrees and the residuals are kept."""

    cdef double[::1] rows, pivots, owed  # row i still lacks owed[i, s] times pivot s
    cdef double[::1] heads
    cdef int[::1] degrees
    cdef Py_ssize_t count, length
    cdef int limit  # a row past this degree could only change others as high, and is dropped
    cdef double p

    cdef void settle(self, Py_ssize_t i, Py_ssize_t e) noexcept nogil:
        cdef double *owed = &self.owed[STEPS * i]
        if owed[0] or owed[1] or owed[2] or owed[3]:
            add_four(
                &self.rows[i * self.length + e], owed, &self.pivots[e], self.length,
                self.length - e,
            )
            owed[0] = owed[1] = owed[2] = owed[3] = 0

    cdef Py_ssize_t choose(self, Py_ssize_t e) noexcept nogil:
        """Finds each row's coefficient e, and the row of least degree where that is not 0."""
        cdef Py_ssize_t i, s, chosen = -1
        cdef double head, reciprocal = 1 / self.p
        for i in range(self.count):
            head = 0
            if self.degrees[i] <= self.limit:
                head = self.rows[i * self.length + e]
                for s in range(STEPS):
                    head += self.owed[STEPS * i + s] * self.pivots[s * self.length + e]
                head = reduced(head, self.p, reciprocal)
            self.heads[i] = head
            if head and (chosen < 0 or self.degrees[i] < self.degrees[chosen]):
                chosen = i
        return chosen

    cdef void clear(self, Py_ssize_t e) noexcept nogil:
        """Makes coefficient e zero in every row, and multiplies the pivot's row by x."""
        cdef Py_ssize_t i, chosen = self.choose(e), s = e % STEPS
        if chosen < 0:
            return
        cdef double p = self.p, reciprocal = 1 / p, factor = -inverse(self.heads[chosen], p)
        cdef double *row = &self.rows[chosen * self.length]
        cdef double *pivot = &self.pivots[s * self.length]
        self.settle(chosen, e)
        for i in range(e, self.length):
            pivot[i] = reduced(row[i], p, reciprocal)
        memcpy(row + e + 1, pivot + e, (self.length - e - 1) * sizeof(double))
        self.degrees[chosen] += 1
        for i in range(self.count):
            if i != chosen:
                self.owed[STEPS * i + s] = reduced(self.heads[i] * factor, p, reciprocal)


def least_degree(
    series, Py_ssize_t length, int limit, bint skip_degree, double p, int[::1] control
):
    """The least d <= limit for which some p_j of degree <= d, not all zero, have
    sum_j p_j series[j] = O(x^length) modulo the prime, or None. With `skip_degree`, any polynomial
    of degree below d may stand on the right as well. See Control for the last argument.
    """
    cdef Residuals basis = Residuals()
    cdef Py_ssize_t i, e
    cdef volatile int *stop = &control[0]
    rows = array("d")
    for f in series:
        rows += f[:length]
    if skip_degree:
        rows += array("d", [1]) + array("d", [0]) * (length - 1)
    degrees = array("i", [0] * len(series) + [1] * skip_degree)
    basis.rows, basis.degrees, basis.count = rows, degrees, len(degrees)
    basis.length, basis.limit, basis.p = length, limit, p
    basis.pivots = array("d", [0]) * (STEPS * length)
    basis.owed, basis.heads = array("d", [0]) * (STEPS * basis.count), array("d", [0]) * basis.count
    with nogil:
        for e in range(length):
            if stop[0]:
                break
            if e % STEPS == 0:
                for i in range(basis.count):
                    basis.settle(i, e)
            basis.clear(e)
    return min(degrees) if min(degrees) <= limit else None
