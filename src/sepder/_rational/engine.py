"""Counts by a proved recurrence."""

from itertools import islice
from math import log2

from sepder._classes.question import Question
from sepder._rational.series import QUICK_STATES, Series, growth_rate, proved
from sepder._runs import lengths
from sepder._runtime import memory
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings


def size_of(question: Question, series: Series) -> int:
    """The bytes of the terms that are asked."""
    each = 100 + question.n * log2(max(growth_rate(series)[0], 1)) / 7
    return int(each * ((question.n - question.first) / 2 + len(series.denominator)))


def rows(question: Question, settings: Settings, report: Report) -> list[list[int]]:
    series, found = proved(question, QUICK_STATES), []
    memory.require(size_of(question, series), f"n = {question.n} on the rational engine")
    for n, term in enumerate(islice(series.terms(), question.n + 1)):
        found += [[term]] * (n >= question.first)
        report(n / (question.n + 1))
    return found


def answer(question: Question, settings: Settings, report: Report) -> list[int]:
    return lengths.answers(question, rows(question, settings, report))
