"""Counts by the cheapest route that fits."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from math import ceil
from os.path import exists
from typing import Any, NamedTuple

from sepder._arguments import brief
from sepder._automaton import routes
from sepder._automaton._kernel import Meter
from sepder._automaton.directions import DIRECTIONS
from sepder._automaton.routes import Contender, Route
from sepder._automaton.running import metered, team_for
from sepder._automaton.sides import Side
from sepder._automaton.survey import Survey, refusal
from sepder._classes.patterns import Basis
from sepder._classes.question import Question
from sepder._classes.symmetries import Symmetry
from sepder._errors import TooLargeError
from sepder._runs import lengths
from sepder._runs.rooms import Rooms, rooms_of
from sepder._runs.stored_levels import LevelFile, Place
from sepder._runtime import progress
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

_SHARED_WORK = 10**8  # a length with more takes all of a worker's threads

# With a checkpoint, a graph serves a stage of lengths, which takes this many times the last stage.
_STAGE_GROWTH = 3
_QUICK_SECONDS, _LONG_SECONDS = 0.1, 60


class Forecast(NamedTuple):
    """Of one task."""

    work: float
    bytes: int
    seconds: float
    method: str
    widest: int


def _stages(survey: Survey, first: int, n: int) -> Iterator[tuple[int, str]]:
    """A graph has nothing to store until its end. So it serves only short stages of several
    lengths, and each other length gets a forward sweep, which stores its levels."""
    while n >= first:
        seconds = survey.seconds(n)
        end = bisect_right(range(n), seconds / _STAGE_GROWTH, key=survey.seconds) - 1
        if seconds < _QUICK_SECONDS:
            end = -1
        is_graph = seconds < _QUICK_SECONDS or (seconds < _LONG_SECONDS and max(end, first) < n - 2)
        yield n, routes.GRAPH if is_graph else routes.FORWARD
        n = end if is_graph else n - 1


class RouteJob(lengths.LengthJob):
    """A worker gets the client's forecasts, so that the two agree on what fits."""

    def __init__(
        self,
        question: Question,
        direction: int,
        side: Basis,
        image: Sequence[bool],
        forecasts: dict[int, tuple[Any, ...]],
    ):
        super().__init__(question)
        self._forecasts = {n: Forecast(*fields) for n, fields in forecasts.items()}
        method = self._forecasts[max(forecasts)].method
        self.route = Route(DIRECTIONS[direction], Side(side, Symmetry(*image)), method)
        # These two serve only where the job is not a worker's.
        self._folder: routes.Folder = None
        self._keep: lengths.Keep = lambda rows: None

    @staticmethod
    def of(contender: Contender, is_stored: bool = False) -> "RouteJob":
        survey, question, method = contender.survey, contender.question, contender.method
        tasks = dict.fromkeys(contender.tasks, method)
        if is_stored and method == routes.GRAPH:
            tasks = dict(_stages(survey, question.first, question.n))
        forecasts = {
            n: (survey.work(n), survey.bytes(n), survey.seconds(n), tasks[n], survey.widest(n))
            for n in tasks
        }
        return RouteJob(question, contender.direction.number, *contender.route.side, forecasts)

    @property
    def details(self) -> tuple[Any, ...]:
        direction, (side, image), _ = self.route
        return (
            direction.number,
            side,
            tuple(image),
            {n: tuple(f) for n, f in self._forecasts.items()},
        )

    def tasks(self, missing: Sequence[int]) -> Sequence[int]:
        ends = sorted(self._forecasts)
        return sorted({ends[bisect_left(ends, n)] for n in missing})

    def seconds(self, task: int) -> float:
        return self._forecasts[task].seconds

    @property
    def all_seconds(self) -> float:
        return sum(map(self.seconds, self._forecasts))

    def needs(self, task: int, threads: int) -> tuple[int, str]:
        return self._forecasts[task].bytes, f"n = {task} on a worker's automaton"

    def most_at_once(self, task: int, threads: int, budget: int) -> int:
        return 1 if self._forecasts[task].work > _SHARED_WORK else threads

    def run(self, task: int, threads: int, report: Report, budget: int) -> lengths.Rows:
        expected = self._forecasts[task].work + 1

        def rows_by(route: Route, n: int) -> lengths.Rows:
            def count(meter: Meter) -> lengths.Rows:
                meter.widest = self._forecasts[task].widest * (n == task)
                return routes.count(
                    self.question._replace(n=n), route, meter, self._folder, self._keep
                )

            return metered(
                count,
                f"n = {n} on the automaton engine",
                team_for(expected, threads),
                lambda work: report(min(work / expected, 0.99)),
                budget,
            )[0]

        route = self.route._replace(method=self._forecasts[task].method)
        if route.method != routes.GRAPH:
            return rows_by(route, task)
        with suppress(MemoryError):  # the forecast was too low
            return rows_by(route, task)
        # The longest comes first, so that a hopeless run fails soon.
        frugal = self.route._replace(method=routes.FORWARD)
        return {n: rows_by(frugal, n)[n] for n in range(task, self.question.first - 1, -1)}

    def _spread(self, n: int, settings: Settings, report: Report) -> lengths.Rows:
        from sepder._automaton import spread

        expected, done, last = self._forecasts[n].work + 1, 0.0, 0.0

        def hear_work(work: float) -> None:
            nonlocal last
            last = work
            report(min((done + work) / expected, 0.99))

        def sweep(
            question: Question, root: Place, stored: LevelFile | None, keep: lengths.Keep
        ) -> None:
            nonlocal done
            done += last
            spread.swept(settings.executor, hear_work, question, root, stored, keep)

        return routes.forward_rows(
            self.question._replace(n=n), self.route, sweep, self._folder, self._keep
        )

    def run_all(
        self, tasks: Sequence[int], settings: Settings, keep: lengths.Keep, report: Report
    ) -> None:
        """The lengths that fit no worker are spread over them all, one at a time."""
        self._folder, self._keep = settings.checkpoint, keep
        rooms = rooms_of(settings)
        if self.route.method != routes.FORWARD or rooms.shared is None:
            super().run_all(tasks, settings, keep, report)
            return
        left = set(tasks)

        def keep_whole(rows: lengths.Rows) -> None:
            left.difference_update(rows)
            keep(rows)

        def is_whole(n: int) -> bool:
            stored = self._folder and LevelFile(self._folder, self.question._replace(n=n)).path
            return self._forecasts[n].bytes <= rooms.largest and not (stored and exists(stored))

        if whole := list(filter(is_whole, tasks)):
            share = sum(map(self.seconds, whole)) / (sum(map(self.seconds, tasks)) or 1)
            with suppress(MemoryError):  # the forecast was too low
                super().run_all(whole, settings, keep_whole, progress.part(report, 0, share))
        spent = progress.fractions(map(self.seconds, tasks))
        for i, n in enumerate(tasks):
            if n in left:
                keep(self._spread(n, settings, progress.part(report, *spent[i : i + 2])))


def best_fitting(
    question: Question, settings: Settings, allows: routes.Allows = lambda *_: True
) -> tuple[Contender, Rooms]:
    """The first that fits one worker; or else the first that all can share; or else the least."""
    tried, rooms = [], rooms_of(settings)
    for contender in routes.race(question, settings, allows):
        if settings.is_racing and contender.effort > 1e9 * settings.patience * settings.threads:
            raise TooLargeError("another engine is quicker")
        if contender.survey.needed(rooms.largest) <= rooms.largest:
            return contender, rooms
        tried.append(contender)
    sizes = {one: one.survey.needed(rooms.largest) for one in tried}
    shared = [one for one in tried if sizes[one] <= room_for(one, rooms)]
    least = min(tried, key=lambda one: sizes[one] / (room_for(one, rooms) + 1))
    return min(shared, key=lambda one: one.effort, default=least), rooms


def room_for(contender: Contender, rooms: Rooms) -> int:
    can_spread = contender.method == routes.FORWARD and rooms.shared is not None
    return max(rooms.shared or 0, rooms.largest) if can_spread else rooms.largest


def _longest_within(best: Contender, budget: int, settings: Settings) -> int:
    """A direction that cannot reach the length that was asked may still go furthest."""
    question, longest = best.question, best.survey.longest_within(budget)
    limits = [one.max_n for one in DIRECTIONS.values() if longest < one.max_n < question.n]
    if limits and not best.direction.has_slots:
        with suppress(TooLargeError, MemoryError):
            n = min(limits) if best.direction.has_cells else max(limits)
            other = next(
                routes.race(question._replace(n=n, first=min(question.first, n)), settings)
            )
            fits = other.survey.needed(budget) <= budget
            return max(longest, n if fits else other.survey.longest_within(budget))
    return longest


def job_for(
    question: Question, settings: Settings, allows: routes.Allows = lambda *_: True
) -> RouteJob:
    best, rooms = best_fitting(question, settings, allows)
    size = best.survey.needed(budget := room_for(best, rooms))
    if size <= budget:
        job = RouteJob.of(best, settings.checkpoint is not None)
        # What fits in memory by cells takes minutes at most.
        if job.all_seconds <= settings.patience or best.method == routes.CELLS:
            return job
        raise TooLargeError(f"n = {question.n} would take too long")
    longest = _longest_within(best, budget, settings) if settings.patience == float("inf") else -1
    where = "the automaton engine" if settings.executor is None else "a worker's automaton"
    if best.method == routes.FORWARD and rooms.shared is not None and rooms.largest:
        count = brief(ceil(size / rooms.largest))
        where = f"the whole cluster, which should have {count} workers like its largest,"
    raise refusal(f"n = {question.n} on {where}", size, budget, longest)


def rows(question: Question, settings: Settings, report: Report) -> list[list[int]]:
    return lengths.rows(question, settings, report, partial(job_for, settings=settings))


def answer(question: Question, settings: Settings, report: Report) -> list[int]:
    return lengths.answers(question, rows(question, settings, report))
