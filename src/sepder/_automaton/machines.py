"""From a question to the kernel's machine, and from its exponents back to a row."""

from collections.abc import Callable
from itertools import cycle, islice
from math import prod

from sepder._automaton._kernel import Automaton, Machine
from sepder._automaton.directions import Direction
from sepder._classes.question import Question
from sepder._classes.statistics import (
    ENDS_BLOCK,
    ENDS_CYCLE,
    FIXED_POINTS,
    Statistic,
)
from sepder._classes.symmetries import IDENTITY, Symmetry
from sepder._errors import SelfCheckError, TooLargeError
from sepder._runs.lengths import Rows

MAX_EXPONENTS = 10**8
_NEVER = 2**32 - 1  # a target that no total reaches

Targets = list[tuple[Statistic, int]]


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


def _distinct(targets: Targets) -> Targets:
    """A statistic cannot have two values."""
    found: dict[Statistic, int] = {}
    for statistic, value in targets:
        found[statistic] = min(value, _NEVER) if found.get(statistic, value) == value else _NEVER
    return list(found.items())


def _machine(
    question: Question,
    direction: Direction,
    image: Symmetry,
    counters: list[tuple[Statistic, int, int]],
    exponents: int = 1,
) -> Machine:
    told = []
    for statistic, stride, target in counters:
        if (facts := statistic.increment_on(image, direction.facts)) is None:
            raise SelfCheckError(f"no step {direction.words} tells of {statistic.name}")
        told.append((facts, stride, target))
    return Machine(direction.number, told, exponents, _word(question, image))


def checking(
    question: Question, direction: Direction, image: Symmetry, fixed: int | None
) -> Machine:
    """One that accepts the members which meet the conditions, and counts nothing."""
    targets = question.conditions.targets + ([] if fixed is None else [(FIXED_POINTS, fixed)])
    return _machine(question, direction, image, [(s, 0, k) for s, k in _distinct(targets)])


class Counter:
    """A path's exponent has a digit for each axis. The first axis may be cut short."""

    def __init__(self, question: Question) -> None:
        self._question, n = question, question.n
        axes = list(zip(question.statistics, question.widths(n), strict=True))
        targets, self._skipped = _distinct(question.conditions.targets), 0
        if [width for _, width in axes] == [1] and not question.needs_whole_rows:
            targets, axes = _distinct([*targets, (FIXED_POINTS, 0)]), []
        self._widths = [width for _, width in axes]
        # A total in the tag makes a pair of each value, where a digit only lengthens a polynomial.
        counted = [t for t in targets if t[0].increment not in (ENDS_CYCLE, ENDS_BLOCK)]
        largest = max(counted, key=lambda target: target[1], default=None)
        if largest and largest[1] > 1 and (question.needs_whole_rows or not axes):
            targets.remove(largest)
            value = min(largest[1], largest[0].degree(n) + 1)
            self._skipped = value * prod(self._widths)
            axes.insert(0, (largest[0], value + 1))
        if (exponents := prod(width for _, width in axes)) > MAX_EXPONENTS:
            raise TooLargeError(
                f"a row for n = {n} would have {exponents:,} entries, past the limit of "
                f"{MAX_EXPONENTS:,}"
            )
        counters = [(statistic, 0, value) for statistic, value in targets]
        for place, (statistic, _) in enumerate(axes, 1):
            counters.append((statistic, prod(width for _, width in axes[place:]), 0))
        self._counters, self._exponents = counters, exponents
        self.is_needless = not counters and not question.conditions.words
        self.is_scalar = exponents == 1

    def machine(self, direction: Direction, image: Symmetry = IDENTITY) -> Machine:
        return _machine(self._question, direction, image, self._counters, self._exponents)

    def row(self, length: int, by_exponent: list[int]) -> list[int]:
        widths = self._question.widths(length)
        counts = by_exponent[self._skipped :]
        if not length:  # whose one cycle is empty
            counts = [int(self._question.conditions.hold_for(()))]
        if len(widths) == 2:
            lines = (counts[j * self._widths[1] :][: widths[1]] for j in range(widths[0]))
            return [count for line in lines for count in line + [0] * (widths[1] - len(line))]
        return counts[: prod(widths)] + [0] * (prod(widths) - len(counts))

    def rows(self, automaton: Automaton, direction: Direction, image: Symmetry) -> Rows:
        lengths = range(self._question.first, self._question.n + 1)
        if self.is_needless:
            return {n: [automaton.size(n)] for n in lengths}
        found = automaton.tally(self.machine(direction, image))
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
