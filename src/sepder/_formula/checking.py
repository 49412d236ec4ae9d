"""Checks terms by computing them again."""

from sepder._classes.question import Question
from sepder._formula.engine import rows
from sepder._runs.lengths import check_by
from sepder._runs.reports import Check
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings


def check(question: Question, settings: Settings, report: Report) -> Check:
    how = "by the formula again: this shares all with a run, and the automaton engine nothing"
    return check_by(question, rows(question, settings, report), how)
