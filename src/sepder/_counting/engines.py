"""The table of engines: what each takes and offers, and which one a question gets."""

from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from sepder._arguments import brief, choice, integer
from sepder._classes.pattern_class import separable_avoiding
from sepder._classes.question import Question
from sepder._classes.regular import bounded_sides
from sepder._classes.statistics import FIXED_POINTS
from sepder._classes.surroundings import is_local
from sepder._errors import TooLargeError
from sepder._runtime.limits import MAX_AUTOMATON_N, MAX_N
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

if TYPE_CHECKING:
    from sepder._runs.reports import Check, Estimate

_Result = TypeVar("_Result")

# The modular engine is faster from here on: bench/crossover.py.
CROSSOVER = 80
_AV_321, _AV_123 = ((3, 2, 1),), ((1, 2, 3),)


class Engine(NamedTuple):
    """Its package has a module for each role that it has, which loads on first use."""

    name: str
    method: str
    max_n: int
    takes: Callable[[Question], bool]
    needs: str  # what it takes, in words
    least_bytes: Callable[[int], float] | None = None  # just under its tables
    is_polynomial: bool = True  # in its time
    has_tasks: bool = True  # and so checkpoints and clusters
    has_limits: bool = False  # besides n, which its `admit` checks
    least_n: int = 0  # for which `auto` takes it
    is_raced: bool = False  # against the automaton, where that might be quicker
    checks_last: bool = False  # since its check is slow, or is only a second run
    recheck: str | None = None  # how it checks, if that is by a second run

    def _module(self, role: str) -> Any:
        return import_module(f"sepder._{self.name}.{role}")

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

    def rows(self, question: Question, settings: Settings, report: Report) -> list[list[int]]:
        """For a question by statistics, if it takes those."""
        found: list[list[int]] = self._module("engine").rows(question, settings, report)
        return found

    def check(self, question: Question, settings: Settings, report: Report) -> "Check":
        if self.recheck:
            from sepder._runs.lengths import check_by

            return check_by(question, self.rows(question, settings, report), self.recheck)
        found: Check = self._module("checking").check(self._taken(question), settings, report)
        return found

    def estimate(self, question: Question, settings: Settings) -> "Estimate":
        found: Estimate = self._module("planning").estimate(self._taken(question), settings)
        return found

    def rough_seconds(self, question: Question) -> float:
        """On one thread, with no trial."""
        seconds: float = self._module("engine").rough_seconds(self._taken(question))
        return seconds

    def admit(self, question: Question) -> None:
        """Raises if the question is past a limit that can be seen without counting."""
        self.length(question.n)
        if self.has_limits:
            self._module("engine").admit(self._taken(question))

    def length(self, n: object) -> int:
        last = integer("n", n)
        if last > self.max_n:
            from sepder._runtime.memory import describe

            size = self.least_bytes and describe(self.least_bytes(min(last, 10**30)))
            raise TooLargeError(
                f"n = {brief(last)} is past the {self.name} engine's maximum of {self.max_n}"
                + (f", and would need over {size} of memory" if size else "")
            )
        return last


def _counts_as_separable(question: Question) -> bool:
    found = question.pattern_class
    return question.asks_at_most(FIXED_POINTS) and (found.is_separable or found.basis == _AV_321)


def _has_a_formula(question: Question) -> bool:
    basis = question.pattern_class.basis
    is_monotone = basis in (((1, 2),), ((2, 1),))
    return (is_monotone and not question.follows_patterns) or (
        question.asks_at_most(FIXED_POINTS) and basis in (_AV_123, ())
    )


FMPZ = Engine(
    "fmpz",
    "the paper's recurrences, on FLINT's integers",
    20_000,
    _counts_as_separable,
    "a class of separable permutations",
    lambda n: 0.15 * n**3,
    has_tasks=False,
    has_limits=True,
    checks_last=True,
)
MODULAR = Engine(
    "modular",
    "a pass for each prime, joined by the Chinese remainder theorem",
    MAX_N,
    _counts_as_separable,
    "a class of separable permutations",
    lambda n: 4 * n**2,
    has_limits=True,
    is_raced=True,
)
FORMULA = Engine(
    "formula",
    "a closed sum",
    20_000,
    _has_a_formula,
    "the class Av(123), Av(12) or Av(21), or all permutations",
    recheck="by the formula again: this shares all with a run, and the automaton engine nothing",
)
GRAMMAR = Engine(
    "grammar",
    "the sums and skew sums of a separable class, on polynomials",
    10_000,
    is_local,
    "a class of separable permutations, and its involutions or a statistic that sums act on",
    has_limits=True,
    is_raced=True,
    checks_last=True,
    recheck="by the grammar again: this shares all with a run, and the automaton engine nothing",
)
RATIONAL = Engine(
    "rational",
    "a recurrence, proved by a finite automaton",
    MAX_N,
    lambda question: bool(bounded_sides(question)),
    "the sizes of a class with boundedly many slots",
    has_tasks=False,
    least_n=50,  # a shorter count is as quick with no proof
    checks_last=True,
    recheck="by the proved recurrence: this shares all with a run, so see prove --certificate",
)
AUTOMATON = Engine(
    "automaton",
    "a sweep of the class's minimal automaton",
    MAX_AUTOMATON_N,
    lambda question: True,
    "any class",
    is_polynomial=False,
)
# `auto` takes the first that can do the work, unless fmpz is faster.
ENGINES = {engine.name: engine for engine in (RATIONAL, MODULAR, FORMULA, GRAMMAR, AUTOMATON, FMPZ)}
# Each of these names the automaton, held to that direction.
DIRECTION_NAMES = ("slots", "left-to-right", "diagonal")
ENGINE_NAMES = ("auto", *sorted(ENGINES), *DIRECTION_NAMES)


def _fmpz_is_faster(question: Question) -> bool:
    if question.is_a393394:
        return question.n < CROSSOVER
    # A huge weight gives b bits. Joining the passes takes about 5e-11 b^2 seconds, and the direct
    # sums 1e-13 n^3 b^1.5.
    bits = question.n * max(abs(question.weight), question.divisor).bit_length()
    return bits > 2000 and question.n**6 < 250_000 * bits


def candidates(name: object, question: Question, needs_tasks: bool = False) -> list[Engine]:
    """The engines to try, in turn."""
    if choice("engine", name, ENGINE_NAMES) == "auto":
        worthy = (e for e in ENGINES.values() if question.n >= e.least_n)
        able = [e for e in worthy if e.takes(question) and e.has_tasks >= needs_tasks]
        return [FMPZ, *able[:-1]] if FMPZ in able and _fmpz_is_faster(question) else able
    engine = ENGINES.get(str(name), AUTOMATON)
    if not engine.takes(question):
        if engine in (FMPZ, MODULAR, FORMULA) and not question.asks_at_most(FIXED_POINTS):
            raise ValueError(
                f"the {name} engine counts by fixed points alone, and takes no such only or "
                "by, nor a shaded pattern"
            )
        raise ValueError(
            f"the {name} engine needs {engine.needs}, not {question.pattern_class.name}"
        )
    if needs_tasks and not engine.has_tasks:
        best = choose("auto", question, needs_tasks).name
        raise ValueError(f"checkpoints and clusters need the {best} engine, not {name}")
    return [engine]


def first_able(
    engines: list[Engine], question: Question, work: Callable[[Engine], _Result]
) -> _Result:
    """If all refuse, the first says why, unless it only lacked a quick proof."""
    refusals: list[Exception] = []
    for engine in engines:
        try:
            engine.admit(question)
            return work(engine)
        except (TooLargeError, MemoryError) as refusal:
            refusals.append(refusal.with_traceback(None))  # which would hold its tables
    raise refusals[
        bool(engines[1:]) and engines[0] is RATIONAL and type(refusals[0]) is not MemoryError
    ]


def choose(name: object, question: Question, needs_tasks: bool = False) -> Engine:
    """The one that will most likely do the work."""
    engines = candidates(name, question, needs_tasks)
    with suppress(TooLargeError):
        return first_able(engines, question, lambda engine: engine)
    return engines[0]
