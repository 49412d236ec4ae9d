"""The angles at which a series is singular on its circle of convergence."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import count
from math import log, log10
from typing import TYPE_CHECKING, Any, SupportsIndex

from sepder._arguments import integer
from sepder._counting.answering import settle
from sepder._counting.options import ColumnOptions, subject_of
from sepder._files import sources
from sepder._files.document import Document
from sepder._files.reader import naming
from sepder._files.sources import Terms
from sepder._runtime.progress import part, reporting
from sepder._runtime.public import exported_by, taking
from sepder.analysis._inputs import any_sequence

if TYPE_CHECKING:
    from typing_extensions import Unpack

LEAST_N = 100
_CLEARANCE = 0.7  # decades that a peak must fall on each side, within _FLANK widths
_FLANK = 3
_SHAPE = 0.25  # how far its curvature may be from that of a lone peak
_ABOVE_FLOOR = 3
_TOLERANCE = 0.1  # widths from a peak's top to its fraction
# Shares of the terms. A ripple moves with the length, slowly, and a singularity stays.
_FAR, _NEAR = (0.9, 0.8), (0.98, 0.96, 0.94)
_UNLIKELY, _LIKELY = 0.02, 0.25  # that a ripple lies so close to so simple a fraction
_STEADY = 0.03  # how far, in proportion, the powers on two ranges of lengths may differ


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Peak:
    """A peak at j/m of a turn."""

    j: int
    m: int
    height: float  # log10, where the terms' own size is 0
    exponent: float | None  # it changes like N^exponent, if it does so from N/2 on


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Spectrum:
    """The peaks are in order of m, and then of j."""

    n: int
    peaks: list[Peak]
    floor: float  # the height that the window's cut ends leave everywhere
    heights: list[float] = field(repr=False)  # at evenly spaced frequencies from 0 to 1/2


def _tops(heights: list[float], width: float, floor: float) -> Iterator[float]:
    """The frequencies of the peaks that stand clear. No fraction is looked for."""
    last = len(heights) - 1
    mirrored = heights + heights[-2::-1]
    steps = 2 * last * width  # in one width
    reach = round(_FLANK * steps)
    for place in range(reach, last + 1):
        before, top, after = mirrored[place - 1 : place + 2]
        if not (before < top >= after and top > floor + _ABOVE_FLOOR):
            continue
        dips = min(mirrored[place - reach : place]), min(mirrored[place : place + reach + 1])
        bend = 2 * top - before - after  # the logarithm of a Gaussian is a parabola
        if max(dips) < top - _CLEARANCE and abs(bend * steps**2 * log(10) - 1) < _SHAPE:
            yield (place + (after - before) / (2 * bend)) / (2 * last)


def _simplest_fraction(frequency: float, tolerance: float) -> Fraction:
    nearest = (Fraction(round(frequency * m), m) for m in count(2))
    return next(fraction for fraction in nearest if abs(fraction - frequency) <= tolerance)


def _survey(values: list[int], start: int) -> tuple[dict[Fraction, float], float, list[float]]:
    from sepder.analysis._conjectures.windowed import Windowed

    windowed = Windowed(values, start)
    heights = windowed.curve()
    tops = _tops(heights, windowed.width, windowed.floor)
    fractions = (_simplest_fraction(top, _TOLERANCE * windowed.width) for top in tops)
    return {fraction: windowed.height(fraction) for fraction in fractions}, windowed.floor, heights


def _confirmed(
    found: dict[Fraction, float], values: list[int], start: int
) -> dict[Fraction, float]:
    """The peaks that show at two nearby lengths, and with far fewer terms too. One that has only
    just emerged cannot do that, and must have a simple fraction instead."""
    from sepder.analysis._conjectures.windowed import width_for

    last = len(values) - 1
    peaks_of = cache(lambda share: _survey(values[: int(share * last) + 1], start)[0])

    def holds(fraction: Fraction) -> bool:
        if sum(fraction in peaks_of(share) for share in _NEAR) < 2:
            return False
        # There are about 0.3 m^2 such fractions in a whole turn.
        chance = 0.3 * fraction.denominator**2 * 2 * _TOLERANCE * width_for(last)
        return chance < _UNLIKELY or (
            chance < _LIKELY and all(fraction in peaks_of(s) for s in _FAR)
        )

    return {fraction: height for fraction, height in found.items() if holds(fraction)}


def _steady_power(heights: dict[int, float | None]) -> float | None:
    """The power of N that a peak follows, if that is the same on both halves of the range."""
    points = [(log10(end), height) for end, height in heights.items() if height is not None]
    if len(points) < len(heights):
        return None
    early, late, whole = (
        (points[j][1] - points[i][1]) / (points[j][0] - points[i][0])
        for i, j in ((0, 1), (1, 2), (0, 2))
    )
    return whole if abs(late - early) <= _STEADY * max(abs(whole), 1) else None


def of_derangements(options: Mapping[str, Any], document: Document | None) -> dict[str, Any]:
    """Here a class stands for its derangements, unless an option or the file says otherwise."""
    subject = subject_of(options)
    is_stated = document is not None and "class" in document.subject
    return subject | {"fixed": 0} if subject.keys() == {"basis"} and not is_stated else subject


@taking(ColumnOptions)
def spectrum(
    n: SupportsIndex | None = None,
    *,
    terms: Terms | None = None,
    **options: Unpack[ColumnOptions],
) -> Spectrum:
    """The peaks in the Fourier transform of a class's derangements, or of the given terms."""
    if n is not None:
        integer("n", n, minimum=LEAST_N)
    run = settle(options)
    with reporting(run.progress) as report:
        computing = part(report, 0, 0.95 if terms is None else 0)
        document = None if terms is None else sources.load_document(terms)
        with naming(terms):
            loaded = any_sequence(n, document, run, computing, **of_derangements(options, document))
        start = loaded.start or 0
        values = [0] * (start == 1) + loaded.values
        start -= start == 1
        last = integer("the number of terms", len(values), minimum=LEAST_N + 1) - 1
        found, floor, heights = _survey(values, start)
        found = _confirmed(found, values, start)
        ends = [last // 2, round(last / 2**0.5)] if found else []
        surveys = {end: _survey(values[: end + 1], start)[0] for end in ends} | {last: found}
    peaks = [
        Peak(
            j=fraction.numerator,
            m=fraction.denominator,
            height=height,
            exponent=_steady_power({end: seen.get(fraction) for end, seen in surveys.items()}),
        )
        for fraction, height in found.items()
    ]
    peaks.sort(key=lambda peak: (peak.m, peak.j))
    return Spectrum(n=start + last, peaks=peaks, floor=floor, heights=heights)
