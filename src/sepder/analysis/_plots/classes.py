"""Draws a class's share of derangements, and its heat maps."""

from collections.abc import Sequence

import numpy as np
from matplotlib.colors import PowerNorm
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from sepder.analysis._exact.shares import ClassAsymptotics
from sepder.analysis._laws.heatmap import Heatmap
from sepder.analysis._plots.canvas import BLUE, RED, Figure, fitted, panels


def share(found: ClassAsymptotics, title: str) -> Figure:
    """Points and not lines, since a share may jump with the parity of n."""
    figure, (linear, logarithmic) = panels(2)
    n, values = np.array([item for item in found.ratios.items() if item[0] > 1]).reshape(-1, 2).T
    size = float(np.clip(150 / max(len(n), 1), 2, 4))
    linear.plot(n, values, "o", color=BLUE, ms=size, mew=0)
    logarithmic.plot(n[values > 0], values[values > 0], "o", color=BLUE, ms=size, mew=0)
    limits = found.limit if isinstance(found.limit, list) else [found.limit] if found.limit else []
    for place, limit in enumerate(limits):
        label = f"apparent limit{f' {limit:.3f}' * (len(limits) == 1)}" if place == 0 else None
        linear.axhline(limit, linestyle=":", color=RED, label=label)
    if limits:
        linear.legend(frameon=False, loc="lower right")
    linear.set(ylabel="share of derangements", ylim=(0, None))
    linear.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    logarithmic.set(
        xscale="log", yscale="log" if values.any() else "linear", ylabel="share of derangements"
    )
    for axis, span in ((logarithmic.xaxis, n), (logarithmic.yaxis, values[values > 0])):
        if len(span) and span.max() < 100 * span.min():
            is_narrow = span.max() < 4 * span.min()
            axis.set_major_locator(MaxNLocator(6) if is_narrow else LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_locator(NullLocator())
    figure.suptitle(fitted(title, 90))
    return figure


def _caption(found: Heatmap, width: int) -> str:
    kinds = {None: "All of", 0: "Derangements in"}
    subject = f"{kinds.get(found.fixed, f'{found.fixed} fixed points in')} {found.class_name}"
    method = "exact" if found.method == "exact" else f"from {found.total:,} samples"
    return f"{fitted(subject, width)}\n$n = {found.n}$, {method}"


def heatmaps(maps: Sequence[Heatmap]) -> Figure:
    """Each chance is multiplied by n, so that all share one scale, on which 1 is even."""
    side = 4.6 if len(maps) == 1 else 2.5
    figure = Figure(figsize=(side * len(maps) + 1, side + 0.5), layout="constrained")
    row = figure.subplots(1, len(maps), squeeze=False)[0]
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
    figure.colorbar(
        image, ax=row, label=r"$n\ \times$ probability", extend=extend, shrink=0.85, pad=0.02
    )
    return figure
