"""The table of engines: what each takes and offers, and which one a question gets."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from sepder._arguments import brief, choice, integer
from sepder._classes.pattern_class import PatternClass, separable_avoiding
from sepder._classes.question import Question
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

if TYPE_CHECKING:
    from sepder._runs.reports import Check, Estimate

EngineName = Literal["auto", "automaton", "fmpz", "formula", "modular"]

# The modular engine is faster from here on: bench/crossover.py.
CROSSOVER = 80
_AV_321, _AV_123 = ((3, 2, 1),), ((1, 2, 3),)


class Engine(NamedTuple):
    """Its package has a module for each job, which loads on first use."""

    name: str
    method: str
    max_n: int
    takes: Callable[[PatternClass], bool]
    needs: str  # what it takes, in words
    least_bytes: Callable[[int], float] | None = None  # just under its tables
    is_polynomial: bool = True  # in its time
    has_tasks: bool = True  # and so checkpoints, clusters and plans

    def _module(self, job: str) -> Any:
        return import_module(f"sepder._{self.name}.{job}")

    def _taken(self, question: Question) -> Question:
        """Av(321) has the counts by fixed points of Av(132): Robertson, Saracino and Zeilberger."""
        if self.takes is _counts_as_separable and question.pattern_class.basis == _AV_321:
            return question._replace(pattern_class=separable_avoiding([(1, 3, 2)]))
        return question

    def method_for(self, question: Question) -> str:
        stands_in = self._taken(question) is not question
        return self.method + ", on Av(132), which has the same counts" * stands_in

    def answer(self, question: Question, settings: Settings, report: Report) -> list[int]:
        values: list[int] = self._module("engine").answer(self._taken(question), settings, report)
        return values

    def check(self, question: Question, threads: int, report: Report) -> "Check":
        found: Check = self._module("checking").check(self._taken(question), threads, report)
        return found

    def estimate(self, question: Question, threads: int) -> "Estimate":
        found: Estimate = self._module("planning").estimate(self._taken(question), threads)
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


def _counts_as_separable(pattern_class: PatternClass) -> bool:
    return pattern_class.is_separable or pattern_class.basis == _AV_321


FMPZ = Engine(
    "fmpz",
    "the paper's recurrences, on FLINT's integers",
    20_000,
    _counts_as_separable,
    "a class of separable permutations",
    lambda n: 0.15 * n**3,
    has_tasks=False,
)
MODULAR = Engine(
    "modular",
    "a pass for each prime, joined by the Chinese remainder theorem",
    MAX_N,
    _counts_as_separable,
    "a class of separable permutations",
    lambda n: 4 * n**2,
)
FORMULA = Engine(
    "formula",
    "a double sum of ballot numbers",
    20_000,
    lambda pattern_class: pattern_class.basis == _AV_123,
    "the class Av(123)",
)
AUTOMATON = Engine(
    "automaton",
    "a sweep of the class's minimal automaton, for each length",
    128,
    lambda pattern_class: True,
    "any class",
    is_polynomial=False,
)
# `auto` takes the first that can do the work, unless fmpz is faster.
ENGINES = {engine.name: engine for engine in (MODULAR, FORMULA, AUTOMATON, FMPZ)}
ENGINE_NAMES = ("auto", *sorted(ENGINES))


def _fmpz_is_faster(question: Question) -> bool:
    if question.is_plain:
        return question.n < CROSSOVER
    # A huge weight gives b bits. Joining the passes takes about 5e-11 b^2 seconds, and the direct
    # sums 1e-13 n^3 b^1.5.
    bits = question.n * max(abs(question.weight), question.divisor).bit_length()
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
