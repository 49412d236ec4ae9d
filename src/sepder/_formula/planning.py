"""Sizes a run from one short length."""

import time

from sepder._classes.question import Question
from sepder._formula import engine
from sepder._runs import lengths
from sepder._runs.reports import Estimate
from sepder._runtime import memory

_CALIBRATION_N = 1200


def estimate(question: Question, threads: int) -> Estimate:
    started = time.perf_counter()
    engine.row(_CALIBRATION_N)
    pace = (time.perf_counter() - started) / engine.seconds(_CALIBRATION_N)
    pace *= 1 if lengths.orders_needed(question) else 1 / (question.n + 1)
    size = 2 * question.n**2 if lengths.orders_needed(question) < 4 else 5 * question.n**2
    return lengths.estimate(
        question, 1, lambda n: pace * engine.seconds(n), size, memory.available()
    )
