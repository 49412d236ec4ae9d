"""Steps of the power method, on a matrix that is given as the targets of each state's edges."""

from libc.stdint cimport int64_t


cdef inline double image(
    const int64_t[::1] starts, const int[::1] targets, const double[::1] vector, Py_ssize_t state
) noexcept nogil:
    cdef double total = 0
    cdef int64_t edge
    for edge in range(starts[state], starts[state + 1]):
        total += vector[targets[edge]]
    return total


def step(
    const int64_t[::1] starts, const int[::1] targets, const double[::1] old, double[::1] new
):
    """Multiplies by A + I, which has no period, and scales the greatest entry to 1."""
    cdef double greatest = 0
    cdef Py_ssize_t state
    with nogil:
        for state in range(old.shape[0]):
            new[state] = old[state] + image(starts, targets, old, state)
            greatest = max(greatest, new[state])
        for state in range(old.shape[0]):
            new[state] = new[state] / greatest if new[state] > 1e-60 * greatest else 0


def factors(const int64_t[::1] starts, const int[::1] targets, const double[::1] vector):
    """The least and the greatest by which A multiplies an entry that is not 0."""
    cdef double low = 1e300, high = 0, factor
    cdef Py_ssize_t state
    with nogil:
        for state in range(vector.shape[0]):
            if vector[state]:
                factor = image(starts, targets, vector, state) / vector[state]
                low, high = min(low, factor), max(high, factor)
    return low, high
