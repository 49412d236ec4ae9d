"""Checks terms by counting them again, from another side than a run takes."""

from sepder._automaton.engine import on_best_side, survey_for
from sepder._classes.patterns import spelled
from sepder._classes.question import Question
from sepder._runs import lengths
from sepder._runs.reports import Check, by_comparison
from sepder._runtime import memory
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings


def check(question: Question, threads: int, report: Report) -> Check:
    survey, budget = survey_for(question, threads), memory.available(threads)
    survey.require(budget)
    usual, *others = survey.sides
    how = "by the automaton again, as the class has one side: this shares all with a run"
    if others:
        other = survey_for(question, threads, others)
        try:
            other.require(budget)
        except MemoryError:
            how = "by the automaton again, as no other side fits: this shares all with a run"
        else:
            survey = other
            how = (
                f"by the automaton of Av({spelled(other.sides[0])}), where a run takes that of "
                f"Av({spelled(usual)}): they share their code, but not their states"
            )
    job = on_best_side(question, survey)
    answers = lengths.answer(question, Settings(threads), report, lambda _: job)
    return by_comparison(question, answers, how)
