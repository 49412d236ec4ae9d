"""G_k, the coefficients of 1/K in q, as a sum of exponentials in k. See docs/results/decay.md.

With V(ρ e^-u) = e^φ(u) / √2, nothing cancels near the singularity:

    K = V(xq) V(x/q) + V(x)^2 - 1 = (expm1(φ(ε - z) + φ(ε + z)) + expm1(2 φ(ε))) / 2,    q = e^z.

On the cut z = ε + t, 0 < t < -2 log ρ, the first φ is ±iθ. If 2πi w is the jump of 1/K there,
G_k is the integral of w e^(-z|k|) dt.
"""

from math import log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Real = NDArray[np.float64]
Complex = NDArray[np.complex128]

RHO = 3 - 2 * sqrt(2)
_CUT = -2 * log(RHO)
_SCALE = 4 * sqrt(2)


def phi(u: Complex) -> tuple[Complex, Complex]:
    """φ(u) and its derivative, from ρ - ρ e^-u = 4√2 sinh(φ/2)^2."""
    value = 2 * np.arcsinh(np.sqrt(-RHO * np.expm1(-u) / _SCALE))
    return value, 2 * RHO * np.exp(-u) / (_SCALE * np.sinh(value))


class Exponentials(NamedTuple):
    """G_k at ε[j] is the sum over i of weights[i, j] e^(-(ε[j] + rates[i]) |k|)."""

    rates: Real
    weights: Complex
    derivative_weights: Complex  # the same for dG_k/dε


def exponentials(n: int, epsilon: Complex, step: float) -> Exponentials:
    """The trapezoid rule in s = log(t / (cut - t)), with the two flat tails squeezed."""
    low, high, tail = -log(n) - 4, 3, 4.4
    u = np.arange(low - tail, high + tail, step)[:, None]
    s = u - np.exp(low - u) + np.exp(u - high)
    t, rest = _CUT / (1 + np.exp(-s)), _CUT / (1 + np.exp(s))
    dt = step * (1 + np.exp(low - u) + np.exp(u - high)) * t * rest / _CUT
    half_sine = np.sqrt(RHO * np.expm1(t) / _SCALE)
    half_cosine = np.sqrt(-np.expm1(-rest) / (RHO * _SCALE))
    theta = 2 * np.arctan2(half_sine, half_cosine)
    near_slope = RHO * np.exp(t) / (_SCALE * half_sine * half_cosine)
    (centre, centre_slope), (far, far_slope) = phi(epsilon), phi(2 * epsilon + t)

    def side(sign: complex) -> tuple[Complex, Complex]:
        """1/K and its derivative in ε, where φ(ε - z) = sign θ."""
        both = sign * theta + far
        k = (np.expm1(both) + np.expm1(2 * centre)) / 2
        slope = np.exp(both) * (near_slope / sign + far_slope) / 2
        return 1 / k, -(slope + np.exp(2 * centre) * centre_slope) / k**2

    above, below = side(-1j), side(1j)
    value, derivative = ((a - b) * dt / (2j * np.pi) for a, b in zip(above, below, strict=True))
    return Exponentials(t[:, 0], value, derivative)
