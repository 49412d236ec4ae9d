"""The inner loops of the CRT, of interpolation and of the search for primes."""

from libc.stdint cimport uint64_t

cdef extern from "Python.h":
    const bint PY_LITTLE_ENDIAN

cdef extern from "lanes/scalar.h" nogil:
    ctypedef struct modulus:
        pass

    modulus modulus_of(uint64_t p)
    uint64_t mod_sub(const modulus *m, uint64_t a, uint64_t b)
    uint64_t mod_mul(const modulus *m, uint64_t a, uint64_t b)
    uint64_t mod_pow(const modulus *m, uint64_t base, uint64_t exponent)
    uint64_t high_product(uint64_t a, uint64_t b)


def power(uint64_t base, uint64_t exponent, uint64_t odd):
    """pow(base, exponent, odd), for base < odd < 2^51."""
    cdef modulus m = modulus_of(odd)
    return mod_pow(&m, base, exponent)


def add_multiples(uint64_t[::1] sums, const uint64_t[::1] number, const uint64_t[::1] factors):
    """Adds number * factors[i] to sum i, which is as wide as the number and must not overflow.

    The bytes of each are in this machine's order.
    """
    cdef Py_ssize_t width = number.shape[0], i, j, word
    cdef uint64_t carry, low
    if sums.shape[0] != width * factors.shape[0]:
        raise ValueError("there must be one sum for each factor")
    for i in range(factors.shape[0]):
        carry = 0
        for j in range(width):
            word = j if PY_LITTLE_ENDIAN else width - 1 - j
            low = number[word] * factors[i] + carry
            carry = high_product(number[word], factors[i]) + (low < carry)
            sums[i * width + word] += low
            carry += sums[i * width + word] < low


def interpolate(uint64_t[::1] values, Py_ssize_t orders, uint64_t prime):
    """Turns a polynomial's values at 0, 1, ... into its first `orders` coefficients, in place."""
    cdef modulus m = modulus_of(prime)
    cdef Py_ssize_t degree = values.shape[0] - 1, i, j
    cdef uint64_t factorial = 1, inverse
    with nogil:
        # Newton's form: values[i] becomes the i-th difference over i!.
        for i in range(1, degree + 1):
            factorial = mod_mul(&m, factorial, i)
            for j in range(degree, i - 1, -1):
                values[j] = mod_sub(&m, values[j], values[j - 1])
        inverse = mod_pow(&m, factorial, prime - 2)
        for i in range(degree, 0, -1):
            values[i] = mod_mul(&m, values[i], inverse)
            inverse = mod_mul(&m, inverse, i)
        # Horner's rule: values[i:] becomes values[i] + (x - i) values[i + 1:], cut short.
        for i in range(degree - 1, 0, -1):
            for j in range(i, min(i + orders, degree)):
                values[j] = mod_sub(&m, values[j], mod_mul(&m, values[j + 1], i))
