"""Convolution in k with a sum of exponentials, on a grid of O(log n) points.

For each rate z, the sum y_k of e^(-z(k - m)) f_m over m <= k obeys y_k = e^-z y_(k-1) + f_k, and
so does its mirror image. Away from k = 0 both are as smooth as f. So each panel of the grid solves
that recurrence for a polynomial, and hands its last value on. The factor e^(-εk) is taken out
first, which leaves real matrices that all the points ε share.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from sepder.analysis._far.branch_cut import Complex, Real


def panel_lengths(end: int, longest: int, degree: int) -> list[int]:
    """Lengths that double from k = 0 to `end`. A panel as long as its degree holds every k."""
    lengths: list[int] = []
    edge = 0
    while edge < end:
        length = min(edge, longest)
        # On a shorter panel, Chebyshev points would lie closer together than the integers.
        lengths.append(length if 2 * length >= degree**2 else degree)
        edge += lengths[-1]
    return lengths


@cache
def _chebyshev(degree: int) -> tuple[Real, Real]:
    """Points on [0, 1], and the matrix that differentiates a polynomial given at them."""
    points = np.sin(np.pi * np.arange(degree + 1) / (2 * degree)) ** 2
    signs = (-1.0) ** np.arange(degree + 1)
    signs[[0, -1]] *= 2
    matrix = np.outer(signs, 1 / signs) / (points[:, None] - points + np.eye(degree + 1))
    return points, matrix - np.diag(matrix.sum(axis=1))


def _differences(length: int, degree: int) -> tuple[Real, Real]:
    """A panel's offsets in k, and the matrix that takes y_k at them to y_k - y_(k-1)."""
    if length == degree:
        return np.arange(degree + 1.0), np.eye(degree + 1) - np.eye(degree + 1, k=-1)
    points, derivative = _chebyshev(degree)
    # Taylor's series ends for a polynomial, and unlike a subtraction it works at k = 10^100.
    term, total = -np.eye(degree + 1), np.zeros_like(derivative)
    for order in range(1, degree + 1):
        term = term @ derivative / (-order * float(length))
        total += term
    return points * float(length), total


class _Panel(NamedTuple):
    """Axes: p for the points after the first, t for the rates, j for the points ε."""

    offsets: Real  # p
    phase: Complex  # p, j: e^(ε offset)
    from_inflow: Real  # p, t
    to_outflow: Real  # t, p
    local: Complex  # kernel, j, p, p


def _panel(length: int, degree: int, rates: Real, epsilon: Complex, kernels: Complex) -> _Panel:
    offsets, difference = _differences(length, degree)
    decay = np.exp(-rates)[:, None, None]
    steps = -np.expm1(-rates)[:, None, None] * np.eye(degree) + decay * difference[1:, 1:]
    inverse = np.linalg.inv(steps).astype(np.float64, copy=False)
    summed = _real_times(inverse.reshape(len(rates), -1).T, kernels)
    return _Panel(
        offsets[1:],
        np.exp(offsets[1:, None] * epsilon),
        np.ascontiguousarray((-decay[:, 0] * (inverse @ difference[1:, 0])).T),
        inverse[:, -1].copy(),
        np.ascontiguousarray(summed.transpose(0, 2, 1)).reshape(len(kernels), -1, degree, degree),
    )


def _real_times(matrix: Real, values: Complex) -> Complex:
    """Half the work of a complex product. The last axis of `values` must be contiguous."""
    return (matrix @ values.view(np.float64)).view(np.complex128)


class Convolution:
    """Acts on even functions of k, as arrays with a row for each k and a column for each ε."""

    def __init__(
        self,
        lengths: Sequence[int],
        degree: int,
        epsilon: Complex,
        rates: Real,
        kernels: Sequence[Complex],
        poll: Callable[[], object],
    ) -> None:
        self._degree, self._kernels, self._poll = degree, np.array(kernels), poll
        shapes = {}
        for length in set(lengths):
            shapes[length] = _panel(length, degree, rates, epsilon, self._kernels)
            poll()
        self._panels = [shapes[length] for length in lengths]
        edges = accumulate(lengths, initial=0)
        offsets = [float(edge) + p.offsets for edge, p in zip(edges, self._panels, strict=False)]
        self.k: Real = np.concatenate([[0.0], *offsets])

    def _sweep(
        self, kernel: int, panels: Sequence[_Panel], f: Complex, y: Complex, total: Complex
    ) -> Complex:
        """Adds the weighted y to `total` at all points but the first, and returns the last y."""
        weights = self._kernels[kernel]
        for index, panel in enumerate(panels):
            points = slice(1 + index * self._degree, 1 + (index + 1) * self._degree)
            source = f[points] * panel.phase
            local = (panel.local[kernel] @ source.T[:, :, None])[:, :, 0].T
            total[points] += (_real_times(panel.from_inflow, weights * y) + local) / panel.phase
            y *= panel.from_inflow[-1][:, None]
            y += _real_times(panel.to_outflow, source)
            y *= 1 / panel.phase[-1]
        return y

    def __call__(self, f: Complex, kernel: int = 0) -> Complex:
        self._poll()
        whole = self._kernels[kernel].sum(axis=0)
        # Both runs count m = k, except at the two ends, where one of them starts.
        total: Complex = -whole * f
        total[-1] = 0
        y = np.tile(f[-1], (self._kernels.shape[1], 1))
        y = self._sweep(kernel, self._panels[::-1], f[::-1], y, total[::-1])
        total[0] += (self._kernels[kernel] * y).sum(axis=0)
        self._sweep(kernel, self._panels, f, y, total)
        return total
