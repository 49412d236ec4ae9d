"""Sizes a run from its count of products. It is one pass, and has no checkpoint."""

from sepder._classes.question import Question
from sepder._fmpz import classes, separable
from sepder._fmpz.cost import SECONDS
from sepder._runs.lengths import INTERPRETER_BYTES
from sepder._runs.reports import Estimate, bfile_bytes
from sepder._runtime import memory
from sepder._runtime.settings import Settings


def estimate(question: Question, settings: Settings) -> Estimate:
    size, cost, bits = (
        separable.needs(question.n) if question.is_a393394 else classes.needs(question)
    )
    available = memory.available(settings.threads)
    return Estimate(
        simd="portable",
        passes=1,
        passes_in_flight=int(size <= available),
        pass_memory=size,
        memory=size + INTERPRETER_BYTES,
        available_memory=available,
        checkpoint_size=0,
        bfile_size=bfile_bytes(question, 0.302 * bits),
        pass_seconds=SECONDS * cost,
        seconds=SECONDS * cost / settings.threads,
    )
