"""Fits log n = a u + β log u + c_0 + c_1/u + c_2/u^2 + ..., where u = (b_n/s_n)^(-1/γ).

Then b_n/s_n ~ C/(log n)^γ with C = a^γ. Inverted like this, the law needs no powers of log log n.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from sepder._errors import ConvergenceError
from sepder.analysis._far.branch_cut import Real

_STEPS = 8  # of Gauss and Newton's method, which needs about four


def _columns(u: Real, powers: int) -> Real:
    return np.array([u, np.log(u), *(u**-i for i in range(powers + 1))]).T


class Fit(NamedTuple):
    coefficients: Sequence[float]  # a, β, c_0, c_1, ...
    exponent: float = 2.0

    @property
    def constant(self) -> float:
        return float(self.coefficients[0] ** self.exponent)

    def log_length(self, ratios: Real) -> Real:
        u = ratios ** (-1 / self.exponent)
        logs: Real = _columns(u, len(self.coefficients) - 3) @ np.array(self.coefficients)
        return logs

    def ratio(self, log_length: float) -> float:
        """For n from about 10^6 on, where u lies between these two guesses."""
        a = self.coefficients[0]
        low, high = ((scale * log_length / a) ** -self.exponent for scale in (1.5, 0.7))
        return float(
            brentq(lambda r: self.log_length(np.array([r]))[0] - log_length, low, high, xtol=1e-300)
        )


def _least_squares(columns: Real, wanted: Real, ratios: Real) -> Real:
    """Rounding in a ratio grows with n, so far rows count less."""
    weighted = columns * ratios[:, None]
    scale = np.abs(weighted).max(axis=0)
    solution: Real = np.linalg.lstsq(weighted / scale, wanted * ratios, rcond=None)[0] / scale
    return solution


def fit(log_lengths: Real, ratios: Real, powers: int, exponent: float = 2.0) -> Fit:
    columns = _columns(ratios ** (-1 / exponent), powers)
    return Fit(_least_squares(columns, log_lengths, ratios).tolist(), exponent)


def fit_with_exponent(log_lengths: Real, ratios: Real, powers: int) -> Fit:
    """Starts well away from γ = 2, so that finding it is evidence."""
    exponent = 2.2
    for _ in range(_STEPS):
        found = fit(log_lengths, ratios, powers, exponent)
        nudged = found._replace(exponent=exponent + 1e-5)
        slope = (nudged.log_length(ratios) - found.log_length(ratios)) / 1e-5
        columns = np.column_stack([_columns(ratios ** (-1 / exponent), powers), slope])
        step = float(_least_squares(columns, log_lengths, ratios)[-1])
        exponent += step
    if not abs(step) < 1e-6:
        raise ConvergenceError("the fit with a free exponent did not converge")
    return fit(log_lengths, ratios, powers, exponent)
