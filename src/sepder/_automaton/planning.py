"""Sizes a run from the survey."""

from sepder._automaton.engine import survey_for
from sepder._automaton.running import uses_avx2
from sepder._classes.patterns import spelled
from sepder._classes.question import Question
from sepder._runs import lengths
from sepder._runs.reports import Estimate
from sepder._runtime import memory

_MOST_LANE_RANKS = 64  # as in kernel/paths/dispatch.c


def estimate(question: Question, threads: int) -> Estimate:
    survey = survey_for(question, threads)
    survey.refine()
    found = lengths.estimate(
        question, threads, survey.seconds, survey.bytes(question.n), memory.available(threads)
    )
    simd = "avx2" if uses_avx2() and question.n <= _MOST_LANE_RANKS else "portable"
    return found._replace(simd=simd, side=f"Av({spelled(survey.sides[0])})")
