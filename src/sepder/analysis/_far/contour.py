"""The smooth parts of b_n/s_n and of the moments. See docs/results/decay.md.

Cauchy's integral of x B'(x) and of x S'(x), on ε = (D/2 + iπj)/n, is an alternating series, which
Euler's method sums (Abate and Whitt).
"""

from collections.abc import Iterator
from contextlib import contextmanager
from math import comb, log

import numpy as np
from threadpoolctl import threadpool_limits

from sepder._arguments import brief
from sepder._errors import ConvergenceError
from sepder._runtime import memory, progress
from sepder._runtime.progress import Report
from sepder.analysis._far.branch_cut import Complex, Real
from sepder.analysis._far.equation import COARSE, FINE, Equation, Grid

# The true ratio ripples about its smooth part by about 0.012 n^(-3/2): docs/results/decay.md.
_RIPPLE = 0.025
_ERROR_FLOOR = 1e-9  # rounding, which can make two grids agree by chance
_LARGEST_DISAGREEMENT = 2e-8


def _points(grid: Grid, damping: float) -> tuple[Complex, Real]:
    """The values of nε, and their weights in the sum."""
    plain, averaged = grid.plain_terms, grid.averaged_terms
    j = np.arange(plain + averaged + 1)
    # The binomial mean of the last partial sums gives each late term this share.
    shares = np.cumsum([comb(averaged, i) for i in range(averaged + 1)])[::-1] / 2**averaged
    weights = (-1.0) ** j * np.concatenate([[0.5], np.ones(plain - 1), shares])
    return (damping / 2 + 1j * np.pi * j).astype(np.complex128), weights


@contextmanager
def solving(what: str, n: int, at_once: int = 1) -> Iterator[None]:
    """Checks the memory, and says in any failure what was asked."""
    memory.require(at_once * int(5e6 * (log(n) + 20)), f"the {what} at n = {brief(n)}")
    try:
        # The matrices are small, so BLAS threads would only spin.
        with threadpool_limits(1, user_api="blas"):
            yield
    except ConvergenceError as error:
        raise ConvergenceError(f"no {what} at n = {brief(n)}: {error}") from None


def _summed_ratio(
    n: int, grid: Grid, damping: float, report: Report, w: float
) -> tuple[float, float]:
    scaled, weights = _points(grid, damping)
    equation = Equation(n, scaled / float(n), grid, report)
    slopes = np.array([equation.s_slope - equation.slope(equation.solve(w), w), equation.s_slope])
    b, s = slopes.real @ weights
    # A factor nε under the integral differentiates by log n.
    b_growth, s_growth = (slopes * scaled).real @ weights
    return float(b / s), float(s_growth / s - b_growth / b)


def smooth_ratio(n: int, grid: Grid, report: Report, w: float = 1.0) -> tuple[float, float]:
    """The smooth part of E[(1 - w)^fix] on one grid, and its local exponent."""
    # Aliasing brings in the ratio's change from n to 3n, which falls like (w log n)^-3.
    decay = log(n, 10**4)
    return _summed_ratio(
        n, grid, grid.damping - 2.3 * log(max(w * decay, min(decay, 1))), report, w
    )


def aliased_ratio(n: int, grid: Grid, report: Report) -> tuple[float, float]:
    """With little damping there is little rounding, but the result is a mean of the ratios at n,
    3n, 5n, ..., with the shares that `aliases` gives."""
    return _summed_ratio(n, grid, grid.damping, report, 1.0)


def aliases(grid: Grid) -> tuple[Real, Real]:
    """The logarithms of 1, 3, 5, ..., and the share of each multiple of n."""
    j = np.arange(8.0)
    shares = np.exp(-grid.damping * j) / np.sqrt(2 * j + 1)
    return np.log(2 * j + 1), shares / shares.sum()


def estimate(n: int, report: Report, w: float = 1.0) -> tuple[float, float, float]:
    """E[(1 - w)^fix], its error and its exponent. The coarse grid's error bounds the fine one's."""
    with solving("ratio", n):
        coarse, _ = smooth_ratio(n, COARSE, progress.part(report, 0, 0.3), w)
        value, exponent = smooth_ratio(n, FINE, progress.part(report, 0.3, 1), w)
        ripple = _RIPPLE * float(n) ** -1.5
        if not abs(value - coarse) < _LARGEST_DISAGREEMENT + ripple:
            raise ConvergenceError(f"two grids differ by {abs(value - coarse):.1e}")
    return value, 2 * abs(value - coarse) + ripple + _ERROR_FLOOR, exponent


def binomial_moments(n: int, orders: int, grid: Grid, report: Report) -> list[float]:
    """The smooth parts of E[C(fix, r)] for r = 1..orders, on one grid."""
    scaled, weights = _points(grid, grid.damping)
    equation = Equation(n, scaled / float(n), grid, report)
    sums = np.array(equation.slopes_by_order(orders)).real @ weights
    s = equation.s_slope.real @ weights
    return [float((-1) ** r * total / s) for r, total in enumerate(sums)]
