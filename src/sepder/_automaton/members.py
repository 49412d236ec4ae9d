"""The members that meet a question's conditions, as one automaton: to draw, list or map them."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

from sepder._automaton._kernel import FIXES, INVOLUTIONS, LEFT_TO_RIGHT, WAITS, Automaton, Meter
from sepder._automaton.long_patterns import refuse_if_hopeless
from sepder._automaton.machines import checking
from sepder._automaton.records import tails_of
from sepder._automaton.routes import RULES, Route, directions_for, sides_for
from sepder._automaton.running import metered, team_for
from sepder._automaton.survey import Survey, extrapolated
from sepder._classes.patterns import Basis, Pattern, acting_at
from sepder._classes.question import Question
from sepder._classes.symmetries import IDENTITY
from sepder._runtime import memory, progress
from sepder._runtime.progress import Report

_Result = TypeVar("_Result")

_TRIED_LENGTHS = (5, 7, 9)  # frozen, since a seed's draws depend on the route
_SORTED_AT_ONCE = 5000


def _fewest_nodes(routes: list[Route], n: int) -> Route:
    """A minimal automaton depends on the class alone, so no tuning can change this choice."""

    def nodes(route: Route, length: int) -> int:
        tails = tails_of(acting_at(route.side, length), route.direction)
        build = partial(Automaton.of_class, tails=tails, first=length, n=length)
        return metered(build, "choosing a side", 1, progress.silent)[1].nodes

    if len(routes) == 1:
        return routes[0]
    return min(
        routes, key=lambda r: round(extrapolated({m: nodes(r, m) for m in _TRIED_LENGTHS}, n))
    )


def _ranks_after(prefix: Pattern, n: int, is_involution: bool) -> bytes:
    """For each level along the diagonal, the ranks that a member with this prefix may take.

    The prefix's places are the first open ones, and it knows every value that is open meanwhile.
    """
    anything, places, values = b"\1" * 256, list[int](), list[int]()
    levels = []

    def just(rank: int) -> bytes:
        return bytes(rank) + b"\1" + bytes(255 - rank)

    for k in range(1, n + 1):
        by_place = anything
        if k <= len(prefix):
            value = prefix[k - 1]
            by_place = just(values.index(value) if value < k else WAITS)
            values.remove(value) if value < k else places.append(value)
        if k in places:
            by_value = just(
                FIXES if is_involution and prefix[k - 1 : k] == (k,) else places.index(k)
            )
            places.remove(k)
        else:
            by_value = (
                just(WAITS) if k <= len(prefix) else bytes(len(places)) + anything[len(places) :]
            )
            values.append(k)
        levels += [by_value] if is_involution else [by_place, by_value]
    return b"".join(reversed([*levels, anything]))


def _in_order(automaton: Automaton, prefix: Pattern) -> Iterator[Pattern]:
    """The diagonal has another order, so this parts the members by their next value."""
    n, left = automaton.n, automaton.size()
    if left <= _SORTED_AT_ONCE:
        yield from sorted(map(automaton.member, range(left)))
        return
    place, is_involution = len(prefix) + 1, automaton.direction == INVOLUTIONS
    if is_involution and place in prefix:
        yield from _in_order(automaton, (*prefix, prefix.index(place) + 1))
        return
    for value in range(place if is_involution else 1, n + 1):
        if left and value not in prefix:
            part = automaton.restricted(_ranks_after((*prefix, value), n, is_involution))
            left -= part.size()
            yield from _in_order(part, (*prefix, value))
            part.release()


class Members:
    """Of length n, with this many fixed points, or with None, any number."""

    def __init__(
        self, question: Question, fixed: int | None, threads: int, is_listed: bool = False
    ):
        basis, conditions = question.pattern_class.basis, question.conditions
        # No condition prunes here, as the graph of the whole class comes first.
        refuse_if_hopeless(basis, question.n, conditions.is_involution)
        self._question, self._fixed, self._threads = question, fixed, threads
        sides = sides_for(question, [IDENTITY] if is_listed else question.symmetries)
        directions = directions_for(question, has_cells=False)
        route = _fewest_nodes([Route(d, side) for d in directions for side in sides], question.n)
        self._route, self._undoing = route, sides[route.side].undoing
        rules = RULES[route.direction]
        self._survey = Survey([route.side], question.n, self._accepted, threads, rules).settled()

    def _accepted(self, meter: Meter, basis: Basis, n: int) -> Automaton:
        direction = self._route.direction
        whole = Automaton.of_class(meter, tails_of(basis, direction), n, n)
        if self._fixed is None and not (
            self._question.conditions.targets or self._question.conditions.words
        ):
            return whole
        try:
            return whole.accepted_by(checking(self._question.conditions, direction, self._fixed))
        finally:
            whole.release()

    def _run(
        self, work: Callable[[Automaton], _Result], report: Report, effort: float = 1
    ) -> _Result:
        n, expected = self._question.n, effort * self._survey.work(self._question.n) + 1
        self._survey.require(memory.available(self._threads), "the automaton")
        progress.expect(effort * self._survey.seconds(n))
        return metered(
            lambda meter: work(self._accepted(meter, self._route.side, n)),
            f"n = {n} on the automaton",
            team_for(expected, self._threads),
            lambda done: report(min(done / expected, 0.99)),
        )[0]

    def numbered(self, report: Report) -> tuple[int, Callable[[int], Pattern]]:
        """Their number, and the one at each index."""
        automaton = self._run(lambda accepted: accepted, report)
        return automaton.size(), lambda index: self._undoing.of(automaton.member(index))

    def in_order(self) -> Iterator[Pattern]:
        automaton = self._run(lambda accepted: accepted, progress.silent)
        if automaton.direction == LEFT_TO_RIGHT:
            return map(automaton.member, range(automaton.size()))
        automaton.go_on_alone()
        return _in_order(automaton, ())

    def place_counts(self, report: Report) -> list[list[int]]:
        """For each place and value, those that have it there."""
        counts = self._run(lambda accepted: accepted.grid(), report, 1 + self._question.n / 10)
        return self._undoing.of_grid(counts)
