"""Checks anyone's terms, far faster than they can be computed."""

from array import array
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import SupportsIndex

from sepder._arguments import choice
from sepder._classes.question import Question
from sepder._classes.schroder import schroder_numbers
from sepder._counting.request import ENGINES, Avoid, Engine, answer, ask
from sepder._files import sources
from sepder._modular import bounds, local, primes
from sepder._modular.recipe import Recipe
from sepder._runtime import limits
from sepder._runtime.progress import Progress, Report, reporting
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.settings import Settings
from sepder._runtime.threads import resolve_threads

# A wrong term inside [0, s_n] is off by a number with under n/17 prime factors above 2^44, and
# about 10^8 primes can be drawn. So it passes each with chance below n / 10^9.
# A weight adds to the factors as it adds to the digits.
_PRIMES = 2
_SHORTEST_SHIFTED = 3  # fewer terms could fit a shift by accident


@exported_by("sepder")
@dataclass(frozen=True, kw_only=True)
class Verification:
    """What `verify` found. It is true when every term is right."""

    first: int
    last: int
    first_wrong: int | None
    shift: int  # if not 0, every term is right at n + shift, and only the indices are wrong
    primes: tuple[int, ...]  # empty for the fmpz engine, which compares whole numbers

    @property
    def ok(self) -> bool:
        return self.first_wrong is None

    def __bool__(self) -> bool:
        return self.ok


def _modular_test(
    question: Question, moduli: list[int], threads: int, report: Report
) -> Callable[[int, int], bool]:
    passes: dict[int, array[int]] = {}
    local.run_passes(Recipe(question), moduli, threads, passes.__setitem__, report)
    s = list(islice(schroder_numbers(), question.n + 1))

    def is_right(n: int, value: int) -> bool:
        in_range = value in bounds.limit(question, n, question.orders.start, s[n])
        return in_range and all(value % p == passes[p][n] for p in moduli)

    return is_right


def _exact_test(question: Question, threads: int, report: Report) -> Callable[[int, int], bool]:
    exact = answer(question, Settings("fmpz", threads), report)
    return lambda n, value: value == exact[n]


@in_default_state
def verify(
    terms: sources.Terms,
    *,
    avoid: Avoid = None,
    weight: SupportsIndex | None = None,
    fixed: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    engine: Engine = "auto",
    progress: Progress = False,
) -> Verification:
    """Checks every term of a file, or of a list, modulo freshly drawn primes.

    engine="fmpz" recomputes the terms by the paper's method instead. `avoid`, `weight` and
    `fixed` say what the terms count, as in `terms`.
    """
    name = "fmpz" if choice("engine", engine, ENGINES) == "fmpz" else "modular"
    thread_count = resolve_threads(threads)
    loaded = sources.load(terms)
    question = ask(limits.MAX_N[name], avoid=avoid, weight=weight, fixed=fixed)
    known_start = sources.start_as_derangements(loaded) if question.is_plain else loaded.start
    starts = [0, 1] if known_start is None else [known_start]
    reach = limits.length(starts[0] + len(loaded.values) - 1, name) + len(starts)
    question = question._replace(n=min(reach, question.n))
    moduli = [] if name == "fmpz" else primes.fresh_primes(_PRIMES)
    with reporting(progress) as report:
        if moduli:
            is_right = _modular_test(question, moduli, thread_count, report)
        else:
            is_right = _exact_test(question, thread_count, report)

    def right_from(start: int) -> int:
        """How many terms are right before the first wrong one, if they begin at this n."""
        for n, value in enumerate(loaded.values, start):
            if not (0 <= n <= question.n and is_right(n, value)):
                return n - start
        return len(loaded.values)

    first = max(starts, key=right_from)
    last = first + len(loaded.values) - 1
    wrong = None if (end := first + right_from(first)) > last else end
    shifts = (-1, 1) if wrong is not None and len(loaded.values) >= _SHORTEST_SHIFTED else ()
    shift = next((shift for shift in shifts if right_from(first + shift) == len(loaded.values)), 0)
    return Verification(
        first=first, last=last, first_wrong=wrong, shift=shift, primes=tuple(moduli)
    )
