"""b_n/s_n at any n: from exact terms where they are cheap, and from a contour integral beyond."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import log, ulp
from typing import Literal, SupportsIndex

from sepder._arguments import choice, integer
from sepder._classes.schroder import schroder_numbers
from sepder._counting.request import ENGINES, Engine
from sepder._files.sources import Terms
from sepder._runtime.progress import Progress, Report, fractions, part, reporting
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.threads import resolve_threads
from sepder.analysis._inputs import derangement_terms, require_extra

Method = Literal["auto", "exact", "contour"]
METHODS = ("auto", "exact", "contour")
MAX_N = 10**100
LAST_EXACT = 1000
FIRST_CONTOUR = 200


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Ratio:
    """b_n/s_n lies within `error` of `value`: for certain if exact, or else by estimate."""

    n: int
    value: float
    error: float
    method: Literal["exact", "contour"]
    local_exponent: float | None  # -d log(b_n/s_n) / d log n, from the contour only


def _from_contour(n: int, report: Report) -> Ratio:
    from sepder.analysis._far import contour

    value, error, exponent = contour.estimate(n, report)
    return Ratio(n=n, value=value, error=error, method="contour", local_exponent=exponent)


def _from_terms(wanted: set[int], b: list[int]) -> dict[int, Ratio]:
    found = {}
    for n, (b_n, s_n) in enumerate(zip(b, schroder_numbers(), strict=False)):
        if n in wanted:
            value = b_n / s_n
            top, bottom = value.as_integer_ratio()
            error = 0.0 if top * s_n == bottom * b_n else ulp(value)
            found[n] = Ratio(n=n, value=value, error=error, method="exact", local_exponent=None)
    return found


@in_default_state
def ratios(
    ns: Iterable[SupportsIndex],
    *,
    method: Method = "auto",
    terms: Terms | None = None,
    threads: SupportsIndex | None = None,
    engine: Engine = "auto",
    progress: Progress = False,
) -> list[Ratio]:
    """`ratio` for each n, in the order given. The exact terms are computed only once."""
    choice("method", method, METHODS)
    choice("engine", engine, ENGINES)
    least = FIRST_CONTOUR if method == "contour" else 0
    lengths = [integer("n", n, least, MAX_N) for n in ns]
    thread_count = resolve_threads(threads)
    given = [] if terms is None else derangement_terms(None, terms, thread_count, engine, False)
    last_exact = {"auto": max(LAST_EXACT, len(given) - 1), "exact": MAX_N, "contour": -1}[method]
    exact = {n for n in lengths if n <= last_exact}
    far = sorted(set(lengths) - exact)
    if far:
        require_extra("the ratio at a large n", "numpy", "scipy", "threadpoolctl")
    last = max(exact, default=-1)
    must_compute = last >= len(given)
    # Both costs are about in seconds.
    spent = fractions([must_compute * (last / 1000) ** 3, *(log(n) ** 1.5 / 25 for n in far)])
    with reporting(progress) as report:
        if must_compute:
            given = derangement_terms(last, None, thread_count, engine, part(report, *spent[:2]))
        found = _from_terms(exact, given)
        for n, start, end in zip(far, spent[1:], spent[2:], strict=False):
            found[n] = _from_contour(n, part(report, start, end))
    return [found[n] for n in lengths]


def ratio(
    n: SupportsIndex,
    *,
    method: Method = "auto",
    terms: Terms | None = None,
    threads: SupportsIndex | None = None,
    engine: Engine = "auto",
    progress: Progress = False,
) -> Ratio:
    """b_n/s_n with its error, for 0 <= n <= 10^100.

    By default it is exact up to n = 1000, or as far as the given terms go.
    """
    (found,) = ratios(
        [n], method=method, terms=terms, threads=threads, engine=engine, progress=progress
    )
    return found
