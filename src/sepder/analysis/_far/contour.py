"""The smooth part of b_n/s_n, from the generating functions at points. See docs/asymptotics.md.

At x = ρ e^-ε, the column sums A_k of the paper's table solve

    A = G * (x δ - N),    N_k = A_k^2 / (S^2 (S - A_k)),    and then B = S - A_0.

Cauchy's integral of x B'(x) and of x S'(x), on ε = (D/2 + iπj)/n, is an alternating series, which
Euler's method sums (Abate and Whitt).
"""

from collections.abc import Callable
from math import comb, log, sqrt
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres
from threadpoolctl import threadpool_limits

from sepder._arguments import brief
from sepder._errors import ConvergenceError
from sepder._runtime import memory, progress
from sepder._runtime.progress import Report
from sepder.analysis._far.branch_cut import RHO, Complex, exponentials, phi
from sepder.analysis._far.convolution import Convolution, panel_lengths


class Grid(NamedTuple):
    degree: int  # of the polynomial on each panel
    panels_per_n: int  # no panel is longer than n over this
    step: float  # of the trapezoid rule along the cut
    damping: float  # D at n = 10^4: aliasing falls like e^-D, and rounding grows like e^(D/2)
    plain_terms: int  # of the alternating series, before Euler's averaging starts
    averaged_terms: int


COARSE = Grid(12, 16, 0.42, 16.5, 9, 11)
FINE = Grid(16, 20, 0.33, 18.0, 11, 14)

NEWTON_STEPS = 30
_TOLERANCE = 2e-13  # on the scaled residual's root mean square
_KRYLOV_STEPS = 60
# The true ratio ripples about its smooth part by about 0.012 n^(-3/2): docs/asymptotics.md.
_RIPPLE = 0.025
_ERROR_FLOOR = 1e-9  # rounding, which can make two grids agree by chance
_LARGEST_DISAGREEMENT = 2e-8


def _linear_solve(operator: Callable[[Complex], Complex], right: Complex, rtol: float) -> Complex:
    """One GMRES serves every ε, since their operators have nearly the same spectrum."""
    flat = LinearOperator(
        (right.size, right.size),
        matvec=lambda vector: operator(vector.reshape(right.shape)).ravel(),
        dtype=np.complex128,
    )
    solution, failed = gmres(flat, right.ravel(), rtol=rtol, restart=_KRYLOV_STEPS, maxiter=3)
    if failed:
        raise ConvergenceError("GMRES did not converge")
    return np.asarray(solution, dtype=np.complex128).reshape(right.shape)


def _size(values: Complex) -> float:
    return float(np.sqrt(np.mean(np.abs(values) ** 2)))


def _derivatives(n: int, epsilon: Complex, grid: Grid, report: Report) -> tuple[Complex, Complex]:
    """dB/dε and dS/dε at each ε."""
    rates, *kernels = exponentials(n, epsilon, grid.step)
    # N_k starts at x^(2k+2) and G_k at x^k, so nothing past k = n/3 reaches the coefficient of x^n.
    lengths = panel_lengths(n, n // grid.panels_per_n, grid.degree)
    spent = 0.0
    convolve = Convolution(
        lengths, grid.degree, epsilon, rates.real, kernels, lambda: report(spent)
    )
    centre, centre_slope = phi(epsilon)
    x, s = RHO * np.exp(-epsilon), sqrt(2) * np.exp(-centre)
    s_slope = -s * centre_slope
    point = np.zeros((len(convolve.k), len(epsilon)), dtype=np.complex128)
    point[0] = x
    # A_k falls like k^(-1/2) / log k, so this scale gives every k its say in the residual.
    scale = np.sqrt(1 + convolve.k)[:, None]
    a = convolve(point) / (1 + np.log1p(convolve.k)[:, None] / 8)

    for _ in range(NEWTON_STEPS):
        quadratic = a**2 / (s**2 * (s - a))
        by_a = a * (2 * s - a) / (s * (s - a)) ** 2
        residual = scale * (convolve(point - quadratic) - a)
        size = _size(residual) / _size(scale * a)
        if not np.isfinite(size):
            raise ConvergenceError("Newton's method diverged")
        if size < _TOLERANCE:
            break
        spent = 0.1 + 0.6 * max(log(size) / log(_TOLERANCE), 0)
        rtol = min(max(size, 0.1 * _TOLERANCE / size), 0.1)
        step = _linear_solve(lambda v, d=by_a / scale: v + scale * convolve(d * v), residual, rtol)  # type: ignore[misc]
        a = a + step / scale
    else:
        raise ConvergenceError(f"Newton's method did not converge in {NEWTON_STEPS} steps")

    spent = 0.75
    by_s = -quadratic * (2 / s + 1 / (s - a))
    right = convolve(point - quadratic, kernel=1) - convolve(point + by_s * s_slope)
    a_slope = _linear_solve(lambda v: v + convolve(by_a * v), right, _TOLERANCE)
    return s_slope - a_slope[0], s_slope


def smooth_ratio(n: int, grid: Grid, report: Report) -> tuple[float, float]:
    """The smooth part of b_n/s_n on one grid, and its local exponent."""
    plain, averaged = grid.plain_terms, grid.averaged_terms
    j = np.arange(plain + averaged + 1)
    # Aliasing brings in the ratio's change from n to 3n, which falls like (log n)^-3.
    damping = grid.damping - 2.3 * log(log(n, 10**4))
    scaled = (damping / 2 + 1j * np.pi * j).astype(np.complex128)
    # The binomial mean of the last partial sums gives each late term this share.
    shares = np.cumsum([comb(averaged, i) for i in range(averaged + 1)])[::-1] / 2**averaged
    weights = (-1.0) ** j * np.concatenate([[0.5], np.ones(plain - 1), shares])
    # The matrices are small, so BLAS threads would only spin.
    with threadpool_limits(1, user_api="blas"):
        slopes = np.array(_derivatives(n, scaled / float(n), grid, report))
    b, s = slopes.real @ weights
    # A factor nε under the integral differentiates by log n.
    b_growth, s_growth = (slopes * scaled).real @ weights
    return float(b / s), float(s_growth / s - b_growth / b)


def estimate(n: int, report: Report) -> tuple[float, float, float]:
    """b_n/s_n, its error and its local exponent. The coarse grid's error bounds the fine one's."""
    memory.require(int(5e6 * (log(n) + 20)), f"the ratio at n = {brief(n)}")
    try:
        coarse, _ = smooth_ratio(n, COARSE, progress.part(report, 0, 0.3))
        value, exponent = smooth_ratio(n, FINE, progress.part(report, 0.3, 1))
        ripple = _RIPPLE * float(n) ** -1.5
        if not abs(value - coarse) < _LARGEST_DISAGREEMENT + ripple:
            raise ConvergenceError(f"two grids differ by {abs(value - coarse):.1e}")
    except ConvergenceError as error:
        raise ConvergenceError(f"no ratio at n = {brief(n)}: {error}") from None
    return value, 2 * abs(value - coarse) + ripple + _ERROR_FLOOR, exponent
