"""Sizes a run from its equations."""

from sepder._classes.question import Question
from sepder._grammar.engine import GrammarJob
from sepder._runs import lengths
from sepder._runs.reports import Estimate
from sepder._runtime import memory
from sepder._runtime.settings import Settings


def estimate(question: Question, settings: Settings) -> Estimate:
    return lengths.estimate(question, 1, GrammarJob(question), memory.available())
