"""The members that meet a question's conditions, as one automaton: to draw, list or map them."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

from sepder._automaton import cells, routes
from sepder._automaton._kernel import FIXES, INVOLUTIONS, WAITS, Automaton, Meter
from sepder._automaton.machines import checking
from sepder._automaton.routes import CELLS, FORWARD, GRAPH, Contender, Route
from sepder._automaton.running import metered, team_for
from sepder._classes.patterns import Pattern
from sepder._classes.question import Question
from sepder._classes.symmetries import IDENTITY
from sepder._runtime import memory, progress
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

_Result = TypeVar("_Result")

_SORTED_AT_ONCE = 5000
_SORTED_ENTRIES = 2_000_000  # a list with no more comes from any route, and is sorted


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


def _accepted(fixed: int | None, question: Question, route: Route, meter: Meter) -> Automaton:
    """Going forward, it makes only the states that the conditions allow."""
    n, is_by_cells = question.n, route.method == CELLS
    tails, machine = checking(question, route.direction, route.side, None if is_by_cells else fixed)
    if is_by_cells:
        return cells.selected(meter, tails, n, fixed)
    if route.method == FORWARD:
        return Automaton.of_accepted(meter, tails, machine, n)
    whole = Automaton.of_class(meter, tails, n, n)
    if machine.is_idle:
        return whole
    try:
        return whole.accepted_by(machine)
    finally:
        whole.release()


def _ranked(question: Question, route: Route, meter: Meter) -> tuple[Automaton, list[int]]:
    automaton = cells.built(meter, checking(question, route.direction, route.side)[0], question.n)
    return automaton, automaton.rank(sum(question.widths(question.n)))


class Members:
    """Those that a count of the question's last length would count, on its direction and side."""

    def __init__(self, question: Question, threads: int, allows: routes.Allows = lambda *_: True):
        self._question, self._threads = question._replace(first=question.n), threads
        count = next(routes.race(self._question, Settings(threads), allows))
        self._route, self.effort = count.route, count.effort
        self._undoing = self._route.side.symmetry.undoing
        self._ranking: tuple[Automaton, list[int]] | None = None

    def _run(self, work: Callable[[Question, Route, Meter], _Result], report: Report) -> _Result:
        question, (direction, side, method) = self._question, self._route
        is_pruned = not checking(question, direction, side)[1].is_idle
        methods = [CELLS] if method == CELLS else [GRAPH, FORWARD] if is_pruned else [GRAPH]
        ways = [Contender(question, direction, way, [side], self._threads, work) for way in methods]
        routes.settle(ways)
        survey, n = ways[0].survey, question.n
        survey.require(memory.available(self._threads), "the automaton")
        progress.expect(survey.seconds(n))
        return metered(
            partial(work, question, ways[0].route),
            f"n = {n} on the automaton",
            team_for(expected := survey.work(n) + 1, self._threads),
            lambda done: report(min(done / expected, 0.99)),
        )[0]

    def numbered(self, fixed: int | None, report: Report) -> tuple[int, Callable[[int], Pattern]]:
        """Of those with this many fixed points: their number, and the one at each index."""
        if self._route.method == CELLS and fixed is not None:
            ranking, row = self._ranking = self._ranking or self._run(_ranked, report)
            return row[fixed], lambda index: self._undoing.of(ranking.member(index, fixed))
        automaton = self._run(partial(_accepted, fixed), report)
        return automaton.size(), lambda index: self._undoing.of(automaton.member(index))

    def in_order(self, fixed: int | None) -> Iterator[Pattern]:
        automaton = self._run(partial(_accepted, fixed), progress.silent)
        direction, side, _ = self._route
        members = map(automaton.member, range(automaton.size()))
        if direction.is_lexicographic and side.symmetry == IDENTITY:
            return members
        if automaton.size() * automaton.n <= _SORTED_ENTRIES:
            return iter(sorted(map(self._undoing.of, members)))
        if not direction.has_slots and side.symmetry == IDENTITY:
            automaton.go_on_alone()
            return _in_order(automaton, ())
        automaton.release()
        return Members(
            self._question,
            self._threads,
            lambda way, side: not way.has_slots and side.symmetry == IDENTITY,
        ).in_order(fixed)

    def place_counts(self, fixed: int | None, report: Report) -> list[list[int]]:
        """For each place and value, those that have it there. Slots do not know that."""
        counts = self._run(lambda *way: _accepted(fixed, *way).grid(), report)
        return self._undoing.of_grid(counts)
