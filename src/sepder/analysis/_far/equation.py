"""The reduced equation at points x = ρ e^-ε. See docs/results/decay.md.

With w = 1 - t, the column sums A_k of the weighted table solve

    A = G * (w x δ - N),    N_k = A_k^2 / (S^2 (S - A_k)),    and sum t^fix has the series S - A_0.
"""

from collections.abc import Callable
from math import log, sqrt
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from sepder._errors import ConvergenceError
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


class Equation:
    """Arrays have a row for each k and a column for each ε. A slope is a derivative in ε."""

    def __init__(self, n: int, epsilon: Complex, grid: Grid, report: Report) -> None:
        rates, *kernels = exponentials(n, epsilon, grid.step)
        # N_k starts at x^(2k+2) and G_k at x^k, so no k past n/3 reaches the coefficient of x^n.
        lengths = panel_lengths(n, n // grid.panels_per_n, grid.degree)
        self._spent = 0.0
        self._convolve = Convolution(
            lengths, grid.degree, epsilon, rates.real, kernels, lambda: report(self._spent)
        )
        self.k = self._convolve.k
        centre, centre_slope = phi(epsilon)
        self._s = sqrt(2) * np.exp(-centre)
        self.s_slope = -self._s * centre_slope
        self._point = np.zeros((len(self.k), len(epsilon)), dtype=np.complex128)
        self._point[0] = RHO * np.exp(-epsilon)
        # A_k falls like k^(-1/2) / log k, so this scale gives every k its say in a residual.
        self._scale = np.sqrt(1 + self.k)[:, None]

    def _quadratic(self, a: Complex) -> tuple[Complex, Complex]:
        """N, and its derivative in A."""
        s = self._s
        return a**2 / (s**2 * (s - a)), a * (2 * s - a) / (s * (s - a)) ** 2

    def _scaled_solve(self, by_a: Complex, right: Complex, rtol: float) -> Complex:
        scale, factor = self._scale, by_a / self._scale
        scaled = _linear_solve(
            lambda v: v + scale * self._convolve(factor * v), scale * right, rtol
        )
        return scaled / scale

    def solve(self, w: float) -> Complex:
        """A, by Newton's method."""
        source, scale = w * self._point, self._scale
        a: Complex = self._convolve(source) / (1 + w * np.log1p(self.k)[:, None] / 8)
        for _ in range(NEWTON_STEPS):
            quadratic, by_a = self._quadratic(a)
            residual = self._convolve(source - quadratic) - a
            size = _size(scale * residual) / _size(scale * a)
            if not np.isfinite(size):
                raise ConvergenceError("Newton's method diverged")
            if size < _TOLERANCE:
                self._spent = 0.75
                return a
            self._spent = 0.1 + 0.6 * max(log(size) / log(_TOLERANCE), 0)
            rtol = min(max(size, 0.1 * _TOLERANCE / size), 0.1)
            a = a + self._scaled_solve(by_a, residual, rtol)
        raise ConvergenceError(f"Newton's method did not converge in {NEWTON_STEPS} steps")

    def slope(self, a: Complex, w: float) -> Complex:
        """The slope of A_0."""
        convolve, s, source = self._convolve, self._s, w * self._point
        quadratic, by_a = self._quadratic(a)
        by_s = -quadratic * (2 / s + 1 / (s - a))
        right = convolve(source - quadratic, kernel=1) - convolve(source + by_s * self.s_slope)
        first: Complex = _linear_solve(lambda v: v + convolve(by_a * v), right, _TOLERANCE)[0]
        return first

    def by_weight(self, a: Complex) -> Complex:
        """The derivative of A in w."""
        return self._scaled_solve(self._quadratic(a)[1], self._convolve(self._point), _TOLERANCE)

    def slopes_by_order(self, orders: int) -> list[Complex]:
        """The slopes of the coefficients of w, w^2, ... in A_0. Each takes three convolutions.

        As N = A (V N + V^3 A), each order of N follows from lower orders of both.
        """
        convolve, v = self._convolve, 1 / self._s
        v_slope = -self.s_slope * v**2
        a: list[tuple[Complex, Complex]] = []  # each with its slope
        cofactor: list[tuple[Complex, Complex]] = []  # V N + V^3 A
        for order in range(orders):
            self._spent = 0.5 + 0.5 * order / orders
            n, n_slope = np.zeros_like(self._point), np.zeros_like(self._point)
            for (left, left_slope), (right, right_slope) in zip(a, cofactor[::-1], strict=True):
                n += left * right
                n_slope += left_slope * right + left * right_slope
            source, source_slope = (-n, -n_slope) if order else (self._point, -self._point)
            value, slope = convolve(source), convolve(source, kernel=1) + convolve(source_slope)
            a.append((value, slope))
            by_v = n + 3 * v**2 * value
            cofactor.append((v * n + v**3 * value, v * n_slope + v**3 * slope + by_v * v_slope))
        return [slope[0] for _, slope in a]
