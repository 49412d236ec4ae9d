"""The pictures: gathers their data, and leaves the drawing to figures.py."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from math import ceil, log10
from typing import TYPE_CHECKING, Literal, SupportsIndex

from sepder._arguments import brief, integer
from sepder._classes.schroder import schroder_numbers
from sepder._counting import diagonals
from sepder._counting import terms as counting
from sepder._counting.engines import EngineName
from sepder._counting.request import Avoid, class_from
from sepder._files.sources import Terms
from sepder._runtime.progress import Progress, part, reporting
from sepder._runtime.public import in_default_state
from sepder.analysis._exact.asymptotics import asymptotics
from sepder.analysis._far import ratio
from sepder.analysis._inputs import derangement_terms, require_extra
from sepder.analysis._laws.moments import moments
from sepder.analysis._laws.spectrum import spectrum
from sepder.permutations import as_permutation

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FAR_POINTS = 14
_MOMENT_LENGTHS = [10**e for e in (3, 4, 5, 6, 8, 10, 14, 20, 30, 50, 100)]


def _require_matplotlib() -> None:
    """Our figures need no backend, but Matplotlib will not load if MPLBACKEND names one that it
    lacks, as it does in a shell that a notebook starts."""
    require_extra("plotting", "matplotlib", "numpy", "scipy")
    if "matplotlib" in sys.modules or not os.environ.get("MPLBACKEND"):
        return
    backend = os.environ.pop("MPLBACKEND")
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend


@in_default_state
def plot_ratio(
    n: SupportsIndex | None = None,
    *,
    terms: Terms | None = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
) -> Figure:
    """The paper's two panels of b_n/s_n: to n, to the end of the given terms, or else to 2000."""
    _require_matplotlib()
    from sepder.analysis._plots import figures

    last = 2000 if n is None and terms is None else n
    found = asymptotics(last, terms=terms, threads=threads, engine=engine, progress=progress)
    integer("n", found.n, minimum=10)
    return figures.ratio(found.ratios)


def _far_lengths(first: int, last: int) -> list[int]:
    """Their logarithms grow geometrically, since the curve bends most at the start."""
    low, high = log10(first), log10(last)
    steps = min(ceil(2 * (high - low)), _FAR_POINTS) or 1
    inner = (round(10 ** (low * (high / low) ** (i / steps))) for i in range(1, steps))
    return sorted({first, *inner, last})


@in_default_state
def plot_decay(
    n: SupportsIndex = 10**30,
    *,
    terms: Terms | None = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
) -> Figure:
    """Exact and far ratios up to n beside the laws, and the local exponent."""
    _require_matplotlib()
    from sepder.analysis._plots import figures

    last = integer("n", n, ratio.LAST_EXACT, ratio.MAX_N)
    with reporting(progress) as report:
        wanted = ratio.LAST_EXACT if terms is None else None
        b = derangement_terms(wanted, terms, threads, engine, part(report, 0, 0.05))
        integer("the last n of the terms", len(b) - 1, minimum=ratio.FIRST_CONTOUR)
        exact = asymptotics(terms=b[: last + 1]).ratios
        far = ratio.ratios(
            _far_lengths(ratio.LAST_EXACT, last),
            method="contour",
            progress=part(report, 0.05, 1),
        )
    return figures.decay(exact, far)


@in_default_state
def plot_diagonals(
    n: SupportsIndex = 200,
    *,
    avoid: Avoid = None,
    threads: SupportsIndex | None = None,
    engine: Literal["auto", "fmpz"] = "auto",
    progress: Progress = False,
) -> Figure:
    """A heat map of a_{m,k}/s_m for m <= n: the chance that diagonal k is occupied."""
    _require_matplotlib()
    from sepder.analysis._plots import figures

    last = integer("n", n, minimum=1)
    basis = class_from(None, avoid).separable_basis
    table = diagonals.diagonals(
        last, avoid=basis, threads=threads, engine=engine, progress=progress
    )
    sizes = counting.terms(last, avoid=basis, weight=1) if basis else schroder_numbers()
    rows = zip(map(table.row, range(last + 1)), sizes, strict=False)
    shares = [[count / (size or 1) for count in row] for row, size in rows]
    return figures.diagonals(shares, class_from(None, basis).name if basis else None)


@in_default_state
def plot_fixed_points(
    n: SupportsIndex = 300,
    *,
    avoid: Avoid = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
) -> Figure:
    """The exact law of the fixed points at a few lengths up to n. Without `avoid`, also the far
    moments, beside those of the Gamma law."""
    _require_matplotlib()
    from sepder.analysis._plots import laws

    last, basis = integer("n", n, minimum=1), class_from(None, avoid).separable_basis
    with reporting(progress) as report:
        share = 1 if basis else 0.4
        rows = counting.fixed_points(
            last, avoid=basis, threads=threads, engine=engine, progress=part(report, 0, share)
        )
        far = (
            []
            if basis
            else moments(_MOMENT_LENGTHS, method="contour", progress=part(report, share, 1))
        )
    longest = max(m for m, row in enumerate(rows) if any(row))
    lengths = sorted({longest // step for step in (30, 10, 3, 1)} - {0}) or [0]
    shares = {m: [count / sum(rows[m]) for count in rows[m]] for m in lengths}
    return laws.fixed_points(shares, far, class_from(None, basis).name)


@in_default_state
def plot_spectrum(
    n: SupportsIndex | None = None,
    *,
    terms: Terms | None = None,
    avoid: Avoid = None,
    weight: SupportsIndex | None = None,
    threads: SupportsIndex | None = None,
    engine: EngineName = "auto",
    progress: Progress = False,
) -> Figure:
    """`spectrum`, with each peak labelled: to n, to the end of the given terms, or else to 2000."""
    _require_matplotlib()
    from sepder.analysis._plots import laws

    last = 2000 if n is None and terms is None else n
    basis = None if avoid is None else class_from(None, avoid).separable_basis
    found = spectrum(
        last,
        terms=terms,
        avoid=basis,
        weight=weight,
        threads=threads,
        engine=engine,
        progress=progress,
    )
    counted = f"Weight {brief(integer('weight', weight, None))}" if weight else "Derangements"
    title = f"{counted} in {class_from(None, basis).name}" if terms is None else "The given terms"
    return laws.spectrum(found, f"{title}, to $N = {found.n}$")


@in_default_state
def plot_permutation(permutation: Iterable[SupportsIndex]) -> Figure:
    """The points (i, σ(i)), with the main diagonal and any fixed points marked."""
    _require_matplotlib()
    from sepder.analysis._plots import figures

    values = as_permutation(permutation)
    if not values:
        raise ValueError("the empty permutation has no points to plot")
    return figures.permutation(values)
