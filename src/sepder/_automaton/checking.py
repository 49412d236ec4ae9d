"""Checks terms by counting them again, by another route than a run takes."""

from contextlib import suppress

from sepder._automaton import routes
from sepder._automaton.engine import job_for
from sepder._classes.question import Question
from sepder._errors import TooLargeError
from sepder._runs import lengths
from sepder._runs.reports import Check
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

# Another route is taken if it is this quick, or within this factor of the usual one.
_QUICK_SECONDS, _SLOWER = 3, 5


def check(question: Question, settings: Settings, report: Report) -> Check:
    job = usual = job_for(question, settings)
    own, how = usual.route, f"by the automaton of {usual.route.name(question)}"
    if settings.direction is None:
        how += " again, as no other route is near as cheap: this shares all with a run"
    others: list[routes.Allows] = [
        lambda direction, side: direction != own.direction,
        lambda direction, side: direction == own.direction and side != own.side,
    ]
    allowed = min(_SLOWER * usual.all_seconds, max(settings.patience, 2 * usual.all_seconds))
    for allows in others if settings.direction is None else ():
        with suppress(MemoryError, TooLargeError):
            # Patience, however great, spares the search for an n that would fit.
            other = job_for(
                question, settings._replace(patience=min(settings.patience, 1e9)), allows
            )
            if other.all_seconds < max(_QUICK_SECONDS, allowed):
                job = other
                how = (
                    f"by the automaton of {other.route.name(question)}, where a run takes "
                    f"that of {own.name(question)}: "
                    "they share some code, but no state"
                )
                break
    found = lengths.rows(question, settings, report, lambda _: job)
    return lengths.check_by(question, found, how)
