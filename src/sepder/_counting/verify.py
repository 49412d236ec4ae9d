"""Checks anyone's terms, far faster than they can be computed."""

from dataclasses import dataclass
from typing import SupportsIndex

from sepder._counting.engines import EngineName, choose
from sepder._counting.request import Avoid, ask
from sepder._files import sources
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import Progress, reporting
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.threads import resolve_threads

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


@in_default_state
def verify(
    terms: sources.Terms,
    *,
    avoid: Avoid = None,
    weight: SupportsIndex | None = None,
    fixed: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
) -> Verification:
    """Checks every term of a file, or of a list, modulo freshly drawn primes.

    engine="fmpz" recomputes the terms by the paper's method instead. `avoid`, `weight` and
    `fixed` say what the terms count, as in `terms`.
    """
    thread_count = resolve_threads(threads)
    loaded = sources.load(terms)
    question = ask(MAX_N, avoid=avoid, weight=weight, fixed=fixed)
    chosen = choose(engine, question)
    known_start = sources.start_as_derangements(loaded) if question.is_plain else loaded.start
    starts = [0, 1] if known_start is None else [known_start]
    reach = chosen.length(starts[0] + len(loaded.values) - 1) + len(starts)
    question = question._replace(n=min(reach, chosen.max_n))
    with reporting(progress) as report:
        check = chosen.check(question, thread_count, report)

    def right_from(start: int) -> int:
        """How many terms are right before the first wrong one, if they begin at this n."""
        for n, value in enumerate(loaded.values, start):
            if not (0 <= n <= question.n and check.is_right(n, question.orders.start, value)):
                return n - start
        return len(loaded.values)

    first = max(starts, key=right_from)
    last = first + len(loaded.values) - 1
    wrong = None if (end := first + right_from(first)) > last else end
    shifts = (-1, 1) if wrong is not None and len(loaded.values) >= _SHORTEST_SHIFTED else ()
    shift = next((shift for shift in shifts if right_from(first + shift) == len(loaded.values)), 0)
    return Verification(first=first, last=last, first_wrong=wrong, shift=shift, primes=check.primes)
