"""Sizes a run by making its proof, which is most of it."""

import time
from math import log2

from sepder._classes.question import Question
from sepder._rational.engine import size_of
from sepder._rational.series import QUICK_STATES, growth_rate, proved
from sepder._runs.lengths import INTERPRETER_BYTES
from sepder._runs.reports import Estimate, bfile_bytes
from sepder._runtime import memory
from sepder._runtime.settings import Settings

_BIT_SECONDS = 4e-11  # for a product with a small factor, and its sum


def estimate(question: Question, settings: Settings) -> Estimate:
    started = time.perf_counter()
    series, available = proved(question, QUICK_STATES), memory.available()
    size, bits = size_of(question, series), question.n * log2(max(growth_rate(series)[0], 1))
    seconds = time.perf_counter() - started
    seconds += question.n * len(series.denominator) * (1e-7 + _BIT_SECONDS * bits / 2)
    sizes = (
        size,
        size + INTERPRETER_BYTES,
        available,
        0,
        bfile_bytes(question, int(bits / log2(10))),
    )
    return Estimate("portable", 1, int(size <= available), *sizes, seconds, seconds)
