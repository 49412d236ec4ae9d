"""Checks terms by computing them again."""

from sepder._classes.question import Question
from sepder._rational.engine import rows
from sepder._runs.lengths import check_by
from sepder._runs.reports import Check
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings


def check(question: Question, settings: Settings, report: Report) -> Check:
    how = "by the proved recurrence: this shares all with a run, so see prove --certificate"
    return check_by(question, rows(question, settings, report), how)
