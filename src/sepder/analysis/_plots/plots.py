"""The pictures: gathers their data, and leaves the drawing to figures.py."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from math import ceil, log10, nan
from typing import TYPE_CHECKING, SupportsIndex

from sepder._arguments import integer
from sepder._classes.conditions import described
from sepder._classes.pattern_class import SEPARABLE
from sepder._classes.question import Question
from sepder._classes.schroder import schroder_numbers
from sepder._counting import diagonals
from sepder._counting import terms as counting
from sepder._counting.answering import settle
from sepder._counting.distribution import rows_from
from sepder._counting.engines import choose
from sepder._counting.options import (
    Aspects,
    ClassOptions,
    ColumnOptions,
    CountOptions,
    EngineOptions,
    Patterns,
    Weight,
    subject_of,
)
from sepder._counting.request import as_conditions, ask, ask_chances, class_from, counted
from sepder._counting.saved import question_for
from sepder._files import sources
from sepder._files.digits import to_text
from sepder._files.sources import Terms
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import part, reporting
from sepder._runtime.public import in_default_state, taking
from sepder.analysis._conjectures.moments import moments
from sepder.analysis._conjectures.spectrum import of_derangements, spectrum
from sepder.analysis._exact.asymptotics import Asymptotics, asymptotics
from sepder.analysis._exact.shares import ClassAsymptotics
from sepder.analysis._far import ratio
from sepder.analysis._growth.growth import growth
from sepder.analysis._heatmap import Heatmap
from sepder.analysis._inputs import derangement_terms, require_extra
from sepder.permutations import as_permutation

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from typing_extensions import Unpack

    from sepder.analysis._plots.canvas import Canvas, Target

_FAR_POINTS = 14
_SHORTEST_ROW = 20  # beside longer ones: a shorter row shows only that n - 1 fixed points cannot be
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


def _canvas(ax: Target) -> Canvas:
    _require_matplotlib()
    from sepder.analysis._plots.canvas import Canvas

    return Canvas(ax)


def _length_for(n: SupportsIndex | None, default: int, tilt: Question) -> SupportsIndex:
    if n is None and not choose("auto", tilt._replace(n=default)).is_polynomial:
        raise ValueError(f"give a length N: {tilt.pattern_class.name} takes exponential time")
    return default if n is None else n


def _weight_caption(tilt: Question) -> str:
    text = to_text(Fraction(tilt.weight, tilt.divisor))
    return "" if tilt.asks_sizes else f"weight {text if len(text) < 20 else f'{text[:16]}…'}"


@taking(ColumnOptions)
def plot_ratio(
    n: SupportsIndex | None = None,
    *,
    terms: Terms | None = None,
    compare: Iterable[Patterns] | None = None,
    ax: Target = None,
    **options: Unpack[ColumnOptions],
) -> Figure:
    """Two panels of the share of derangements: to n, or to the end of the given terms, or else to
    2000 for the paper's b_n/s_n, and 500 for a class. `compare` has more bases to draw."""
    canvas = _canvas(ax)
    from sepder.analysis._plots import classes, figures

    if isinstance(compare, str):
        raise TypeError("compare takes a list of bases, and not one string")
    basis, weight = options.get("basis"), options.get("weight")
    own = None if basis is None else class_from(basis)
    others = [class_from(one) for one in compare or ()]
    found: list[Asymptotics | ClassAsymptotics] = []
    drawn = [own] * (own is not None or terms is not None or not others) + [*others]
    if terms is None:
        is_of_the_paper = drawn == [None] and not subject_of(options)
        tilts = [ask_chances(0, one, weight=weight) for one in drawn]
        n, *_ = (_length_for(n, 2000 if is_of_the_paper else 500, tilt) for tilt in tilts)
    with reporting(options.get("progress", False)) as report:
        for place, one in enumerate(drawn):
            own_options = options | {
                "basis": one,
                "weight": 1 if others and one is None and weight is None else weight,
                "progress": part(report, place / len(drawn), (place + 1) / len(drawn)),
            }
            length, given = (found[0].n, None) if place else (n, terms)
            found.append(asymptotics(length, terms=given, **own_options))
    if isinstance(first := found[0], Asymptotics):
        integer("n", first.n, minimum=10)
        figures.ratio(canvas, first.ratios)
        return canvas.figure
    integer("n", first.n, minimum=2)
    caption = _weight_caption(ask_chances(0, weight=first.weight))
    title = ", ".join(filter(None, (first.class_name * (not others), caption)))
    classes.shares(canvas, [one for one in found if isinstance(one, ClassAsymptotics)], title)
    return canvas.figure


@taking(CountOptions)
def plot_growth(
    n: SupportsIndex | None = None,
    *,
    terms: Terms | None = None,
    ax: Target = None,
    **options: Unpack[CountOptions],
) -> Figure:
    """The ratios of what `growth` takes, against 1/n and against 1/√n, with the rate that it
    gives."""
    canvas = _canvas(ax)
    from sepder.analysis._plots import classes

    found = growth(n, terms=terms, **options)
    if not any(4 * m >= found.last for m in found.ratios):
        raise ValueError("there are too few terms above 0 to draw their ratios")
    classes.ratios(canvas, found)
    return canvas.figure


def _far_lengths(first: int, last: int) -> list[int]:
    """Their logarithms grow geometrically, since the curve bends most at the start."""
    low, high = log10(first), log10(last)
    steps = min(ceil(2 * (high - low)), _FAR_POINTS) or 1
    inner = (round(10 ** (low * (high / low) ** (i / steps))) for i in range(1, steps))
    return sorted({first, *inner, last})


@taking(EngineOptions)
def plot_decay(
    n: SupportsIndex = 10**30,
    *,
    terms: Terms | None = None,
    ax: Target = None,
    **options: Unpack[EngineOptions],
) -> Figure:
    """Exact and far ratios up to n beside the laws, and the local exponent."""
    canvas = _canvas(ax)
    from sepder.analysis._plots import figures

    last = integer("n", n, ratio.LAST_EXACT, ratio.MAX_N)
    with reporting(options.get("progress", False)) as report:
        wanted = ratio.LAST_EXACT if terms is None else None
        b = derangement_terms(wanted, terms, settle(options), part(report, 0, 0.05))
        integer("the last n of the terms", len(b) - 1, minimum=ratio.FIRST_CONTOUR)
        exact = asymptotics(terms=b[: last + 1]).ratios
        far = ratio.ratios(
            _far_lengths(ratio.LAST_EXACT, last),
            method="contour",
            progress=part(report, 0.05, 1),
        )
    figures.decay(canvas, exact, far)
    return canvas.figure


@taking(ClassOptions)
def plot_diagonals(
    n: SupportsIndex = 200,
    *,
    ax: Target = None,
    **options: Unpack[ClassOptions],
) -> Figure:
    """A heat map of a_{m,k}/s_m for m <= n: the chance that diagonal k is occupied."""
    canvas = _canvas(ax)
    from sepder.analysis._plots import figures

    last = integer("n", n, minimum=1)
    pattern_class = class_from(options.get("basis"))
    table = diagonals.diagonals(last, **options | {"basis": pattern_class})
    is_whole = pattern_class == SEPARABLE
    sizes = schroder_numbers() if is_whole else counting.terms(last, basis=pattern_class)
    rows = zip(map(table.row, range(last + 1)), sizes, strict=False)
    shares = [[count / size if size else nan for count in row] for row, size in rows]
    figures.diagonals(canvas, shares, None if is_whole else pattern_class.name)
    return canvas.figure


def _tilted(rows: list[list[int]], tilt: Question) -> dict[int, list[float]]:
    """The distribution at a few lengths, up to the longest that has one."""

    def masses(m: int) -> list[int]:
        return [count * tilt.weight**j * tilt.divisor ** (m - j) for j, count in enumerate(rows[m])]

    longest = next(m for m in reversed(range(len(rows))) if any(masses(m)))
    shorter = (longest // step for step in (30, 10, 3))
    found = {m: masses(m) for m in (*(m for m in shorter if m >= _SHORTEST_ROW), longest)}
    return {m: [mass / total for mass in row] for m, row in found.items() if (total := sum(row))}


@taking(ClassOptions)
def plot_fixed_points(
    n: SupportsIndex | None = None,
    *,
    weight: Weight | Sequence[Weight] | None = None,
    ax: Target = None,
    **options: Unpack[ClassOptions],
) -> Figure:
    """The exact distribution of the fixed points at a few lengths up to n, by default 300, with a
    panel for each weight. For the uniform separable permutations, also the far moments, beside the
    Gamma distribution's."""
    canvas = _canvas(ax)
    from sepder.analysis._plots import conjectures

    pattern_class = class_from(options.get("basis"))
    weights = weight if isinstance(weight, Sequence) and weight else [weight]
    tilts = [ask_chances(0, pattern_class, weight=one) for one in weights]
    last = integer("n", _length_for(n, 300, tilts[0]), minimum=1)
    has_far = pattern_class == SEPARABLE and all(tilt.asks_sizes for tilt in tilts)
    with reporting(options.get("progress", False)) as report:
        share = 0.4 if has_far else 1
        counted_options = options | {"basis": pattern_class, "progress": part(report, 0, share)}
        rows = counting.fixed_points(last, **counted_options)
        rest = part(report, share, 1)
        far = moments(_MOMENT_LENGTHS, method="contour", progress=rest) if has_far else []
    shares = {_weight_caption(tilt): _tilted(rows, tilt) for tilt in tilts}
    conjectures.fixed_points(canvas, shares, far, pattern_class.name)
    return canvas.figure


@taking(ColumnOptions)
def plot_spectrum(
    n: SupportsIndex | None = None,
    *,
    terms: Terms | None = None,
    ax: Target = None,
    **options: Unpack[ColumnOptions],
) -> Figure:
    """`spectrum`, with each peak labelled: to n, to the end of the given terms, or else to 2000."""
    canvas = _canvas(ax)
    from sepder.analysis._plots import conjectures

    document = None if terms is None else sources.load_document(terms)
    question = ask(MAX_N, **of_derangements(options, document))
    if has_class := options.get("basis") is not None:
        options["basis"] = question.pattern_class
    length = n if terms is not None else _length_for(n, 2000, question)
    found = spectrum(length, terms=document, **options)
    if document is not None and "class" in document.subject:
        question, has_class = question_for(document, MAX_N), True
    title = f"{counted(question).capitalize()} of {question.pattern_class.name}"
    title = title if terms is None or has_class else "The given terms"
    conjectures.spectrum(canvas, found, f"{title}, to N = {found.n}")
    return canvas.figure


@in_default_state
def plot_heatmap(*heatmaps: Heatmap, ax: Target = None) -> Figure:
    """One result of `heatmap`, or several side by side on one scale."""
    canvas = _canvas(ax)
    from sepder.analysis._plots import classes

    if not heatmaps or not all(isinstance(one, Heatmap) for one in heatmaps):
        raise TypeError("plot_heatmap takes one or more results of heatmap()")
    classes.heatmaps(canvas, heatmaps)
    return canvas.figure


@taking(CountOptions)
def plot_distribution(
    n: SupportsIndex,
    by: Aspects,
    *,
    ax: Target = None,
    **options: Unpack[CountOptions],
) -> Figure:
    """Row n of `sepder.distribution`, as shares; for two statistics, a heat map."""
    canvas = _canvas(ax)
    from sepder.analysis._plots import classes

    question = ask(n, **as_conditions(subject_of(options)) | {"weight": 1})
    (row,) = table = rows_from(question.n, n, by, options)
    if len(table.by) > 2 or isinstance(row, dict):
        raise ValueError("a picture takes one statistic or two, whose values are whole numbers")
    title = f"{described(question.only)} of length {question.n} in {question.pattern_class.name}"
    if not any(row):
        raise ValueError(f"there are no {title}")
    classes.distribution(canvas, row, table.by, f"The {title}")
    return canvas.figure


@in_default_state
def plot_permutation(
    permutation: Iterable[SupportsIndex] | str, *, title: str | None = None, ax: Target = None
) -> Figure:
    """The points (i, σ(i)), with the main diagonal and any fixed points marked."""
    canvas = _canvas(ax)
    from sepder.analysis._plots import figures

    values = as_permutation(permutation)
    if not values:
        raise ValueError("the empty permutation has no points to plot")
    figures.permutation(canvas, values, title)
    return canvas.figure
