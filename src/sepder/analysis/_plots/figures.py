"""Draws the ratio, the diagonals and single permutations."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from sepder.analysis._conjectures import fitting
from sepder.analysis._far.branch_cut import Real
from sepder.analysis._far.ratio import Ratio
from sepder.analysis._plots.canvas import BLUE, GREEN, ORANGE, RED, Canvas, fitted

_RATIO = "$b_n/s_n$"
_SEPARABLE = "The share of derangements in Av(2413, 3142)"
_PAPER_EXPONENT = 0.1  # α - 3/2
_LARGEST_VECTOR_PLOT = 5000
_FIRST_FITTED_DECADE, _FITTED_POWERS = 6, 3


def _plain_log_ratio_axis(axes: Axes, steps: Sequence[float]) -> None:
    axes.set(yscale="log", ylabel=_RATIO)
    axes.yaxis.set_major_locator(LogLocator(subs=steps))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_formatter(NullFormatter())


def ratio(canvas: Canvas, ratios: dict[int, float]) -> None:
    (linear, logarithmic) = canvas.panels(2)
    n = np.arange(2, len(ratios))
    values = np.array([ratios[m] for m in n.tolist()])
    linear.plot(n, values, color=BLUE)
    linear.set(ylabel=_RATIO, ylim=(0, 0.52))
    logarithmic.plot(n, values, color=BLUE, label="exact")
    late = slice(len(n) // 2, None)
    intercept = np.exp(np.mean(np.log(values[late] * n[late] ** _PAPER_EXPONENT)))
    label = rf"${intercept:.3f}\,n^{{-1/10}}$ ($\alpha = 1.6$)"
    logarithmic.plot(n, intercept * n**-_PAPER_EXPONENT, ":", color=RED, label=label)
    logarithmic.set_xscale("log")
    _plain_log_ratio_axis(logarithmic, (1, 1.5, 2, 2.5, 3, 4, 5))
    logarithmic.legend(frameon=False)
    canvas.entitle(_SEPARABLE)


def _draw_fitted_law(left: Axes, right: Axes, decades: Real, values: Real) -> None:
    """The law of `sepder law`, fitted to the points that are shown, if there are enough."""
    used = decades >= _FIRST_FITTED_DECADE
    if used.sum() < _FITTED_POWERS + 5:
        return
    law = fitting.fit(np.log(10) * decades[used], values[used], _FITTED_POWERS)
    ratios = np.geomspace(values[used][0], values[-1], 200)
    log_n = law.log_length(ratios)
    left.plot(log_n / np.log(10), ratios, color=ORANGE, label="fitted law, with its corrections")
    exponents = -np.gradient(np.log(ratios), log_n, edge_order=2)
    right.plot(log_n / np.log(10), exponents, color=ORANGE)


def decay(canvas: Canvas, exact: dict[int, float], far: Sequence[Ratio]) -> None:
    """The horizontal axes hold log10 n. The power law is pinned at the first far point, and
    the logarithmic law at the last."""
    (left, right) = canvas.panels(2)
    canvas.entitle(_SEPARABLE)
    n = np.arange(5, len(exact))
    values = np.array([exact[m] for m in n.tolist()])
    decades = np.log10([float(point.n) for point in far])
    far_values = np.array([point.value for point in far])
    exponents = np.array([point.local_exponent for point in far])
    span = np.linspace(np.log10(5), decades[-1], 400)

    power_law = far_values[0] * 10 ** (-_PAPER_EXPONENT * (span - decades[0]))
    log_n = np.log(10) * span
    constant = far_values[-1] * log_n[-1] ** 2
    left.plot(np.log10(n), values, color="black", linewidth=2, label="exact")
    left.plot(
        decades, far_values, "o", color=BLUE, markersize=4, label="contour integral", zorder=3
    )
    left.plot(span, power_law, ":", color=RED, label=r"power law $n^{-1/10}$ ($\alpha = 1.6$)")
    label = (
        rf"${constant:.1f}\,/\,(\log n)^2$, through the last point"
        "\n(its constant still drifts with $n$)"
    )
    left.plot(span, constant / log_n**2, "--", color=GREEN, linewidth=1.2, label=label)
    _draw_fitted_law(left, right, decades, far_values)
    _plain_log_ratio_axis(left, (1, 3) if decades[-1] > 8 else (1, 2, 3, 5))
    left.set_ylim(far_values[-1] / 12, 0.6)
    left.legend(frameon=False, loc="lower left", fontsize=8)

    # Lengths 2m and 4m share their parity, which keeps the ripple out.
    even = np.arange(10, (len(exact) + 1) // 2, 2)
    slopes = [np.log2(exact[m] / exact[2 * m]) for m in even.tolist()]
    right.plot(np.log10(even * np.sqrt(2)), slopes, color="black", linewidth=2)
    right.plot(decades, exponents, "o", color=BLUE, markersize=4, zorder=3)
    right.axhline(_PAPER_EXPONENT, linestyle=":", color=RED)
    right.plot(span, 2 / log_n, "--", color=GREEN, linewidth=1.2)
    right.set(ylabel=r"local exponent $-\,d\log(b_n/s_n)\,/\,d\log n$", ylim=(0, 0.16))
    for axes in (left, right):
        axes.set_xlim(0, 1.03 * decades[-1])
        axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
        axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"$10^{{{x:.0f}}}$"))


def diagonals(canvas: Canvas, rows: Sequence[Sequence[float]], title: str | None) -> None:
    last = len(rows) - 1
    shares = np.full((last, 2 * last - 1), np.nan)
    for m in range(1, last + 1):
        shares[m - 1, last - m : last + m - 1] = rows[m]
    (axes,) = canvas.plain(1, 7.2, 3.7)
    image = axes.imshow(
        shares,
        vmin=0,
        vmax=1,
        extent=(0.5 - last, last - 0.5, last + 0.5, 0.5),
        aspect="auto",
        interpolation="none",
    )
    axes.set(xlabel="diagonal $k$", ylabel="length $n$")
    if (empty := next((m for m in range(1, last + 1) if np.isnan(rows[m][0])), None)) is not None:
        note = f"no members from $n = {empty}$ on"
        axes.text(0, (empty + last) / 2, note, ha="center", va="center", color="0.4")
    axes.spines[["top", "right"]].set_visible(False)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.set_title(fitted(title or "Av(2413, 3142)", 64))
    canvas.add_scale(image, [axes], label="share of the class" if title else "$a_{n,k}/s_n$")


def permutation(canvas: Canvas, values: Sequence[int], title: str | None) -> None:
    n = len(values)
    i, sigma = np.arange(1, n + 1), np.array(values)
    (axes,) = canvas.plain(1, 4.8, 4.8)
    axes.set_title(fitted(title or "", 52), fontsize=11, parse_math=False)
    limits = (0.5 - 0.01 * n, 0.5 + 1.01 * n)
    size = float(np.clip(250 / n, 1.6, 9))
    axes.plot(limits, limits, "--", color=RED, linewidth=0.9)
    axes.plot(i, sigma, "o", color=BLUE, ms=size, mew=0, rasterized=n > _LARGEST_VECTOR_PLOT)
    fixed = i[i == sigma]
    axes.plot(fixed, fixed, "o", color=RED, ms=max(size, 3), mew=0)
    axes.set(xlim=limits, ylim=limits, aspect="equal", xlabel="$i$", ylabel=r"$\sigma(i)$")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(10 if n <= 10 else 6, integer=True, steps=[1, 2, 5, 10]))
