"""The constant C with no fit, from the equation at the singularity: docs/results/conjectures.md.

For 1 << k << 1/ε, √k A_k depends on k and on the weight w only through log k + Λ(w), and
C = -π Λ'(1). The corrections are powers of 1/k and of kε, where the fit's are powers of 1/log n.
"""

from math import pi

import numpy as np

from sepder._runtime.progress import Report
from sepder.analysis._far.equation import Equation, Grid

_N = 10**50  # 1/ε
_PLACES = (1e21, 1e23, 1e25)  # values of k
_REACH = 6  # panels on each side, for the derivative in log k


def constants(grid: Grid, report: Report) -> list[float]:
    """One value at each place."""
    equation = Equation(_N, np.array([1 / _N], dtype=np.complex128), grid, report)
    solved = equation.solve(1.0)
    k, a, by_weight = (
        values[:: grid.degree].real.ravel()
        for values in (equation.k, solved, equation.by_weight(solved))
    )
    found = []
    for middle in np.searchsorted(k, _PLACES):
        near = slice(middle - _REACH, middle + _REACH + 1)
        # The reciprocal is nearly linear in log k.
        reciprocal = 1 / (np.sqrt(k[near]) * a[near])
        curve = np.polynomial.Polynomial.fit(np.log(k[near] / k[middle]), reciprocal, _REACH)
        by_log_k = curve.deriv()(0)
        found.append(float(pi * reciprocal[_REACH] * by_weight[middle] / a[middle] / by_log_k))
    return found
