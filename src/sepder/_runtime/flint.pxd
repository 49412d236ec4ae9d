# The part of FLINT's interface that the kernels use. flint.py finds the functions.

from libc.stdint cimport int64_t, uint64_t

ctypedef int64_t fmpz
ctypedef int64_t slong
ctypedef uint64_t limb

# An fmpz of 2^62 or more is a tagged pointer to one of these, GMP's mpz.
ctypedef struct mpz:
    int allocated
    int size
    limb *limbs

ctypedef void (*dot_function)(
    fmpz *result, const fmpz *initial, int subtract, const fmpz *a, const fmpz *b, int reverse,
    slong length
) noexcept nogil
ctypedef void (*add_function)(fmpz *result, const fmpz *a, const fmpz *b) noexcept nogil
ctypedef void (*add_multiple_function)(fmpz *total, const fmpz *a, slong factor) noexcept nogil
ctypedef void (*set_limbs_function)(fmpz *result, const limb *limbs, slong length) noexcept nogil
ctypedef void (*shift_function)(fmpz *result, const fmpz *a, limb bits) noexcept nogil
ctypedef void (*get_limbs_function)(limb *result, slong length, const fmpz *a) noexcept nogil
ctypedef slong (*size_function)(const fmpz *a) noexcept nogil
ctypedef void (*zero_function)(fmpz *vector, slong length) noexcept nogil
ctypedef void (*cleanup_function)() noexcept nogil


cdef inline bint is_large(fmpz value) noexcept nogil:
    return value >> 62 == 1


cdef inline mpz *mpz_of(fmpz large) noexcept nogil:
    return <mpz *> (<uint64_t> large << 2)


cdef inline fmpz view_of(mpz *number) noexcept nogil:
    """An fmpz that FLINT may read, but must never write or clear."""
    return <fmpz> (<uint64_t> number >> 2 | <uint64_t> 1 << 62)
