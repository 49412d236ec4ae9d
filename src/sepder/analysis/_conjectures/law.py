"""The law b_n/s_n ~ C/(log n)^2, fitted to far ratios."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from math import log
from typing import TYPE_CHECKING, Any, SupportsIndex

from sepder._arguments import integer
from sepder._runtime.progress import Progress, Report, reporting
from sepder._runtime.public import exported_by, in_default_state
from sepder._runtime.threads import resolve_threads
from sepder.analysis._inputs import require_extra

if TYPE_CHECKING:
    from sepder.analysis._conjectures.fitting import Fit
    from sepder.analysis._far.branch_cut import Real
    from sepder.analysis._far.equation import Grid

_FITTED = tuple(10**e for e in (10, 12, 14, 16, 18, 21, 25, 29, 34, 40, 46, 54, 63, 73, 86, 100))
_HELD_OUT = tuple(10**e for e in (11, 15, 23, 37, 58))
_POWERS = 4  # of 1/u
_GRID = (16, 16, 0.33, 6.0, 8, 12)


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Law:
    """Numerical evidence, not proof. Each error is the largest change when its method is varied.

    With u = (b_n/s_n)^(-1/2), the coefficients are those of u, log u, 1, 1/u, 1/u^2, ... in log n.
    """

    constant: float  # C
    constant_error: float
    coefficients: list[float]
    formula: str
    exponent: float  # of log n, from a second fit that leaves it free
    exponent_error: float
    scaling_constant: float  # C again, from the equation at the singularity, with no fit
    scaling_constant_error: float
    largest_miss: float  # of the formula, at the lengths that are held out
    fitted: list[int] = field(repr=False)
    held_out: list[int] = field(repr=False)

    @in_default_state
    def ratio(self, n: SupportsIndex) -> float:
        """The formula's b_n/s_n, for any n from the first that was fitted."""
        from sepder.analysis._conjectures.fitting import Fit

        return Fit(self.coefficients).ratio(log(integer("n", n, minimum=self.fitted[0])))


def _without_aliases(found: list[tuple[float, float]], grid: Grid) -> tuple[Real, Real]:
    """Log lengths and ratios. Aliasing shifts the first; a local C/(log n)^γ corrects the rest."""
    import numpy as np

    from sepder.analysis._far.contour import aliases

    offsets, shares = aliases(grid)
    shift = shares @ offsets
    log_lengths = np.array([log(n) for n in _FITTED]) + shift
    means, exponents = np.array(found).T
    gamma = 1 / np.gradient(1 / exponents, log_lengths, edge_order=2)
    factors = shares @ (1 + (offsets - shift)[:, None] * exponents / gamma) ** -gamma
    return log_lengths, means / factors


def _varied(fit: Callable[[Real, Real, int], Fit], log_lengths: Real, ratios: Real) -> list[Fit]:
    """The main fit, and then those with another power, or without rows at either end."""
    rows = [slice(first, end) for first in range(3) for end in (None, -2)]
    return [
        fit(log_lengths[kept], ratios[kept], _POWERS + more) for more in (0, 1) for kept in rows
    ]


def _with_error(values: list[float]) -> tuple[float, float]:
    return values[0], max(abs(value - values[0]) for value in values)


def _formula(coefficients: list[float]) -> str:
    factors = ["*u", "*log(u)", "", "/u", *(f"/u^{i}" for i in range(2, _POWERS + 1))]
    terms = (f"{value:+.12g}{factor}" for value, factor in zip(coefficients, factors, strict=True))
    total = " ".join(f"{term[0]} {term[1:]}" for term in terms).removeprefix("+ ")
    return f"b_n/s_n = 1/u^2, where log(n) = {total}"


@in_default_state
def law(*, threads: SupportsIndex | None = None, progress: Progress = False) -> Law:
    """Computes ratios from n = 10^10 to 10^100, and fits their decay. It takes about a minute."""
    thread_count = resolve_threads(threads)
    require_extra("the law", "numpy", "scipy", "threadpoolctl")
    from sepder.analysis._conjectures import fitting, scaling
    from sepder.analysis._far import contour, equation, together

    grid = equation.Grid(*_GRID)
    grids = (equation.FINE, equation.COARSE)
    solves: list[tuple[int, Callable[[Report], Any]]] = [
        *((n, partial(contour.aliased_ratio, n, grid)) for n in _FITTED),
        *((n, partial(contour.smooth_ratio, n, equation.FINE)) for n in _HELD_OUT),
        *((10**25, partial(scaling.constants, one)) for one in grids),  # each costs as much
    ]
    with reporting(progress) as report:
        *found, fine, coarse = together.solve("law", solves, thread_count, report)
    rows = _without_aliases(found[: len(_FITTED)], grid)
    fits = _varied(fitting.fit, *rows)
    constant, constant_error = _with_error([fit.constant for fit in fits])
    free = _varied(fitting.fit_with_exponent, *rows)
    exponent, exponent_error = _with_error([fit.exponent for fit in free])
    scaling_constant, scaling_constant_error = _with_error(fine + coarse)
    held_out = zip(_HELD_OUT, found[len(_FITTED) :], strict=True)
    return Law(
        constant=constant,
        constant_error=constant_error,
        coefficients=list(fits[0].coefficients),
        formula=_formula(list(fits[0].coefficients)),
        exponent=exponent,
        exponent_error=exponent_error,
        scaling_constant=scaling_constant,
        scaling_constant_error=scaling_constant_error,
        largest_miss=max(abs(fits[0].ratio(log(n)) - value) for n, (value, _) in held_out),
        fitted=list(_FITTED),
        held_out=list(_HELD_OUT),
    )
