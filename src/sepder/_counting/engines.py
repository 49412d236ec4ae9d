"""The table of engines: what each takes and offers, and which one a question gets."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from sepder._arguments import brief, choice, integer
from sepder._classes.pattern_class import PatternClass
from sepder._classes.question import Question
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

if TYPE_CHECKING:
    from sepder._runs.reports import Check, Estimate

EngineName = Literal["auto", "fmpz", "modular"]

# The modular engine is faster from here on: bench/crossover.py.
CROSSOVER = 80


class Engine(NamedTuple):
    """Its package has a module for each job, which loads on first use."""

    name: str
    method: str
    max_n: int
    takes: Callable[[PatternClass], bool]
    needs: str  # what it takes, in words
    least_bytes: Callable[[int], float] | None = None  # just under its tables
    has_tasks: bool = True  # and so checkpoints, clusters and plans

    def _module(self, job: str) -> Any:
        return import_module(f"sepder._{self.name}.{job}")

    def answer(self, question: Question, settings: Settings, report: Report) -> list[int]:
        values: list[int] = self._module("engine").answer(question, settings, report)
        return values

    def check(self, question: Question, threads: int, report: Report) -> "Check":
        found: Check = self._module("checking").check(question, threads, report)
        return found

    def estimate(self, question: Question, threads: int) -> "Estimate":
        found: Estimate = self._module("planning").estimate(question, threads)
        return found

    def length(self, n: object) -> int:
        last = integer("n", n)
        if last > self.max_n:
            from sepder._runtime.memory import describe

            size = self.least_bytes and describe(self.least_bytes(min(last, 10**30)))
            raise ValueError(
                f"n = {brief(last)} is past the {self.name} engine's maximum of {self.max_n}"
                + (f", and would need over {size} of memory" if size else "")
            )
        return last


def _is_separable(pattern_class: PatternClass) -> bool:
    return pattern_class.is_separable


FMPZ = Engine(
    "fmpz",
    "the paper's recurrences, on FLINT's integers",
    20_000,
    _is_separable,
    "a class of separable permutations",
    lambda n: 0.15 * n**3,
    has_tasks=False,
)
MODULAR = Engine(
    "modular",
    "a pass for each prime, joined by the Chinese remainder theorem",
    MAX_N,
    _is_separable,
    "a class of separable permutations",
    lambda n: 4 * n**2,
)
# `auto` takes the first that can do the work, unless fmpz is faster.
ENGINES = {engine.name: engine for engine in (MODULAR, FMPZ)}
ENGINE_NAMES = ("auto", *sorted(ENGINES))


def _fmpz_is_faster(question: Question) -> bool:
    if question.is_plain:
        return question.n < CROSSOVER
    # A huge weight gives b bits. Joining the passes takes about 5e-11 b^2 seconds, and the direct
    # sums 1e-13 n^3 b^1.5.
    weight = abs(question.weight) % (question.modulus or abs(question.weight) + 1)
    bits = question.n * max(weight, question.divisor).bit_length()
    return bits > 2000 and question.n**6 < 250_000 * bits


def choose(name: object, question: Question, needs_tasks: bool = False) -> Engine:
    pattern_class = question.pattern_class
    if choice("engine", name, ENGINE_NAMES) == "auto":
        if not needs_tasks and FMPZ.takes(pattern_class) and _fmpz_is_faster(question):
            return FMPZ
        return next(engine for engine in ENGINES.values() if engine.takes(pattern_class))
    engine = ENGINES[str(name)]
    if not engine.takes(pattern_class):
        raise ValueError(f"the {name} engine needs {engine.needs}, not {pattern_class.name}")
    if needs_tasks and not engine.has_tasks:
        best = choose("auto", question, needs_tasks).name
        raise ValueError(f"checkpoints, clusters and plans need the {best} engine, not {name}")
    return engine
