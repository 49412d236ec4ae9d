"""Counts by the cheapest route that fits."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from sepder._automaton import routes
from sepder._automaton._kernel import LEFT_TO_RIGHT, MAX_RANKS
from sepder._automaton.routes import Contender, Route
from sepder._automaton.running import metered, team_for
from sepder._automaton.survey import refusal
from sepder._classes.patterns import Basis
from sepder._classes.question import Question
from sepder._errors import TooLargeError
from sepder._runs import lengths
from sepder._runtime import memory
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

_SHARED_WORK = 10**8  # a length with more takes all of a worker's threads

Forecasts = dict[int, tuple[float, int, float]]  # each task's work, bytes and seconds


class RouteJob(lengths.LengthJob):
    """A worker gets the client's forecasts, so that the two agree on what fits."""

    def __init__(
        self, question: Question, direction: int, side: Basis, method: str, forecasts: Forecasts
    ):
        super().__init__(question)
        self.route, self._forecasts = Route(direction, side, method), forecasts

    @staticmethod
    def of(contender: Contender) -> "RouteJob":
        survey = contender.survey
        forecasts = {
            n: (survey.work(n), survey.bytes(n), survey.seconds(n)) for n in contender.tasks
        }
        return RouteJob(contender.question, *contender.route, forecasts)

    @property
    def details(self) -> tuple[Any, ...]:
        return (*self.route, self._forecasts)

    def tasks(self, missing: Sequence[int]) -> Sequence[int]:
        return [n for n in missing if n in self._forecasts]

    def seconds(self, task: int) -> float:
        return self._forecasts[task][2]

    @property
    def all_seconds(self) -> float:
        return sum(map(self.seconds, self._forecasts))

    def needs(self, task: int, threads: int) -> tuple[int, str]:
        return self._forecasts[task][1], f"n = {task} on a worker's automaton"

    def most_at_once(self, task: int, threads: int, budget: int) -> int:
        return 1 if self._forecasts[task][0] > _SHARED_WORK else threads

    def run(self, task: int, threads: int, report: Report, budget: int) -> lengths.Rows:
        expected = self._forecasts[task][0] + 1
        return metered(
            partial(routes.count, self.question._replace(n=task), self.route),
            f"n = {task} on the automaton engine",
            team_for(expected, threads),
            lambda work: report(min(work / expected, 0.99)),
            budget,
        )[0]


def budget_of(settings: Settings) -> int:
    """The bytes that one task may take."""
    if settings.executor is None:
        return memory.available(settings.threads)
    from sepder._runs import cluster

    return cluster.largest_room(settings.executor)


def best_fitting(
    question: Question, settings: Settings, barred: Route | None = None
) -> tuple[list[Contender], int]:
    """The contenders up to the first that fits, or else all; and the bytes that one may take."""
    tried, budget = [], budget_of(settings)
    for contender in routes.race(question, settings.threads, barred):
        tried.append(contender)
        if contender.survey.needed(budget) <= budget:
            break
    return tried, budget


def _is_done_at_any_cost(question: Question, settings: Settings) -> bool:
    """What fits in memory as a graph for each length, from left to right, takes minutes at most."""
    if not question.is_by_fixed_points or question.n > MAX_RANKS:
        return False
    sides, budget = list(routes.sides_for(question, question.symmetries)), budget_of(settings)
    survey = Contender(question, LEFT_TO_RIGHT, routes.CELLS, sides, settings.threads).survey
    return survey.settled().needed(budget) <= budget


def job_for(question: Question, settings: Settings, barred: Route | None = None) -> RouteJob:
    tried, budget = best_fitting(question, settings, barred)
    if tried[-1].survey.needed(budget) <= budget:
        job = RouteJob.of(tried[-1])
        if job.all_seconds <= settings.patience or _is_done_at_any_cost(question, settings):
            return job
        raise TooLargeError(f"n = {question.n} would take too long")
    where = "the automaton engine" if settings.executor is None else "a worker's automaton"
    least = min((one.survey for one in tried), key=lambda survey: survey.needed(budget))
    longest = least.longest_within(budget) if settings.patience == float("inf") else -1
    raise refusal(f"n = {question.n} on {where}", least.needed(budget), budget, longest)


def rows(question: Question, settings: Settings, report: Report) -> list[list[int]]:
    return lengths.rows(question, settings, report, partial(job_for, settings=settings))


def answer(question: Question, settings: Settings, report: Report) -> list[int]:
    return lengths.answers(question, rows(question, settings, report))
