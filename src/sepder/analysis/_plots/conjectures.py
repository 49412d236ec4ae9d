"""Draws the distribution of the fixed points, and the spectrum."""

from collections.abc import Sequence
from math import log, sqrt

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from sepder.analysis._conjectures.moments import Moments
from sepder.analysis._conjectures.spectrum import Spectrum
from sepder.analysis._plots.canvas import BLUE, GREEN, ORANGE, RED, Canvas, fitted

_SHOWN_MASS = 0.998
_CROWD = 24  # with more peaks than this, their labels stand upright


def _draw_far_moments(axes: Axes, far: Sequence[Moments]) -> None:
    """Against 1/log n, in which each should meet its limit along a line."""
    x = [1 / log(one.n) for one in far]
    for label, values, limit, colour in (
        ("excess kurtosis", [one.kurtosis for one in far], 3, RED),
        ("skewness", [one.skewness for one in far], sqrt(2), GREEN),
        ("variance / mean$^2$", [one.variance / one.mean**2 for one in far], 1 / 2, BLUE),
    ):
        axes.plot(x, np.array(values), "o-", color=colour, markersize=3.5, label=label)
        axes.plot([0], [limit], "D", color=colour, markerfacecolor="white", clip_on=False, zorder=3)
    axes.plot(
        [], [], "D", color="0.3", markerfacecolor="white", label="Gamma distribution of shape 2"
    )
    decades = (30, 10, 6, 4, 3)
    ticks = [0, *(1 / log(10**decade) for decade in decades)]
    axes.set_xticks(ticks, [r"$\infty$", *(f"$10^{{{decade}}}$" for decade in decades)])
    axes.set(xlabel=r"$n$, spaced as $1/\log n$", xlim=(1.04 * max(x), 0))
    axes.set(ylabel="value of the moment", ylim=(0, 6))
    axes.legend(frameon=False, fontsize=9, loc=(0.08, 0.38))


def _draw_distributions(axes: Axes, shares: dict[int, list[float]]) -> None:
    """Where one skips values, as with a parity, a line through its zeros would zigzag."""
    end = max(int(np.searchsorted(np.cumsum(row), _SHOWN_MASS)) for row in shares.values()) + 1
    colours = (ORANGE, RED, GREEN, BLUE)[-len(shares) :]
    for (n, row), colour in zip(shares.items(), colours, strict=True):
        shown = np.array(row[:end])
        visible = np.flatnonzero(shown > 0.02 * shown.max())
        has_gaps = len(visible) and not shown[visible[0] : visible[-1]].all()
        size = 3.5 if end < 40 else 2
        axes.plot(shown, "o" if has_gaps else "o-", color=colour, ms=size, lw=1, label=f"$n = {n}$")
    axes.set(xlabel="fixed points", ylabel="probability", ylim=(0, None))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.legend(frameon=False)


def fixed_points(
    canvas: Canvas, by_weight: dict[str, dict[int, list[float]]], far: Sequence[Moments], name: str
) -> None:
    """A panel for each weight, under its caption."""
    count = len(by_weight) + bool(far)
    row = canvas.panels(count, {1: 5.5, 2: 8.6}.get(count, 3.4 * count))
    for axes, (caption, shares) in zip(row, by_weight.items(), strict=False):
        _draw_distributions(axes, shares)
        axes.set_title(
            caption if len(by_weight) > 1 else fitted(", ".join(filter(None, (name, caption))), 48)
        )
    if len(by_weight) > 1:
        canvas.entitle(name)
    if far:
        _draw_far_moments(row[-1], far)


def spectrum(canvas: Canvas, found: Spectrum, title: str) -> None:
    (axes,) = canvas.panels(1)
    frequencies = np.linspace(0, 0.5, len(found.heights))
    axes.plot(frequencies, found.heights, color=BLUE, linewidth=0.9)
    crowded = len(found.peaks) > _CROWD
    for peak in found.peaks:
        axes.annotate(
            f"{peak.j}/{peak.m}",
            (peak.j / peak.m, peak.height),
            xytext=(0, 3),
            textcoords="offset points",
            horizontalalignment="center",
            verticalalignment="bottom",
            fontsize=6 if crowded else 9,
            rotation=90 * crowded,
        )
    axes.set(xlabel="angle, in turns", ylabel=r"$\log_{10}$ of the height", title=fitted(title, 90))
    axes.set(xlim=(0, 0.515), ylim=(max(found.floor, min(found.heights)) - 6, 6))
