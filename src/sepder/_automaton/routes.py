"""The ways to answer a question, and the race between them.

A route is a direction, a side and a method. There are three methods:

    graph    makes one graph for all lengths, and runs a machine over it
    cells    makes a graph for each length, from left to right, and counts by fixed points alone
    forward  sweeps each length level by level, and keeps no graph, so it needs the least memory
"""

import os
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from sepder._automaton import forward
from sepder._automaton._kernel import (
    DIAGONAL,
    INVOLUTIONS,
    LEFT_TO_RIGHT,
    MAX_RANKS,
    Automaton,
    Meter,
    TooMuchWorkError,
)
from sepder._automaton.long_patterns import refuse_if_hopeless
from sepder._automaton.machines import Counter, checked_rows
from sepder._automaton.records import tails_of
from sepder._automaton.running import row_of
from sepder._automaton.survey import Rules, Survey
from sepder._classes.patterns import Basis, acting_at, in_order, spelled
from sepder._classes.question import Question
from sepder._classes.statistics import CYCLES, ONLY_ON_THE_DIAGONAL
from sepder._classes.symmetries import Symmetry, images, inverse
from sepder._errors import TooLargeError
from sepder._runs.lengths import Rows
from sepder._runs.stored_levels import LevelFile, Place
from sepder._runtime.settings import Settings

GRAPH, CELLS, FORWARD = "graph", "cells", "forward"
RULES = {
    LEFT_TO_RIGHT: Rules(),
    DIAGONAL: Rules(first_length=6, pace=1.4),
    INVOLUTIONS: Rules(pace=1.4),
}
_QUICK_WORK = 60_000_000  # a run with less is not worth a survey of the other direction
_MANY_ENTRIES = 2000  # in a basis: the diagonal is then tried only where it is needed
_CLOSE = 4  # forecasts within this factor are worth more trials

Folder = str | os.PathLike[str] | None  # of checkpoints
Sweep = Callable[[Question, Place, LevelFile | None], list[int]]


class Route(NamedTuple):
    direction: int
    side: Basis
    method: str = GRAPH

    @property
    def direction_name(self) -> str:
        return "from left to right" if self.direction == LEFT_TO_RIGHT else "along the diagonal"

    def __str__(self) -> str:
        return f"Av({spelled(self.side)}) {self.direction_name}"


def directions_for(question: Question, has_cells: bool = True) -> list[int]:
    conditions = question.conditions
    if conditions.is_involution:
        return [INVOLUTIONS]
    statistics = (*question.statistics, *(statistic for statistic, _ in conditions.targets))
    is_possible = (has_cells and question.is_by_fixed_points) or not any(
        statistic.increment & ONLY_ON_THE_DIAGONAL for statistic in statistics
    )
    return [LEFT_TO_RIGHT] * (is_possible and question.n <= MAX_RANKS) + [DIAGONAL]


def sides_for(question: Question, symmetries: list[Symmetry]) -> dict[Basis, Symmetry]:
    """Each with a symmetry that gives it. An involution avoids a pattern just when it avoids the
    inverse, so one of each pair serves."""
    found = images(acting_at(question.pattern_class.basis, question.n), symmetries)
    if not question.conditions.is_involution:
        return found
    return {in_order(min(p, inverse(p)) for p in side): image for side, image in found.items()}


def methods_for(question: Question, direction: int, is_stored: bool) -> tuple[list[str], list[str]]:
    """Those that may be the fastest; and those to try only if they do not fit."""
    if direction == LEFT_TO_RIGHT and question.is_by_fixed_points:
        if not question.asks_sizes:
            return [CELLS], []
        if is_stored:  # a graph is under twice as fast here, and has nothing to store until its end
            return [FORWARD], []
    if question.n > MAX_RANKS or not Counter(question, direction).is_scalar:
        return [GRAPH], [FORWARD]
    if question.first == question.n:
        return [FORWARD], []
    has_many_tags = any(statistic is CYCLES for statistic, _ in question.conditions.targets)
    return ([GRAPH, FORWARD], []) if has_many_tags else ([GRAPH], [FORWARD])


def forward_rows(question: Question, route: Route, sweep: Sweep, folder: Folder = None) -> Rows:
    """The row of the last length. Its levels stay stored until the row has been checked."""
    root = Place(route.direction, route.side, forward.top_level(route.direction, question.n))
    files = []

    def rows(asked: Question) -> Rows:
        files.append(None if folder is None else LevelFile(folder, asked))
        return {asked.n: sweep(asked, root, files[-1])}

    found = checked_rows(question, rows)
    for file in filter(None, files):
        file.remove()
    return found


def count(question: Question, route: Route, meter: Meter, folder: Folder = None) -> Rows:
    """The rows of the question's lengths from a graph, and otherwise that of the last."""
    n = question.n
    if route.method == CELLS:
        return {n: row_of(meter, route.side, n, sum(question.widths(n)))}
    if route.method == FORWARD:
        return forward_rows(question, route, partial(forward.swept, meter), folder)
    automaton = Automaton.of_class(meter, tails_of(route.side, route.direction), question.first, n)
    try:
        return checked_rows(question, lambda asked: Counter(asked, route.direction).rows(automaton))
    finally:
        automaton.release()


class Contender:
    """One direction and method, with the survey of its sides."""

    def __init__(
        self, question: Question, direction: int, method: str, sides: list[Basis], threads: int
    ):
        self.question, self.direction, self.method = question, direction, method
        self.tasks = range(question.n if method == GRAPH else question.first, question.n + 1)
        self.survey = Survey(sides, question.n, self._trial, threads, RULES[direction])

    def _trial(self, meter: Meter, basis: Basis, n: int) -> Rows:
        first = max(n - self.question.n + self.question.first, 0)
        route = Route(self.direction, basis, self.method)
        return count(self.question._replace(n=n, first=first), route, meter)

    @property
    def route(self) -> Route:
        return Route(self.direction, self.survey.sides[0], self.method)

    @property
    def effort(self) -> float:
        """Of the whole run, in nanoseconds on one thread of no machine in particular."""
        return RULES[self.direction].pace * sum(map(self.survey.work, self.tasks))


def _settle(contenders: list[Contender]) -> None:
    """Each spends a share of the best forecast, so a hopeless direction costs little."""

    def advance(one: Contender) -> bool:
        efforts = sorted(contender.effort for contender in contenders)
        is_contested = len(efforts) > 1 and efforts[1] < _CLOSE * efforts[0]
        return one.survey.advance(efforts[0], is_contested)

    while any(list(map(advance, contenders))):
        pass
    contenders.sort(key=lambda contender: contender.effort)


def race(
    question: Question, settings: Settings, barred: Route | None = None
) -> Iterator[Contender]:
    """The ways that can answer, cheapest first, and then those that only save memory. Each is on
    its best side. One direction and side may be barred."""
    Counter(question, DIAGONAL)  # whose refusal comes first
    if not ((conditions := question.conditions).targets or conditions.words):  # which prune states
        refuse_if_hopeless(question.pattern_class.basis, question.n, conditions.is_involution)
    threads, is_stored = settings.threads, settings.checkpoint is not None
    contenders: list[Contender] = []
    sides = list(sides_for(question, question.symmetries))
    failure: Exception | None = None
    for direction in directions_for(question):
        if contenders:
            while contenders[0].survey.advance(0):
                pass
            if sum(map(len, sides[0])) > _MANY_ENTRIES or contenders[0].effort < _QUICK_WORK:
                break
        allowed = [side for side in sides if not barred or (direction, side) != barred[:2]]
        try:
            for method in methods_for(question, direction, is_stored)[0] if allowed else ():
                contenders.append(Contender(question, direction, method, allowed, threads))
        except TooMuchWorkError:
            failure = failure or TooLargeError("the basis is too large: even n = 8 takes too long")
        except (TooLargeError, MemoryError) as error:
            failure = failure or error
    if failure and not contenders:
        raise failure
    _settle(contenders)
    yield from contenders
    for one in contenders:
        for method in methods_for(question, one.direction, is_stored)[1]:
            frugal = Contender(question, one.direction, method, [one.route.side], threads)
            _settle([frugal])
            yield frugal
