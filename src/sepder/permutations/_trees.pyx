"""Uniform Schroeder trees with given numbers of leaves and inner nodes, as permutations.

A separable permutation is a plane tree whose inner nodes have two or more children, and are
direct and skew sums by turns down each branch. The tree is its list of arities in preorder. Of
the rotations of any list with the right total, exactly one is such a list (the cycle lemma).
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t

from array import array


cdef class Bits:
    """Exactly uniform integers, from the bytes of a random.Random."""

    cdef object source
    cdef bytes data
    cdef Py_ssize_t position, batch

    def __init__(self, source, Py_ssize_t words_wanted):
        self.source, self.data = source, b""
        self.batch = 4 * min(words_wanted, 1 << 16)

    cdef uint64_t word(self) except? 0:
        if self.position == len(self.data):
            PyErr_CheckSignals()
            self.data, self.position = self.source.randbytes(self.batch), 0
        cdef const unsigned char *at = <const unsigned char *> self.data + self.position
        self.position += 4
        return at[0] | at[1] << 8 | at[2] << 16 | <uint64_t> at[3] << 24

    cdef bint chance(self, uint32_t wanted, uint32_t among) except -1:
        """True with probability wanted / among, by Lemire's unbiased multiplication."""
        cdef uint64_t product = self.word() * among
        while <uint32_t> product < among and <uint32_t> product < (<uint64_t> 1 << 32) % among:
            product = self.word() * among
        return product >> 32 < wanted


cdef int draw_arities(Bits bits, int leaves, int inner, int[::1] arities) except -1:
    """Picks the inner nodes' places, and splits leaves - 1 into their arities less one."""
    cdef int place, nodes = leaves + inner, gaps = leaves - 2
    for place in range(nodes):
        arities[place] = 0
        if inner and bits.chance(inner, nodes - place):
            arities[place] = 2
            inner -= 1
            while gaps:
                gaps -= 1
                if bits.chance(inner, gaps + 1):
                    break
                arities[place] += 1
    return 0


cdef int root_place(const int[::1] arities) noexcept:
    """The list starts just after the first minimum of its partial sums of arity - 1."""
    cdef int place, height = 0, lowest = 0, root = 0
    for place in range(arities.shape[0]):
        height += arities[place] - 1
        if height < lowest:
            lowest, root = height, place + 1
    return root


def draw(source, int leaves, int inner, bint derangement):
    """The values of a random permutation, or None if it must be a derangement and is not."""
    cdef int nodes = leaves + inner
    cdef Bits bits = Bits(source, nodes + leaves + 1)
    cdef int[::1] arities = array("i", [0]) * nodes, sizes = array("i", [0]) * nodes
    cdef int[::1] stack = array("i", [0]) * (3 * leaves + 3)
    values = array("i", [0]) * leaves
    cdef int[::1] value_at = values
    draw_arities(bits, leaves, inner, arities)
    cdef int root = root_place(arities), depth = 0, node, _child, size, low, position = 0
    cdef bint skew

    for node in range(nodes - 1, -1, -1):
        size = arities[(root + node) % nodes] == 0
        for _child in range(arities[(root + node) % nodes]):
            depth -= 1
            size += stack[depth]
        sizes[node] = stack[depth] = size
        depth += 1

    # Each open node keeps the values [low, high) that its later children take, and its sign.
    cdef int *top = &stack[0]
    top[0], top[1], top[2] = 1, leaves + 1, bits.chance(1, 2)
    for node in range(nodes):
        while top[0] == top[1]:
            top -= 3
        size, skew = sizes[node], top[2]
        if skew:
            top[1] -= size
            low = top[1]
        else:
            low = top[0]
            top[0] += size
        if size > 1:
            top += 3
            top[0], top[1], top[2] = low, low + size, not skew
        elif derangement and low == position + 1:
            return None
        else:
            value_at[position] = low
            position += 1
    return values
