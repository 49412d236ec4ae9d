"""Sizes a run from one short length."""

import time

from sepder._classes.question import Question
from sepder._formula import engine
from sepder._runs import lengths
from sepder._runs.reports import Estimate
from sepder._runtime import memory
from sepder._runtime.settings import Settings

_CALIBRATION_N = 1200


def estimate(question: Question, settings: Settings) -> Estimate:
    job, started = engine.FormulaJob(question), time.perf_counter()
    engine.row(_CALIBRATION_N)
    job.pace = (time.perf_counter() - started) / engine.seconds(_CALIBRATION_N)
    found = lengths.estimate(question, 1, job, memory.available())
    return found._replace(memory=found.memory + 2 * question.n**2)  # with all the rows
