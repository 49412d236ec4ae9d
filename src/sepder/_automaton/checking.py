"""Checks terms by counting them again, by another route than a run takes."""

from contextlib import suppress

from sepder._automaton import routes
from sepder._automaton.engine import job_for
from sepder._classes.question import Question
from sepder._errors import TooLargeError
from sepder._runs import lengths
from sepder._runs.reports import Check, by_comparison
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

# Another route is taken if it is this quick, or within this factor of the usual one.
_QUICK_SECONDS, _SLOWER = 10, 5


def check(question: Question, settings: Settings, report: Report) -> Check:
    job = usual = job_for(question, settings)
    how = "by the automaton again, as no other route is near as cheap: this shares all with a run"
    if (
        len(routes.sides_for(question, question.symmetries)) * len(routes.directions_for(question))
        == 1
    ):
        how = "by the automaton again, as the class has one side: this shares all with a run"
    else:
        with suppress(MemoryError, TooLargeError):
            other = job_for(question, settings, barred=usual.route)
            allowed = min(
                _SLOWER * usual.all_seconds, max(settings.patience, 2 * usual.all_seconds)
            )
            if other.all_seconds < max(_QUICK_SECONDS, allowed):
                job = other
                how = (
                    f"by the automaton of {other.route}, where a run takes that of {usual.route}: "
                    "they share some code, but no state"
                )
    found = lengths.rows(question, settings, report, lambda _: job)
    if question.by:
        return Check(lambda *_: False, how, row=lambda n: found[n - question.first])
    return by_comparison(question, lengths.answers(question, found), how)
