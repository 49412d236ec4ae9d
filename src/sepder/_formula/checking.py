"""Checks terms by computing them again."""

from sepder._classes.question import Question
from sepder._formula.engine import answer
from sepder._runs.reports import Check, by_comparison
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings


def check(question: Question, settings: Settings, report: Report) -> Check:
    how = "by the formula again: this shares all with a run, and the automaton engine nothing"
    return by_comparison(question, answer(question, settings, report), how)
