"""The ways to answer a question, and the race between them.

A route is a direction, a side and a method. There are three methods:

    graph    makes one graph for all lengths, and runs a machine over it
    cells    makes a graph for each length, from left to right, and counts by fixed points alone
    forward  sweeps level by level, and keeps no graph, so it needs the least memory
"""

import os
from collections.abc import Callable, Iterator
from functools import partial
from math import inf, log2, prod
from typing import NamedTuple

from sepder._automaton import forward
from sepder._automaton._kernel import MAX_RANKS, Automaton, Meter, TooMuchWorkError
from sepder._automaton.directions import DIRECTIONS, LEFT_TO_RIGHT, SLOTS, Direction
from sepder._automaton.long_patterns import Onsets, refuse_if_hopeless
from sepder._automaton.machines import Counter, checker
from sepder._automaton.sides import Side, goes_by_cells, needs_stages, sides_for
from sepder._automaton.survey import Survey
from sepder._classes.question import Question
from sepder._errors import TooLargeError
from sepder._runs.lengths import Keep, Rows
from sepder._runs.stored_levels import LevelFile, Place
from sepder._runtime.settings import Settings

GRAPH, CELLS, FORWARD = "graph", "cells", "forward"
_QUICK_WORK = 20_000_000  # a run with less is not worth a survey of another direction
_FAR_BEHIND = 100  # a way with more times the best one's work will not save memory either
_MANY_ENTRIES = 2000  # in a basis: another direction is then tried only where it is needed

Folder = str | os.PathLike[str] | None  # of checkpoints
Sweep = Callable[[Question, Place, LevelFile | None, Keep], None]


def _ignore(rows: Rows) -> None:
    """For a caller who waits for all the rows."""


class Route(NamedTuple):
    direction: Direction
    side: Side
    method: str = GRAPH

    @property
    def gives_every_length(self) -> bool:
        return self.method == GRAPH or self.direction.has_slots

    def name(self, question: Question) -> str:
        return f"{self.side.name(question)} {self.direction.words}"


Allows = Callable[[Direction, Side], bool]


def methods_for(question: Question, direction: Direction) -> tuple[list[str], list[str]]:
    """Those that may be the fastest; and those to try only if they do not fit."""
    if goes_by_cells(question, direction):
        return [CELLS], []
    is_single = question.first == question.n and question.n <= MAX_RANKS
    # No edge of a graph has room for its occurrences.
    if direction.has_slots or (
        is_single if Counter(question).is_scalar else needs_stages(question)
    ):
        return [FORWARD], []
    # A condition prunes a forward sweep, while a graph has the whole class.
    conditions = question.conditions
    return ([GRAPH, FORWARD], []) if conditions.bounds or conditions.words else ([GRAPH], [FORWARD])


def forward_rows(
    question: Question, route: Route, sweep: Sweep, folder: Folder = None, keep: Keep = _ignore
) -> Rows:
    """`keep` gets each row once it is checked. The levels stay stored until the last is."""
    direction, side, files = route.direction, route.side, []

    def rows(asked: Question, hear: Keep = _ignore) -> Rows:
        found: Rows = {}

        def note(finished: Rows) -> None:
            found.update(wanted := {n: row for n, row in finished.items() if n >= asked.first})
            hear(wanted)

        # A stored sweep may be one that gives only its last length.
        for n in range(asked.n, asked.first - 1 if direction.has_slots else asked.n - 1, -1):
            if n not in found:
                part = asked._replace(n=n)
                root = Place(direction.number, side.basis, direction.steps * n, 0, side.symmetry)
                files.append(None if folder is None else LevelFile(folder, part))
                sweep(part, root._replace(by_cells=route.method == CELLS), files[-1], note)
        return found

    checked = checker(question, rows if route.method == FORWARD else lambda _: {})
    found = rows(question, lambda finished: keep(checked(finished)))
    for file in filter(None, files):
        file.remove()
    return found


def count(
    question: Question, route: Route, meter: Meter, folder: Folder = None, keep: Keep = _ignore
) -> Rows:
    """The rows of all the question's lengths, if the route gives those, and otherwise the last."""
    if route.method != GRAPH:
        return forward_rows(question, route, partial(forward.swept, meter), folder, keep)
    direction, side, _ = route
    tails, _ = Counter(question).equipment(direction, side)
    automaton = Automaton.of_class(meter, tails, question.first, question.n)

    def rows(asked: Question) -> Rows:
        return Counter(asked).rows(automaton, direction, side)

    try:
        return checker(question, rows)(rows(question))
    finally:
        automaton.release()


class Contender:
    """One direction and method, with the survey of its sides."""

    def __init__(
        self,
        question: Question,
        direction: Direction,
        method: str,
        sides: list[Side],
        threads: int,
        work: Callable[[Question, Route, Meter], object] = count,
    ):
        self.question, self.direction, self.method, self._work = question, direction, method, work
        is_one_task = Route(direction, sides[0], method).gives_every_length
        self.tasks = range(question.n if is_one_task else question.first, question.n + 1)
        longer, row = (prod(question.widths(k * question.n)) for k in (2, 1))
        degree = 1 + log2(max(longer / row, 1))
        followed = [
            one.pattern for s in question.all_statistics if not s.increments for one in s.patterns
        ]
        onsets = Onsets((*sides[0].basis, *followed), direction.first_trial, question.n)
        self.survey = Survey(sides, question.n, self._trial, threads, direction, degree, onsets)

    def _trial(self, meter: Meter, side: Side, n: int) -> object:
        first = max(n - self.question.n + self.question.first, 0)
        route = Route(self.direction, side, self.method)
        return self._work(self.question._replace(n=n, first=first), route, meter)

    @property
    def route(self) -> Route:
        return Route(self.direction, self.survey.sides[0], self.method)

    @property
    def effort(self) -> float:
        """Of the whole run, in nanoseconds on one thread of no machine in particular."""
        return self.direction.pace * sum(map(self.survey.work, self.tasks))


def settle(contenders: list[Contender], stake: float = inf) -> None:
    """Sorts them, cheapest first. Each spends a share of the best forecast, and less the further
    behind it is, so a hopeless direction costs little."""

    def advance(one: Contender) -> bool:
        best = min(stake, *(contender.effort for contender in contenders))
        rival = min((other.effort for other in contenders if other is not one), default=None)
        return one.survey.advance(best, None if rival is None else (one.effort + 1) / (rival + 1))

    while any(list(map(advance, contenders))):
        pass
    contenders.sort(key=lambda contender: contender.effort)


def race(
    question: Question, settings: Settings, allows: Allows = lambda *_: True
) -> Iterator[Contender]:
    """The ways that can answer, cheapest first, and then those that only save memory. Each is on
    its best side."""
    if question.conditions.tests:
        raise ValueError("this takes no function among its conditions")
    Counter(question)  # whose refusal comes first
    conditions = question.conditions
    if not (conditions.values or conditions.words or question.follows_patterns):  # which may prune
        refuse_if_hopeless(question.pattern_class.basis, question.n, conditions.is_involution)
    threads, contenders = settings.threads, list[Contender]()
    failure: Exception | None = None
    for direction in DIRECTIONS.values():
        if contenders:
            while contenders[0].survey.advance(0):
                pass
            entries = sum(map(len, question.pattern_class.basis))
            if entries > _MANY_ENTRIES or contenders[0].effort < _QUICK_WORK:
                break
        if settings.direction not in (None, direction.name):
            continue
        sides = [side for side in sides_for(question, direction) if allows(direction, side)]
        try:
            for method in methods_for(question, direction)[0] if sides else ():
                contenders.append(Contender(question, direction, method, sides, threads))
        except TooMuchWorkError:
            failure = failure or TooLargeError("the basis is too large: even n = 8 takes too long")
        except (TooLargeError, MemoryError) as error:
            failure = failure or error
    if not contenders:
        name, asked = settings.direction or "automaton", " and ".join(question.aspects) or "this"
        raise failure or TooLargeError(
            f"the {name} engine cannot count {asked} at n = {question.n}"
            + (
                f", as it follows patterns only to n = {SLOTS.max_staged_n} by slots, and to "
                f"{LEFT_TO_RIGHT.max_staged_n} from left to right"
            )
            * needs_stages(question)
        )
    settle(contenders, 1e9 * settings.patience * threads if settings.is_racing else inf)
    yield from contenders
    for one in (one for one in contenders if one.effort <= _FAR_BEHIND * contenders[0].effort):
        for method in methods_for(question, one.direction)[1]:
            frugal = Contender(question, one.direction, method, [one.route.side], threads)
            settle([frugal])
            yield frugal
