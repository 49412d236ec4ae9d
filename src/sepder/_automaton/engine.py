"""Counts each length on the class's cheapest side."""

from collections.abc import Sequence
from functools import partial

from sepder._automaton.running import metered, row_of, team_for
from sepder._automaton.survey import Survey, sides_of
from sepder._classes.pattern_class import PatternClass
from sepder._classes.patterns import Basis
from sepder._classes.question import Question
from sepder._runs import lengths
from sepder._runtime import memory
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

_SHARED_WORK = 10**8  # a length with more takes all of a worker's threads


def survey_for(question: Question, threads: int, sides: Sequence[Basis] = ()) -> Survey:
    """Of these sides, or of all."""
    orders = lengths.orders_needed(question)
    sides = sides or sides_of(question.pattern_class.basis, orders)
    return Survey(sides, question.n, partial(row_of, orders=orders), threads)


class SideJob(lengths.LengthJob):
    """The question's class is the side to sweep. A worker has to make its own survey."""

    def __init__(self, question: Question, survey: Survey | None = None) -> None:
        super().__init__(question)
        self._side, self._orders = question.pattern_class.basis, lengths.orders_needed(question)
        self._survey = survey

    def _forecast(self, n: int) -> Survey:
        if self._survey is None:
            self._survey = Survey([self._side], n, partial(row_of, orders=self._orders), 1)
            if self._survey.work(n) > 100 * _SHARED_WORK:
                self._survey.refine()
        return self._survey

    def seconds(self, task: int) -> float:
        return self._forecast(task).seconds(task)

    def needs(self, task: int, threads: int) -> tuple[int, str]:
        return self._forecast(task).bytes(task), f"n = {task} on a worker's automaton"

    def most_at_once(self, task: int, threads: int, budget: int) -> int:
        return 1 if self._forecast(task).work(task) > _SHARED_WORK else threads

    def run(self, task: int, threads: int, report: Report, budget: int) -> list[int]:
        expected = self._forecast(task).work(task) + 1
        return metered(
            partial(row_of, basis=self._side, n=task, orders=self._orders),
            f"n = {task} on the automaton engine",
            team_for(expected, threads),
            lambda work: report(min(work / expected, 0.99)),
            budget,
        )[0]


def on_best_side(question: Question, survey: Survey) -> SideJob:
    return SideJob(question._replace(pattern_class=PatternClass(survey.sides[0])), survey)


def answer(question: Question, settings: Settings, report: Report) -> list[int]:
    def job_for(missing: Question) -> SideJob:
        survey = survey_for(missing, settings.threads)
        if settings.executor is None:
            survey.require(memory.available(settings.threads))
        elif survey.work(missing.n) > 100 * _SHARED_WORK:
            survey.refine()
        return on_best_side(missing, survey)

    return lengths.answer(question, settings, report, job_for)
