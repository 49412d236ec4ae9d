"""From a question to the kernel's rule and machine, and from its exponents back to a row."""

from collections.abc import Callable
from itertools import cycle, islice
from math import prod
from typing import NamedTuple

from sepder._automaton import _kernel
from sepder._automaton._kernel import Automaton, Machine, Tails
from sepder._automaton.directions import Direction, tails_of
from sepder._automaton.sides import Side
from sepder._automaton.stages import Account, staged
from sepder._classes.conditions import Bound, joined
from sepder._classes.meshes import Mesh
from sepder._classes.question import Question
from sepder._classes.statistics import ENDS_BLOCK, ENDS_CYCLE, FIXED_POINTS, IS_UNPAIRED
from sepder._classes.symmetries import Symmetry
from sepder._errors import SelfCheckError, TooLargeError
from sepder._runs.lengths import Rows

MAX_EXPONENTS = 10**8
_NEVER = 2**32 - 1  # a target that no total reaches


class _Duty(NamedTuple):
    """To keep a statistic within a bound; or with a stride, to add it to the exponent."""

    bound: Bound
    stride: int = 0


def _is_one_at_the_end(bound: Bound) -> bool:
    """Whether the last step of every member adds to it."""
    return any(facts in (ENDS_CYCLE, ENDS_BLOCK) for _, facts in bound.statistic.increments)


def _word(question: Question, image: Symmetry) -> bytes:
    """Two words that repeat differently differ within their two lengths, and X bars all after."""
    word = "".join(words := question.conditions.words)
    if len(words) > 1:
        letters = islice(zip(*map(cycle, words), strict=False), 2 * max(map(len, words)))
        word = "".join(same[0] if len(set(same)) == 1 else "X" for same in letters)
    if image.reverses:
        word = "".join(islice(cycle(word), max(question.n - 1, 1)))[::-1]
    swaps = image.reverses != image.complements
    return word.encode().translate(bytes.maketrans(b"UD", b"DU") if swaps else None)


def _counter(duty: _Duty, facts: int) -> tuple[int, int, int, int]:
    _, least, most = duty.bound
    if duty.stride:
        return facts, duty.stride, 0, 0
    if most is None:
        return facts, 0, min(least, _NEVER), _kernel.OR_MORE
    least, most = max(least, _is_one_at_the_end(duty.bound) and most > 0), min(most, _NEVER - 1)
    return (facts, 0, _NEVER, 0) if least > most else (facts, 0, most, most - least)


def _accounts(n: int, side: Side, duties: list[_Duty]) -> list[Account]:
    """The duties of one statistic share an account."""
    avoided, accounts = list(map(Mesh, side.basis)), []
    for statistic, least, most in joined(duty.bound for duty in duties):
        patterns = tuple(one.image(side.symmetry) for one in statistic.patterns)
        stride = sum(duty.stride for duty in duties if duty.bound.statistic == statistic)
        degree = statistic.degree(n)
        is_bounded = most is not None and most < degree
        least, most = min(least, degree + 1), most if most is not None and is_bounded else degree
        if max(least, most * is_bounded) > _kernel.MAX_OCCURRENCES:
            raise TooLargeError(
                f"a bound on {statistic.words} may be at most {_kernel.MAX_OCCURRENCES:,}"
            )
        if stride * most >= _kernel.MAX_EXPONENT:
            raise TooLargeError(
                f"a row by {statistic.words} for n = {n} would have over "
                f"{_kernel.MAX_EXPONENT:,} entries"
            )
        if is_bounded and not (least or most):
            avoided += patterns
        else:
            accounts.append(
                Account(patterns, least, min(most, _kernel.MAX_OCCURRENCES), is_bounded, stride)
            )
    return [Account(tuple(avoided)), *accounts]


def _equipment(
    question: Question, direction: Direction, side: Side, duties: list[_Duty], exponents: int = 1
) -> tuple[Tails, Machine]:
    """The machine takes each duty that a step can tell of, and the rule takes the others."""
    counters, priced, conditions = [], [], question.conditions
    for duty in duties:
        if facts := direction.increment(duty.bound.statistic, side.symmetry):
            counters.append(_counter(duty, facts))
        elif duty.bound.statistic.patterns:
            priced.append(duty)
        else:
            raise SelfCheckError(f"no step {direction.words} tells of {duty.bound.statistic.name}")
    if conditions.is_involution and not direction.is_of_involutions:
        counters.append((IS_UNPAIRED, 0, 0, 0))
    if len(counters) > _kernel.MAX_COUNTERS:
        raise TooLargeError(f"a count can follow at most {_kernel.MAX_COUNTERS} such statistics")
    machine = Machine(direction.number, counters, exponents, _word(question, side.symmetry))
    if not (priced or conditions.is_simple):
        return tails_of(side.basis, direction), machine
    accounts = tuple(_accounts(question.n, side, priced))
    return staged(accounts, conditions.is_simple, direction.number), machine


def checking(
    question: Question, direction: Direction, side: Side, fixed: int | None = None
) -> tuple[Tails, Machine]:
    """For the members that meet the conditions. They count nothing."""
    column = [] if fixed is None else [Bound(FIXED_POINTS, fixed, fixed)]
    bounds = joined([*question.conditions.bounds, *column])
    return _equipment(question, direction, side, list(map(_Duty, bounds)))


class Counter:
    """A path's exponent has a digit for each axis. The first axis may be cut short."""

    def __init__(self, question: Question) -> None:
        self._question, n = question, question.n
        bounds, statistics = list(question.conditions.bounds), question.statistics
        axes = [Bound(s, 0, w - 1) for s, w in zip(statistics, question.widths(n), strict=True)]
        if [axis.most for axis in axes] == [0] and not question.needs_whole_rows:
            bounds, axes = list(joined([*bounds, *axes])), []
        limits = {one.statistic: one for one in bounds if not one.statistic.increments}
        axes = [axis & limits.get(axis.statistic, axis)._replace(least=0) for axis in axes]
        self._widths, self._summed = [1 + (axis.most or 0) for axis in axes], range(1)
        # A total in the tag makes a pair of each value, where a digit only lengthens a polynomial.
        tagged = (b for b in bounds if b.statistic.increments and not _is_one_at_the_end(b))
        largest = max(tagged, key=lambda bound: bound.most or 0, default=None)
        if largest and (largest.most or 0) > 1 and (question.needs_whole_rows or not axes):
            bounds.remove(largest)
            most = min(largest.most or 0, largest.statistic.degree(n) + 1)
            self._summed = range(min(largest.least, most + 1), most + 1)
            axes.insert(0, Bound(largest.statistic, 0, most))
        widths = [1 + (axis.most or 0) for axis in axes]
        if (exponents := prod(widths)) > MAX_EXPONENTS:
            raise TooLargeError(
                f"a row for n = {n} would have {exponents:,} entries, past the limit of "
                f"{MAX_EXPONENTS:,}"
            )
        strided = (_Duty(axis, prod(widths[place:])) for place, axis in enumerate(axes, 1))
        self._duties, self._exponents = [*map(_Duty, bounds), *strided], exponents
        self.is_scalar = exponents == 1

    def equipment(self, direction: Direction, side: Side) -> tuple[Tails, Machine]:
        return _equipment(self._question, direction, side, self._duties, self._exponents)

    def row(self, length: int, by_exponent: list[int]) -> list[int]:
        widths = self._question.widths(length)
        size = prod(self._widths)
        start, stop = size * self._summed.start, size * self._summed.stop
        counts = [sum(by_exponent[start + i : stop : size]) for i in range(size)]
        if not length:  # whose one cycle is empty
            counts = [int(self._question.conditions.hold_for(()))]
        if len(widths) == 2:
            step = self._widths[1]
            lines = (counts[j * step : j * step + min(step, widths[1])] for j in range(widths[0]))
            return [count for line in lines for count in line + [0] * (widths[1] - len(line))]
        return counts[: prod(widths)] + [0] * (prod(widths) - len(counts))

    def rows(self, automaton: Automaton, direction: Direction, side: Side) -> Rows:
        lengths = range(self._question.first, self._question.n + 1)
        if not (
            self.is_scalar
            or all(
                direction.increment(d.bound.statistic, side.symmetry)
                for d in self._duties
                if d.stride
            )
        ):
            raise SelfCheckError(f"no step {direction.words} tells of all that a graph is to count")
        _, machine = self.equipment(direction, side)
        if machine.is_idle:
            return {n: [automaton.size(n)] for n in lengths}
        found = automaton.tally(machine)
        return {n: self.row(n, found.get(n, [])) for n in lengths}


def checker(question: Question, count: Callable[[Question], Rows]) -> Callable[[Rows], Rows]:
    """A whole row must add up to the count without its statistics, which this makes first."""
    totals = count(question.for_sizes._replace(by=())) if question.needs_whole_rows else {}

    def checked(rows: Rows) -> Rows:
        for n in rows.keys() & totals.keys():
            if [sum(rows[n])] != totals[n]:
                raise SelfCheckError(f"the counts for n = {n} do not add up to the members")
        return rows

    return checked
