"""Draws a class's share of derangements, its growth, its heat maps, and its distributions."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from sepder._classes.conditions import described
from sepder.analysis._exact.shares import ClassAsymptotics
from sepder.analysis._growth.growth import Growth
from sepder.analysis._heatmap import Heatmap
from sepder.analysis._plots.canvas import BLUE, COLOURS, RED, Canvas, fitted


def _draw_share(row: list[Axes], found: ClassAsymptotics, style: dict[str, Any]) -> np.ndarray:
    """Points and not lines, since a share may jump with the parity of n. Returns those points."""
    points = np.array([item for item in found.ratios.items() if item[0] > 1]).reshape(-1, 2)
    style = {"ms": float(np.clip(150 / max(len(points), 1), 2, 4)), "mew": 0, "ls": "", **style}
    row[0].plot(*points.T, label=fitted(found.class_name, 40), **style)
    row[1].plot(*points[points[:, 1] > 0].T, label=found.class_name, **style)
    return points


def shares(canvas: Canvas, classes: Sequence[ClassAsymptotics], title: str) -> None:
    (linear, logarithmic) = canvas.panels(2, 8.6 if len(classes) == 1 else 10)
    styles = ({"marker": marker, "color": colour} for marker in cycle("os^D") for colour in COLOURS)
    drawn = [
        _draw_share([linear, logarithmic], *pair) for pair in zip(classes, styles, strict=False)
    ]
    (n, values), found = np.concatenate(drawn).T, classes[0]
    if len(classes) > 1:
        canvas.add_legend(linear, markerscale=2)
    elif (
        limits := found.limit
        if isinstance(found.limit, list)
        else [found.limit] * bool(found.limit)
    ):
        label = f"apparent limit{f' {limits[0]:.3f}' * (len(limits) == 1)}"
        lines = [
            linear.axhline(limit or 0, linestyle=":", color=RED, label=label) for limit in limits
        ]
        linear.legend(handles=lines[:1], frameon=False, loc="lower right")
    name = f"share with {found.fixed} fixed points" if found.fixed else "share of derangements"
    linear.set(ylabel=name, ylim=(0, None))
    linear.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    logarithmic.set(xscale="log", yscale="log" if values.any() else "linear", ylabel=name)
    for axis, span in ((logarithmic.xaxis, n), (logarithmic.yaxis, values[values > 0])):
        if len(span) and span.max() < 100 * span.min():
            is_narrow = span.max() < 4 * span.min()
            axis.set_major_locator(MaxNLocator(6) if is_narrow else LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_locator(NullLocator())
    canvas.entitle(title)


def ratios(canvas: Canvas, found: Growth) -> None:
    """A power of n makes the first panel straight, and a stretched exponential may the second."""
    late = [(n, ratio) for n, ratio in found.ratios.items() if 4 * n >= found.last and n]
    n, values = np.array(late).T
    for axes, power, name in zip(
        canvas.panels(2), (1, 0.5), ("$1/n$", r"$1/\sqrt{n}$"), strict=True
    ):
        axes.plot(n**-power, values, "o", color=BLUE, ms=3.5, mew=0, label="ratios")
        if found.low and found.high:
            axes.plot(
                [0, 0],
                [found.low, found.high],
                color=RED,
                lw=4,
                solid_capstyle="butt",
                clip_on=False,
                label="estimated range",
            )
        elif found.rate and not found.factorial_power:
            axes.plot([0], [found.rate], "D", color=RED, clip_on=False, label=f"{found.label} rate")
        axes.set(xlabel=name, ylabel="$a_n/a_{n-1}$", xlim=(0, None))
        axes.legend()
    canvas.entitle(f"The ratios of {found.counts}")


def _caption(found: Heatmap, width: int) -> str:
    kinds = {None: "All of", 0: "Derangements in"}
    subject = f"{kinds.get(found.fixed, f'{found.fixed} fixed points in')} {found.class_name}"
    if found.only:
        having = "" if found.fixed is None else f", {found.fixed} fixed,"
        subject = f"{described(found.only).capitalize()}{having} in {found.class_name}"
    method = "exact" if found.method == "exact" else f"from {found.total:,} samples"
    return f"{fitted(subject, width)}\n$n = {found.n}$, {method}"


def heatmaps(canvas: Canvas, maps: Sequence[Heatmap]) -> None:
    """Each chance is multiplied by n, so that all share one scale, on which 1 is even."""
    side = 4.6 if len(maps) == 1 else 2.5
    row = canvas.plain(len(maps), side * len(maps) + 1, side + 0.5)
    densities = [found.n * np.array(found.matrix).T for found in maps]
    highest = max(float(density.max()) for density in densities)
    # A corner's cell may have a chance near 1, and would leave the rest blank.
    top = (
        min(highest, max(2 * float(np.quantile(density, 0.99)) for density in densities)) or highest
    )
    for axes, found, density in zip(row, maps, densities, strict=True):
        image = axes.imshow(
            density,
            cmap="magma_r",
            norm=PowerNorm(0.6, 0, top),
            origin="lower",
            extent=(0.5, found.n + 0.5) * 2,
            interpolation="none",
        )
        axes.set_title(_caption(found, int(12 * side)), fontsize=11 if len(maps) == 1 else 9.5)
        axes.set(xlabel="$i$", ylabel=r"$\sigma(i)$" if axes is row[0] else "")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    extend = "max" if top < highest else "neither"
    canvas.add_scale(image, row, label=r"$n\ \times$ probability", extend=extend, shrink=0.85)


def distribution(canvas: Canvas, row: list[Any], names: Sequence[str], title: str) -> None:
    """Of one row of `sepder.distribution`, as shares: bars, or for two statistics, a heat map."""
    (axes,) = canvas.panels(1, 5.8)
    labels = [name.replace("major-", "major ").replace("fixed-", "fixed ") for name in names]
    if len(names) == 1:
        total = sum(row)
        heights = [count / total for count in row]
        axes.vlines(range(len(row)), 0, heights, color=BLUE, lw=min(170 / len(row), 9))
        axes.plot(heights, "_", color=BLUE, ms=0.1)
        axes.set(xlabel=labels[0], ylabel="share", ylim=(0, None))
    else:
        total, grid = sum(map(sum, row)), np.zeros((max(map(len, row)), len(row)))
        for j, counts in enumerate(row):
            grid[: len(counts), j] = [count / total for count in counts]
        image = axes.imshow(
            grid, cmap="magma_r", origin="lower", aspect="auto", interpolation="none"
        )
        axes.grid(False)
        axes.set(xlabel=labels[0], ylabel=labels[1])
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        canvas.add_scale(image, [axes], label="share")
    axes.xaxis.set_major_locator(MaxNLocator(8, integer=True))
    axes.set_title(fitted(title, 60), fontsize=11)
