"""From a question to the kernel's machine, and from its exponents back to a row."""

from collections.abc import Callable
from itertools import cycle, islice
from math import prod

from sepder._automaton._kernel import LEFT_TO_RIGHT, Automaton, Machine
from sepder._classes.conditions import Conditions
from sepder._classes.question import Question
from sepder._classes.statistics import (
    ENDS_BLOCK,
    ENDS_CYCLE,
    FIXED_POINTS,
    ONLY_ON_THE_DIAGONAL,
    Statistic,
)
from sepder._errors import SelfCheckError, TooLargeError
from sepder._runs.lengths import Rows

MAX_EXPONENTS = 10**8
_NEVER = 2**32 - 1  # a target that no total reaches

Targets = list[tuple[Statistic, int]]


def _word(conditions: Conditions) -> bytes:
    """Two words that repeat differently differ within their two lengths, and X bars all after."""
    if len(words := conditions.words) < 2:
        return "".join(words).encode()
    letters = islice(zip(*map(cycle, words), strict=False), 2 * max(map(len, words)))
    return "".join(same[0] if len(set(same)) == 1 else "X" for same in letters).encode()


def _distinct(targets: Targets) -> Targets:
    """A statistic cannot have two values."""
    found: dict[Statistic, int] = {}
    for statistic, value in targets:
        found[statistic] = min(value, _NEVER) if found.get(statistic, value) == value else _NEVER
    return list(found.items())


def _machine(
    direction: int, counters: list[tuple[int, int, int]], exponents: int, conditions: Conditions
) -> Machine:
    if direction == LEFT_TO_RIGHT and any(facts & ONLY_ON_THE_DIAGONAL for facts, *_ in counters):
        raise SelfCheckError("no step from left to right tells of fixed points or cycles")
    return Machine(direction, counters, exponents, _word(conditions))


def checking(conditions: Conditions, direction: int, fixed: int | None = None) -> Machine:
    """One that accepts the members which meet the conditions, and counts nothing."""
    targets = _distinct(conditions.targets + ([] if fixed is None else [(FIXED_POINTS, fixed)]))
    return _machine(direction, [(s.increment, 0, k) for s, k in targets], 1, conditions)


class Counter:
    """A path's exponent has a digit for each axis. The first axis may be cut short."""

    def __init__(self, question: Question, direction: int) -> None:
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
        counters = [(statistic.increment, 0, value) for statistic, value in targets]
        for place, (statistic, _) in enumerate(axes, 1):
            counters.append((statistic.increment, prod(width for _, width in axes[place:]), 0))
        self.machine = _machine(direction, counters, exponents, question.conditions)
        self.is_needless = not counters and not question.conditions.words
        self.is_scalar = exponents == 1

    def row(self, length: int, by_exponent: list[int]) -> list[int]:
        widths = self._question.widths(length)
        counts = by_exponent[self._skipped :]
        if not length:  # whose one cycle is empty
            counts = [int(self._question.conditions.hold_for(()))]
        if len(widths) == 2:
            lines = (counts[j * self._widths[1] :][: widths[1]] for j in range(widths[0]))
            return [count for line in lines for count in line + [0] * (widths[1] - len(line))]
        return counts[: prod(widths)] + [0] * (prod(widths) - len(counts))

    def rows(self, automaton: Automaton) -> Rows:
        lengths = range(self._question.first, self._question.n + 1)
        if self.is_needless:
            return {n: [automaton.size(n)] for n in lengths}
        found = automaton.tally(self.machine)
        return {n: self.row(n, found.get(n, [])) for n in lengths}


def checked_rows(question: Question, count: Callable[[Question], Rows]) -> Rows:
    """A whole row must add up to the count without its statistics."""
    rows = count(question)
    if question.needs_whole_rows:
        for n, (total,) in count(question.for_sizes._replace(by=())).items():
            if sum(rows[n]) != total:
                raise SelfCheckError(f"the counts for n = {n} do not add up to the members")
    return rows
