"""The thin wrapper over the C kernel. kernel/kernel.h states what each call does."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from array import array

from sepder._errors import SelfCheckError

cdef extern from "kernel.h" nogil:
    const int SEPDER_MAX_RANKS, SEPDER_MAX_LENGTH, SEPDER_KEY_SLACK
    const int SEPDER_NO_MEMORY, SEPDER_TOO_MUCH_WORK
    const uint32_t SEPDER_NO_NODE

    ctypedef struct sepder_tail:
        pass

    ctypedef struct sepder_basis:
        const sepder_tail *tails
        int patterns

    ctypedef struct sepder_meter:
        int threads, uses_avx2
        size_t most_bytes
        uint64_t most_work
        volatile int *stop
        int failure
        size_t bytes, peak_bytes
        uint64_t work, states, nodes, pairs
        double loop_seconds, span_seconds

    ctypedef struct sepder_level:
        int limbs
        uint64_t *sizes

    ctypedef struct sepder_automaton:
        int n
        uint32_t root
        sepder_level *levels

    ctypedef void (*emit_function)(void *, int, const uint32_t *, size_t) noexcept

    ctypedef struct sepder_sweeps:
        void (*sweep)(sepder_meter *, const sepder_automaton *, int, uint64_t *) noexcept nogil
        void *(*rank)(sepder_meter *, const sepder_automaton *, int, uint64_t *) noexcept nogil
        int (*find)(const sepder_automaton *, const void *, int, uint64_t *, uint8_t *) noexcept
        void (*forget)(sepder_meter *, void *) noexcept
        void (*select)(
            sepder_meter *, const sepder_automaton *, int, sepder_automaton *
        ) noexcept nogil

    int sepder_has_avx2()
    void sepder_build_class(sepder_meter *, const sepder_basis *, int, sepder_automaton *)
    void sepder_follow(
        sepder_meter *, const sepder_basis *, int, const uint32_t *, size_t, emit_function, void *
    )
    const sepder_sweeps *sepder_sweeps_for(const sepder_meter *, int)
    void sepder_place_counts(sepder_meter *, const sepder_automaton *, int, uint64_t *)
    void sepder_release(sepder_meter *, sepder_automaton *)

MAX_RANKS = SEPDER_MAX_RANKS
MAX_LENGTH = SEPDER_MAX_LENGTH
HAS_AVX2 = bool(sepder_has_avx2())


class StoppedError(Exception):
    """The meter was told to stop."""


class TooMuchWorkError(Exception):
    """The work went past the meter's limit."""


cdef check_ranks(int n):
    if not 0 <= n <= SEPDER_MAX_RANKS:
        raise ValueError(f"the automaton cannot have {n} ranks")


cdef object as_int(const uint64_t *number, int limbs):
    if limbs == 1:
        return number[0]
    return int.from_bytes(PyBytes_FromStringAndSize(<const char *> number, 8 * limbs), "little")


cdef class Meter:
    """The limits and the record of some work. One thread at a time may work under it.

    Sweeps take sets that are wide enough for `longest`, so that a trial costs as a longer run will.
    """

    cdef sepder_meter c
    cdef int[::1] control
    cdef int longest

    def __init__(
        self, int threads, size_t most_bytes, uint64_t most_work, bint uses_avx2, int longest
    ):
        check_ranks(longest)
        self.c.uses_avx2, self.longest = HAS_AVX2 and uses_avx2, longest
        self.c.threads, self.c.most_bytes, self.c.most_work = threads, most_bytes, most_work
        self.obey(array("i", [0]))

    def obey(self, int[::1] control):
        """See Control for the argument."""
        self.control = control
        self.c.stop = &control[0]

    cdef raise_any_failure(self):
        if self.c.failure == SEPDER_NO_MEMORY:
            raise MemoryError
        if self.c.failure:
            raise TooMuchWorkError if self.c.failure == SEPDER_TOO_MUCH_WORK else StoppedError

    def reading(self):
        c = self.c
        return dict(
            work=c.work, peak_bytes=c.peak_bytes, states=c.states, nodes=c.nodes, pairs=c.pairs,
            loop_seconds=c.loop_seconds, span_seconds=c.span_seconds,
        )


cdef void add_to_list(void *found, int rank, const uint32_t *key, size_t words) noexcept with gil:
    key_bytes = PyBytes_FromStringAndSize(<const char *> key, 4 * words)
    (<list> found).append((rank, key_bytes + bytes(SEPDER_KEY_SLACK)))


cdef class Tails:
    """A basis and its tails, as records.py packs them."""

    cdef sepder_basis c
    cdef const int32_t[::1] fields

    def __init__(self, const int32_t[::1] fields, int patterns):
        if fields.shape[0] * sizeof(int32_t) % sizeof(sepder_tail):
            raise ValueError("these records do not have the fields of kernel.h")
        self.fields, self.c.patterns = fields, patterns
        self.c.tails = <const sepder_tail *> &fields[0] if patterns else NULL

    def follow(self, Meter meter not None, int m, bytes state):
        """Each rank that may come next, with its state. After None comes the first state."""
        cdef const char *key = NULL
        cdef size_t words = 0
        if state is not None:
            key, words = state, (len(state) - SEPDER_KEY_SLACK) // 4
        found = []
        check_ranks(m)
        sepder_follow(
            &meter.c, &self.c, m, <const uint32_t *> key, words, add_to_list, <void *> found
        )
        meter.raise_any_failure()
        return found


cdef class Automaton:
    """Its memory counts against its meter until it is released."""

    cdef sepder_automaton c
    cdef sepder_meter *meter
    cdef Meter owner
    cdef const sepder_sweeps *sweeps
    cdef void *ranking
    cdef list ranked  # the members with each number of fixed points that the ranking has

    def __cinit__(self, Meter meter not None, int n):
        check_ranks(n)
        self.sweeps = sepder_sweeps_for(&meter.c, max(n, meter.longest))
        self.owner, self.meter, self.c.n = meter, &meter.c, n
        self.c.root = SEPDER_NO_NODE

    def __dealloc__(self):
        cdef sepder_meter spare  # the owner may be gone
        spare.most_bytes = spare.peak_bytes = spare.bytes = 0
        self.free(&spare)

    cdef void free(self, sepder_meter *meter) noexcept:
        if self.ranking:
            self.sweeps.forget(meter, self.ranking)
        sepder_release(meter, &self.c)
        self.c.root, self.ranking = SEPDER_NO_NODE, NULL

    def release(self):
        self.free(self.meter)

    cdef settle(self):
        if self.meter.failure:
            self.release()
        self.owner.raise_any_failure()

    def build(self, Tails tails not None):
        with nogil:
            sepder_build_class(self.meter, &tails.c, self.c.n, &self.c)
        self.settle()

    def select(self, Automaton whole not None, int fixed):
        """Takes the other's members with this many fixed points."""
        if whole.c.n != self.c.n or fixed < 0:
            raise ValueError("the automaton cannot make that selection")
        with nogil:
            self.sweeps.select(self.meter, &whole.c, fixed, &self.c)
        self.settle()

    def size(self):
        if self.c.root == SEPDER_NO_NODE:
            return 0
        cdef const sepder_level *top = self.c.levels + self.c.n
        return as_int(top.sizes + <size_t> self.c.root * top.limbs, top.limbs)

    cdef list count(self, int numbers, int place, bint ranks):
        cdef int limbs = self.c.levels[self.c.n].limbs
        if not self.size():
            return [0] * numbers
        cdef uint64_t[::1] counts = array("Q", [0]) * (numbers * limbs)
        if ranks:
            self.sweeps.forget(self.meter, self.ranking)
        with nogil:
            if ranks:
                self.ranking = self.sweeps.rank(self.meter, &self.c, numbers, &counts[0])
            elif place < 0:
                self.sweeps.sweep(self.meter, &self.c, numbers, &counts[0])
            else:
                sepder_place_counts(self.meter, &self.c, place, &counts[0])
        self.settle()
        return [as_int(&counts[i * limbs], limbs) for i in range(numbers)]

    def row(self, int orders, bint ranks=False):
        """The members with 0, 1, ... fixed points: this many numbers, from 1 to n + 1.

        With `ranks`, it keeps what `member` needs to find those.
        """
        row = self.count(max(min(orders, self.c.n + 1), 1), -1, ranks)
        if ranks:
            self.ranked = row[:]
        return row

    def at_place(self, int place):
        """The members with each value at this place, which counts from 0."""
        if not 0 <= place < self.c.n:
            raise IndexError(place)
        return self.count(self.c.n, place, False)

    def member(self, index, fixed=None):
        """The one at this index in lexicographic order, among all or by their fixed points."""
        cdef uint8_t[::1] ranks = bytearray(self.c.n + 1)
        cdef const void *ranking = NULL if fixed is None else self.ranking
        if fixed is not None and not (ranking != NULL and 0 <= fixed < len(self.ranked)):
            raise IndexError(fixed)
        if not 0 <= index < (self.size() if fixed is None else self.ranked[fixed]):
            raise IndexError(index)
        limbs = array("Q", index.to_bytes(8 * self.c.levels[self.c.n].limbs, "little"))
        cdef uint64_t[::1] number = limbs
        if not self.sweeps.find(&self.c, ranking, fixed or 0, &number[0], &ranks[0]):
            raise SelfCheckError("the automaton has fewer members than it counted")
        unused = list(range(1, self.c.n + 1))
        return tuple([unused.pop(ranks[i]) for i in range(self.c.n)])
