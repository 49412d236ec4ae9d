"""Sizes a run from the survey."""

from sepder._automaton.engine import survey_for
from sepder._classes.patterns import spelled
from sepder._classes.question import Question
from sepder._runs import lengths
from sepder._runs.reports import Estimate
from sepder._runtime import memory


def estimate(question: Question, threads: int) -> Estimate:
    survey = survey_for(question, threads)
    survey.refine()
    found = lengths.estimate(
        question, threads, survey.seconds, survey.bytes(question.n), memory.available(threads)
    )
    return found._replace(side=f"Av({spelled(survey.sides[0])})")
