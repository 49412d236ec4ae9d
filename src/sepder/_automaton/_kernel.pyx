"""The thin wrapper over the C kernel. kernel/kernel.h states what each call does."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from array import array

from sepder._errors import SelfCheckError, TooLargeError

cdef extern from "kernel.h" nogil:
    const int SEPDER_MAX_RANKS, SEPDER_MAX_LENGTH, SEPDER_KEY_SLACK
    const int SEPDER_MAX_LINES, SEPDER_MAX_COUNTERS, SEPDER_FIXES, SEPDER_WAITS
    const int SEPDER_LEFT_TO_RIGHT, SEPDER_DIAGONAL, SEPDER_INVOLUTIONS, SEPDER_SLOTS
    const int SEPDER_MAX_SLOTS, SEPDER_SLOT_BELOW, SEPDER_SLOT_ABOVE, SEPDER_TOO_MANY_SLOTS
    const int BY_RANKS, BY_LINES, BY_SLOTS
    const int SEPDER_NO_MEMORY, SEPDER_TOO_MUCH_WORK, SEPDER_TOO_MANY_STATES, SEPDER_TOO_MANY_LINES
    const int SEPDER_MAX_OCCURRENCES, SEPDER_MAX_EXPONENT
    const uint32_t SEPDER_NO_NODE, SEPDER_OR_MORE

    ctypedef struct sepder_tail:
        pass

    ctypedef struct sepder_stage:
        pass

    ctypedef struct sepder_account:
        pass

    ctypedef struct sepder_charge:
        pass

    ctypedef struct sepder_shading:
        const sepder_stage *stages
        const sepder_account *accounts
        const sepder_charge *charges
        int stage_count, account_count, charge_count, is_simple

    ctypedef struct sepder_basis:
        const sepder_tail *tails
        int patterns, count, direction, most_slots
        sepder_shading shading

    ctypedef struct sepder_direction:
        int rule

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
        int top
        uint32_t *roots
        sepder_level *levels

    ctypedef struct sepder_counter:
        uint32_t facts, stride, target, slack

    ctypedef struct sepder_machine:
        int direction, counter_count
        sepder_counter *counters
        uint32_t exponents
        const char *word
        int word_length

    ctypedef void (*row_function)(void *, int, uint32_t, uint32_t, int, const uint64_t *) noexcept
    ctypedef void (*emit_function)(void *, int, const uint32_t *, size_t) noexcept

    ctypedef struct sepder_sweeps:
        void *(*open)(sepder_meter *, const sepder_automaton *, int) noexcept nogil
        const uint64_t *(*advance)(void *, int) noexcept nogil
        const char *(*pack)(void *, size_t, size_t *) noexcept nogil
        void (*absorb)(void *, int, const uint64_t *, size_t) noexcept nogil
        void (*close)(sepder_meter *, void *) noexcept
        void *(*rank)(sepder_meter *, const sepder_automaton *, int, uint64_t *) noexcept nogil
        int (*find)(const sepder_automaton *, const void *, int, uint64_t *, uint8_t *) noexcept
        void (*forget)(sepder_meter *, void *) noexcept
        void (*select)(
            sepder_meter *, const sepder_automaton *, int, sepder_automaton *
        ) noexcept nogil

    ctypedef struct sepder_front:
        pass

    ctypedef struct sepder_packing:
        size_t count, ways
        char **parts
        size_t *sizes

    sepder_front *sepder_open_front(
        sepder_meter *, const sepder_basis *, const sepder_machine *, int, int
    )
    void sepder_start_front(sepder_front *)
    void sepder_advance_front(sepder_front *)
    void sepder_close_front(sepder_meter *, sepder_front *)
    int sepder_front_limbs(const sepder_front *)
    int sepder_front_bits(const sepder_front *)
    size_t sepder_front_shards(const sepder_front *)
    void sepder_front_counts(const sepder_front *, uint64_t *)
    void sepder_pack_shard(const sepder_front *, size_t, sepder_packing *)
    void sepder_absorb(sepder_front *, const char *, size_t, int)

    int sepder_has_avx2()
    int sepder_level_of(int, int)
    sepder_direction sepder_direction_of(int)
    void sepder_build_accepted(
        sepder_meter *, const sepder_basis *, const sepder_machine *, int, sepder_automaton *
    )
    void sepder_build_class(sepder_meter *, const sepder_basis *, int, int, sepder_automaton *)
    int sepder_path(const sepder_automaton *, uint64_t *, uint8_t *)
    void sepder_restrict(
        sepder_meter *, const sepder_automaton *, const uint8_t *, sepder_automaton *
    )
    void sepder_tally(
        sepder_meter *, const sepder_automaton *, const sepder_machine *, row_function, void *
    )
    void sepder_accept(
        sepder_meter *, const sepder_automaton *, const sepder_machine *, sepder_automaton *
    )
    void sepder_follow(
        sepder_meter *, const sepder_basis *, int, const uint32_t *, size_t, emit_function, void *
    )
    const sepder_sweeps *sepder_sweeps_for(const sepder_meter *, int)
    void sepder_place_counts(sepder_meter *, const sepder_automaton *, int, int, uint64_t *)
    void sepder_release(sepder_meter *, sepder_automaton *)

MAX_RANKS = SEPDER_MAX_RANKS
MAX_LENGTH = SEPDER_MAX_LENGTH
MAX_LINES = SEPDER_MAX_LINES
FIXES, WAITS = SEPDER_FIXES, SEPDER_WAITS
LEFT_TO_RIGHT, DIAGONAL, INVOLUTIONS = SEPDER_LEFT_TO_RIGHT, SEPDER_DIAGONAL, SEPDER_INVOLUTIONS
SLOTS, MAX_SLOTS = SEPDER_SLOTS, SEPDER_MAX_SLOTS
MAX_OCCURRENCES, MAX_EXPONENT = SEPDER_MAX_OCCURRENCES, SEPDER_MAX_EXPONENT
MAX_COUNTERS, OR_MORE = SEPDER_MAX_COUNTERS, SEPDER_OR_MORE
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
    cdef public int widest  # the steps to a forward sweep's widest level: foreseen, and then seen

    def __init__(
        self, int threads, size_t most_bytes, uint64_t most_work, bint uses_avx2, int longest
    ):
        self.c.uses_avx2, self.longest = HAS_AVX2 and uses_avx2, min(longest, SEPDER_MAX_RANKS)
        self.c.threads, self.c.most_bytes, self.c.most_work = threads, most_bytes, most_work
        self.obey(array("i", [0]))

    def obey(self, int[::1] control):
        """See Control for the argument."""
        self.control = control
        self.c.stop = &control[0]

    cdef raise_any_failure(self):
        if self.c.failure == SEPDER_NO_MEMORY:
            raise MemoryError
        if self.c.failure == SEPDER_TOO_MANY_STATES:
            raise TooLargeError("one level has more states than the limit of about 2^32")
        if self.c.failure == SEPDER_TOO_MANY_LINES:
            raise TooLargeError(
                f"some member has over {MAX_LINES} of its first values at later places, which is "
                f"more than the automaton can follow; every n up to {2 * MAX_LINES} works"
            )
        if self.c.failure == SEPDER_TOO_MANY_SLOTS:
            raise TooLargeError(f"some member needs more slots than the limit of {MAX_SLOTS}")
        if self.c.failure:
            raise TooMuchWorkError if self.c.failure == SEPDER_TOO_MUCH_WORK else StoppedError

    @property
    def bytes(self):
        """Those in use, and the most that may be."""
        return self.c.bytes, self.c.most_bytes

    def add_work(self, uint64_t work):
        """That of the run which this one resumes."""
        self.c.work += work

    def figures(self):
        c = self.c
        return dict(
            work=c.work, peak_bytes=c.peak_bytes, states=c.states, nodes=c.nodes, pairs=c.pairs,
            loop_seconds=c.loop_seconds, span_seconds=c.span_seconds, widest=self.widest,
        )


cdef void add_to_list(void *found, int rank, const uint32_t *key, size_t words) noexcept with gil:
    key_bytes = PyBytes_FromStringAndSize(<const char *> key, 4 * words)
    (<list> found).append((rank, key_bytes + bytes(SEPDER_KEY_SLACK)))


cdef int records_in(fields, size_t size) except -1:
    if len(fields) * sizeof(int32_t) % size:
        raise ValueError("these records do not have the fields of kernel.h")
    return len(fields) * sizeof(int32_t) // size


cdef class Tails:
    """A basis and its tails, as tails.py packs them."""

    cdef sepder_basis c
    cdef const int32_t[::1] fields

    def __init__(self, const int32_t[::1] fields, int patterns, int direction, int most_slots=0):
        self.fields, self.c.patterns, self.c.direction = fields, patterns, direction
        self.c.most_slots = min(most_slots, SEPDER_MAX_SLOTS)
        self.c.count = records_in(fields, sizeof(sepder_tail))
        self.c.tails = <const sepder_tail *> &fields[0] if patterns else NULL

    @staticmethod
    def of_stages(stages, accounts, charges, bint is_simple, int direction):
        """The records are as stages.py packs them."""
        cdef Tails made = Tails(stages[:0], 0, direction)
        made.fields = stages + accounts + charges
        made.c.shading = sepder_shading(
            <const sepder_stage *> &made.fields[0],
            <const sepder_account *> (&made.fields[0] + <size_t> len(stages)),
            <const sepder_charge *> (&made.fields[0] + <size_t> (len(stages) + len(accounts))),
            records_in(stages, sizeof(sepder_stage)),
            records_in(accounts, sizeof(sepder_account)),
            records_in(charges, sizeof(sepder_charge)),
            is_simple,
        )
        return made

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


cdef class Machine:
    """Each counter is its facts, its stride, its target and its slack."""

    cdef sepder_machine c
    cdef bytes word

    def __init__(self, int direction, counters, uint32_t exponents, bytes word not None):
        if len(counters) > SEPDER_MAX_COUNTERS or not 0 < exponents < 1u << 30:
            raise ValueError("the kernel cannot run such a machine")
        self.c.direction, self.c.counter_count = direction, len(counters)
        self.c.exponents, self.word = exponents, word
        self.c.word, self.c.word_length = self.word, len(word)
        for i, (facts, stride, target, slack) in enumerate(counters):
            self.c.counters[i] = sepder_counter(facts, stride, target, slack)

    @property
    def is_idle(self):
        """Whether it accepts every path, and counts nothing."""
        return not (self.c.counter_count or self.c.word_length)


cdef enum:
    PART_HEAD = 16  # two words: the limbs of a part's counts, and the bits of their total


cdef const uint64_t[::1] words_of(part):
    cdef const uint64_t[::1] words = memoryview(part).cast("B").cast("Q")
    if 8 * words.shape[0] < PART_HEAD + SEPDER_KEY_SLACK:
        raise ValueError("that is no part of a level")
    return words


cdef class Front:
    """One level of a sweep that keeps no graph. A part of one is a head, and then its parcels."""

    cdef sepder_front *c
    cdef Meter meter
    cdef Tails tails
    cdef Machine machine
    cdef readonly int level

    def __cinit__(
        self, Meter meter not None, Tails tails not None, Machine machine not None, int level, parts
    ):
        """It goes through the parts twice. With None for them, it has the level's root."""
        cdef const uint64_t[::1] words
        if sepder_direction_of(tails.c.direction).rule == BY_RANKS:
            check_ranks(level)
        self.meter, self.tails, self.machine, self.level = meter, tails, machine, level
        total = 1 if parts is None else sum([1 << <object> words_of(part)[1] for part in parts])
        self.c = sepder_open_front(&meter.c, &tails.c, &machine.c, level, total.bit_length())
        meter.raise_any_failure()
        if parts is None:
            sepder_start_front(self.c)
        for part in () if parts is None else parts:
            words = words_of(part)
            with nogil:
                sepder_absorb(
                    self.c,
                    <const char *> &words[2],
                    8 * words.shape[0] - PART_HEAD - SEPDER_KEY_SLACK,
                    <int> words[0],
                )
            meter.raise_any_failure()
        meter.raise_any_failure()

    def __dealloc__(self):
        cdef sepder_meter stand_in  # the owner may be gone
        stand_in.most_bytes = stand_in.peak_bytes = stand_in.bytes = 0
        sepder_close_front(&stand_in, self.c)

    def release(self):
        sepder_close_front(&self.meter.c, self.c)
        self.c = NULL

    cdef require_it(self):
        self.meter.raise_any_failure()
        if self.c == NULL:
            raise ValueError("the front is released")

    def advance(self):
        self.require_it()
        if not self.level:
            raise ValueError("the sweep has ended")
        with nogil:
            sepder_advance_front(self.c)
        self.level -= 1
        self.meter.raise_any_failure()

    def counts(self):
        """The members that end at this level, by exponent."""
        self.require_it()
        cdef size_t limbs = sepder_front_limbs(self.c), i
        cdef uint64_t[::1] counts = array("Q", [0]) * (self.machine.c.exponents * limbs)
        sepder_front_counts(self.c, &counts[0])
        return [as_int(&counts[i * limbs], limbs) for i in range(self.machine.c.exponents)]

    cdef list packed(self, size_t first, size_t end, size_t count, size_t ways):
        cdef uint64_t[::1] sizes = array("Q", [0]) * count, starts = array("Q", [0]) * count
        cdef sepder_packing packing = sepder_packing(count, ways, NULL, <size_t *> &sizes[0])
        cdef size_t i
        with nogil:
            for i in range(first, end):
                sepder_pack_shard(self.c, i, &packing)
        parts = [bytearray(PART_HEAD + sizes[i] + SEPDER_KEY_SLACK) for i in range(count)]
        head = array("Q", [sepder_front_limbs(self.c), sepder_front_bits(self.c)]).tobytes()
        for i in range(count):
            parts[i][:PART_HEAD] = head
            starts[i], sizes[i] = <size_t> <char *> parts[i], PART_HEAD
        packing.parts = <char **> &starts[0]
        with nogil:
            for i in range(first, end):
                sepder_pack_shard(self.c, i, &packing)
        return parts

    def parts(self, size_t count, size_t ways=1):
        """By the hash of each state, so that equal states of different fronts can meet."""
        self.require_it()
        if not count or not ways:
            raise ValueError("a level has at least one part")
        return self.packed(0, sepder_front_shards(self.c), count, ways)

    def small_parts(self):
        """One at a time, so that the level is never held twice."""
        self.require_it()
        for i in range(sepder_front_shards(self.c)):
            self.require_it()
            yield self.packed(i, i + 1, 1, 1)[0]


cdef void add_row(
    void *rows, int m, uint32_t low, uint32_t length, int limbs, const uint64_t *counts
) noexcept with gil:
    row = [as_int(counts + <size_t> i * limbs, limbs) for i in range(length)]
    (<dict> rows)[m] = [0] * low + row


cdef tuple from_lines(const uint8_t *ranks, int n, bint is_involution):
    """The permutation of a path along the diagonal."""
    values, places, open_values = [0] * n, [], []
    cdef int k, rank
    for k in range(n):
        rank = ranks[k if is_involution else 2 * k]
        if rank >= SEPDER_FIXES:
            places.append(k)
        else:
            values[k] = open_values.pop(rank)
        rank = ranks[k if is_involution else 2 * k + 1]
        if rank == SEPDER_WAITS:
            open_values.append(k + 1)
        else:
            values[places.pop(len(places) - 1 if rank == SEPDER_FIXES else rank)] = k + 1
    return tuple(values)


cdef tuple from_ranks(const uint8_t *ranks, int n):
    unused = list(range(1, n + 1))
    return tuple([unused.pop(ranks[i]) for i in range(n)])


cdef tuple from_slots(const uint8_t *ranks, int n):
    places, gaps = [], [0]  # by rising value; and how many of those lie below each slot
    cdef int place, slot, value
    for place in range(n):
        slot = ranks[place] // 4
        value = gaps[slot]
        places.insert(value, place)
        gaps[slot:] = (
            [value] * bool(ranks[place] & SEPDER_SLOT_BELOW)
            + [value + 1] * bool(ranks[place] & SEPDER_SLOT_ABOVE)
            + [gap + 1 for gap in gaps[slot + 1:]]
        )
    values = [0] * n
    for value in range(n):
        values[places[value]] = value + 1
    return tuple(values)


cdef class Automaton:
    """Its memory counts against its meter until it is released."""

    cdef sepder_automaton c
    cdef sepder_meter *meter
    cdef Meter owner
    cdef readonly int n, direction
    cdef const sepder_sweeps *sweeps
    cdef void *ranking
    cdef list ranked  # the members with each number of fixed points that the ranking has

    def __cinit__(self, Meter meter not None, int n, int direction):
        check_ranks(n if sepder_direction_of(direction).rule == BY_RANKS else min(n, 0))
        self.sweeps = sepder_sweeps_for(&meter.c, max(n, meter.longest))
        self.owner, self.meter, self.n, self.direction = meter, &meter.c, n, direction

    def __dealloc__(self):
        cdef sepder_meter stand_in  # the owner may be gone
        stand_in.most_bytes = stand_in.peak_bytes = stand_in.bytes = 0
        self.free(&stand_in)

    cdef void free(self, sepder_meter *meter) noexcept:
        if self.ranking:
            self.sweeps.forget(meter, self.ranking)
        sepder_release(meter, &self.c)
        self.ranking = NULL

    def release(self):
        self.free(self.meter)

    def go_on_alone(self):
        """For short work on the caller's own thread, once the errand that made it has ended."""
        self.owner.obey(array("i", [0]))
        self.meter.threads = 1

    cdef Automaton settle(self):
        if self.meter.failure:
            self.release()
        self.owner.raise_any_failure()
        return self

    cdef Automaton offspring(self, int direction):
        if self.c.levels == NULL or direction != self.direction:
            raise ValueError("the automaton is released, or goes in another direction")
        return Automaton(self.owner, self.n, self.direction)

    @staticmethod
    def of_class(Meter meter not None, Tails tails not None, int first, int n):
        """One graph for the lengths first..n."""
        cdef Automaton built = Automaton(meter, n, tails.c.direction)
        with nogil:
            sepder_build_class(&meter.c, &tails.c, first, n, &built.c)
        return built.settle()

    @staticmethod
    def of_accepted(Meter meter not None, Tails tails not None, Machine machine not None, int n):
        """As `accepted_by`, with no graph of the whole class."""
        cdef Automaton built = Automaton(meter, n, tails.c.direction)
        with nogil:
            sepder_build_accepted(&meter.c, &tails.c, &machine.c, n, &built.c)
        return built.settle()

    def with_fixed_points(self, int fixed):
        """That of its members with this many, from left to right."""
        cdef Automaton chosen = self.offspring(SEPDER_LEFT_TO_RIGHT if fixed >= 0 else -1)
        with nogil:
            self.sweeps.select(self.meter, &self.c, fixed, &chosen.c)
        return chosen.settle()

    def accepted_by(self, Machine machine not None):
        cdef Automaton chosen = self.offspring(machine.c.direction)
        with nogil:
            sepder_accept(self.meter, &self.c, &machine.c, &chosen.c)
        return chosen.settle()

    def restricted(self, const uint8_t[::1] allows):
        """That of its paths whose rank at each level m is allowed by allows[256 * m + rank]."""
        cdef Automaton chosen = self.offspring(self.direction)
        if allows.shape[0] != 256 * (self.c.top + 1):
            raise ValueError("each level needs its ranks")
        with nogil:
            sepder_restrict(self.meter, &self.c, &allows[0], &chosen.c)
        return chosen.settle()

    def size(self, length=None):
        """Its members of one length, by default the longest."""
        cdef int m = sepder_level_of(self.direction, self.n if length is None else length)
        if self.c.levels == NULL or not 0 <= m <= self.c.top or self.c.roots[m] == SEPDER_NO_NODE:
            return 0
        cdef const sepder_level *level = self.c.levels + m
        return as_int(level.sizes + <size_t> self.c.roots[m] * level.limbs, level.limbs)

    def tally(self, Machine machine not None):
        """For each length that has any, the accepted members by their exponents."""
        rows = {}
        self.offspring(machine.c.direction)
        with nogil:
            sepder_tally(self.meter, &self.c, &machine.c, add_row, <void *> rows)
        self.settle()
        return {m // sepder_level_of(self.direction, 1): row for m, row in rows.items()}

    cdef list count(self, int numbers, int place):
        """By the value at a place, or with -1, by fixed points."""
        cdef bint ranks = place < 0
        if not self.size():
            return [0] * numbers
        self.offspring(SEPDER_LEFT_TO_RIGHT if place < 0 else self.direction)
        cdef int limbs = self.c.levels[self.c.top].limbs
        cdef uint64_t[::1] counts = array("Q", [0]) * (numbers * limbs)
        if ranks:
            self.sweeps.forget(self.meter, self.ranking)
        with nogil:
            if ranks:
                self.ranking = self.sweeps.rank(self.meter, &self.c, numbers, &counts[0])
            else:
                sepder_place_counts(self.meter, &self.c, self.direction, place, &counts[0])
        self.settle()
        return [as_int(&counts[i * limbs], limbs) for i in range(numbers)]

    def rank(self, int orders):
        """From left to right, the members with 0, 1, ... fixed points, which `member` can then
        find: 1 to n + 1 numbers."""
        self.ranked = self.count(max(min(orders, self.n + 1), 1), -1)
        return self.ranked[:]

    def grid(self):
        """For each place and value, the members that have it there."""
        cdef int n = self.n
        if not self.size():
            return [[0] * n for _ in range(n)]
        if sepder_direction_of(self.direction).rule == BY_RANKS:
            return [self.count(n, place) for place in range(n)]
        if sepder_direction_of(self.direction).rule != BY_LINES:
            raise ValueError("this direction does not know the value at a place")
        # A value's step finds the places up to its own, and a place's step the lesser values.
        cdef int steps = sepder_level_of(self.direction, 1)
        by_value = [self.count(n, steps * (k + 1) - 1) for k in range(n)]
        by_place = by_value if steps == 1 else [self.count(n, 2 * k) for k in range(n)]
        return [[by_value[v][i] if i <= v else by_place[i][v] for v in range(n)] for i in range(n)]

    def member(self, index, fixed=None):
        """The one at this index, among all or by their fixed points.

        From left to right, the order is lexicographic.
        """
        cdef uint8_t[::1] ranks = bytearray(self.c.top + 1)
        if fixed is not None and not (self.ranking != NULL and 0 <= fixed < len(self.ranked)):
            raise IndexError(fixed)
        if not 0 <= index < (self.size() if fixed is None else self.ranked[fixed]):
            raise IndexError(index)
        limbs = array("Q", index.to_bytes(8 * self.c.levels[self.c.top].limbs, "little"))
        cdef uint64_t[::1] number = limbs
        if not (
            sepder_path(&self.c, &number[0], &ranks[0])
            if fixed is None
            else self.sweeps.find(&self.c, self.ranking, fixed, &number[0], &ranks[0])
        ):
            raise SelfCheckError("the automaton has fewer members than it counted")
        rule = sepder_direction_of(self.direction).rule
        if rule == BY_LINES:
            return from_lines(&ranks[0], self.n, self.direction == SEPDER_INVOLUTIONS)
        return from_slots(&ranks[0], self.n) if rule == BY_SLOTS else from_ranks(&ranks[0], self.n)


cdef class Cells:
    """One level of a sweep by fixed points from left to right. It is used as a Front is."""

    cdef void *c
    cdef Automaton automaton
    cdef void (*close)(sepder_meter *, void *) noexcept
    cdef int orders
    cdef readonly int level

    def __cinit__(self, Automaton automaton not None, int orders, int level, parts):
        cdef const uint64_t[::1] words
        automaton.offspring(SEPDER_LEFT_TO_RIGHT)
        if not (0 < orders <= automaton.n + 1 and 0 <= level <= automaton.n):
            raise ValueError("the automaton has no such sweep")
        self.automaton, self.orders, self.level = automaton, orders, level
        self.close = automaton.sweeps.close
        with nogil:
            self.c = automaton.sweeps.open(automaton.meter, &automaton.c, orders)
        for part in () if parts is None else parts:
            words = memoryview(part).cast("Q")
            self.require_it()
            with nogil:
                automaton.sweeps.absorb(self.c, level, &words[0], words.shape[0])
        self.require_it()

    def __dealloc__(self):
        cdef sepder_meter stand_in  # the owner may be gone
        stand_in.most_bytes = stand_in.peak_bytes = stand_in.bytes = 0
        if self.c:
            self.close(&stand_in, self.c)

    def release(self):
        self.close(self.automaton.meter, self.c)
        self.c = NULL

    cdef require_it(self):
        self.automaton.owner.raise_any_failure()
        if self.c == NULL or self.automaton.c.levels == NULL:
            raise ValueError("the sweep or its automaton is released")

    def advance(self):
        self.require_it()
        if not self.level:
            raise ValueError("the sweep has ended")
        with nogil:
            self.automaton.sweeps.advance(self.c, 1)
        self.level -= 1
        self.require_it()

    def counts(self):
        """At level 0, the members by their fixed points."""
        self.require_it()
        cdef const uint64_t *counts = self.automaton.sweeps.advance(self.c, 0)
        cdef int limbs = self.automaton.c.levels[self.automaton.c.top].limbs
        return [as_int(counts + i * limbs, limbs) for i in range(self.orders)]

    def small_parts(self):
        cdef size_t number = 0, size = 0
        cdef const char *part
        while True:
            self.require_it()
            with nogil:
                part = self.automaton.sweeps.pack(self.c, number, &size)
            self.require_it()
            if part == NULL:
                return
            yield PyBytes_FromStringAndSize(part, size)
            number += 1
