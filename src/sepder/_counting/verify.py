"""Checks anyone's terms, far faster than they can be computed."""

from array import array
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import SupportsIndex

from sepder._arguments import choice
from sepder._classes.question import Question
from sepder._classes.schroder import schroder_numbers
from sepder._counting.request import ENGINES, Engine
from sepder._files import sources
from sepder._modular import local, primes
from sepder._modular.recipe import Recipe
from sepder._runtime import limits
from sepder._runtime.progress import Progress, Report, reporting
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.threads import resolve_threads

# A wrong term inside [0, s_n] is off by a number with under n/17 prime factors above 2^44, and
# about 10^8 primes can be drawn. So it passes each with chance below n / 10^9.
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
    last: int, moduli: list[int], threads: int, report: Report
) -> Callable[[int, int], bool]:
    passes: dict[int, array[int]] = {}
    local.run_passes(Recipe(Question(last)), moduli, threads, passes.__setitem__, report)
    s = list(islice(schroder_numbers(), last + 1))
    return lambda n, value: 0 <= value <= s[n] and all(value % p == passes[p][n] for p in moduli)


def _exact_test(last: int, threads: int, report: Report) -> Callable[[int, int], bool]:
    from sepder._fmpz import separable

    b = separable.terms(last, threads, report)
    return lambda n, value: value == b[n]


@in_default_state
def verify(
    terms: sources.Terms,
    *,
    threads: SupportsIndex | None = None,
    engine: Engine = "auto",
    progress: Progress = False,
) -> Verification:
    """Checks every term of a file, or of a list, modulo freshly drawn primes.

    engine="fmpz" recomputes the terms by the paper's method instead.
    """
    name = "fmpz" if choice("engine", engine, ENGINES) == "fmpz" else "modular"
    thread_count = resolve_threads(threads)
    loaded = sources.load(terms)
    first = sources.start_as_derangements(loaded)
    last = limits.length(first + len(loaded.values) - 1, name)
    reach = min(last + 1, limits.MAX_N[name])
    moduli = [] if name == "fmpz" else primes.fresh_primes(_PRIMES)
    with reporting(progress) as report:
        if moduli:
            is_right = _modular_test(reach, moduli, thread_count, report)
        else:
            is_right = _exact_test(reach, thread_count, report)

    def first_wrong(shift: int) -> int | None:
        for n, value in enumerate(loaded.values, first + shift):
            if not (0 <= n <= reach and is_right(n, value)):
                return n
        return None

    wrong = first_wrong(0)
    shifts = (-1, 1) if wrong is not None and len(loaded.values) >= _SHORTEST_SHIFTED else ()
    shift = next((shift for shift in shifts if first_wrong(shift) is None), 0)
    return Verification(
        first=first, last=last, first_wrong=wrong, shift=shift, primes=tuple(moduli)
    )
