"""Checks terms by computing them again, whole."""

from sepder._classes.question import Question
from sepder._fmpz.engine import answer
from sepder._runs.reports import Check, by_comparison
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings


def check(question: Question, settings: Settings, report: Report) -> Check:
    return by_comparison(question, answer(question, settings, report), "on fmpz")
