"""A range for the growth rate, from the ratios of the terms. bench/growth.py calibrates it.

The ratios tend to the rate as 1/n if the terms have a power of n, but as 1/√n or slower if they
have a stretched exponential, and 40 terms cannot tell which. So the range covers the limits under
both, from several last terms, with a margin.
"""

from itertools import pairwise
from math import exp, gcd, log
from typing import NamedTuple

LEAST_TERMS = 20
MODELS = ((1, 2), (0.5, 1, 1.5))  # the powers of 1/n that the ratios may have
ENDS = (0, 1, 4)  # how many terms are left off
MARGIN, FLOOR = 0.5, 0.01  # of the limits' spread, and of the rate
WIDEST = 0.3  # of the rate: a wider range is withheld


class Estimate(NamedTuple):
    rate: float
    low: float
    high: float


def ratios_of(values: list[int], start: int, lag: int = 1) -> dict[int, float]:
    """For each n, the growth for each length from the term that lies `lag` terms before. Lengths
    that are always empty are passed over."""
    logs = {n: log(value) for n, value in enumerate(values, start) if value > 0}
    late = sorted(logs)[len(logs) // 2 :]
    step = lag * (gcd(*(n - late[0] for n in late)) or 1)
    return {
        n: exp(min((own - logs[n - step]) / step, 700))
        for n, own in logs.items()
        if n - step in logs
    }


def _limit(points: list[tuple[int, float]], powers: tuple[float, ...]) -> float:
    """Of the curve with these powers through the points, by Richardson's elimination."""
    rows = [[ratio, *(n**-power for power in powers)] for n, ratio in points]
    while len(rows) > 1:
        rows = [
            [(x * b[-1] - y * a[-1]) / (b[-1] - a[-1]) for x, y in zip(a[:-1], b[:-1], strict=True)]
            for a, b in pairwise(rows)
        ]
    return rows[0][0]


def estimate(values: list[int], start: int) -> Estimate | str:
    """Or why it is withheld."""
    if min(values[len(values) // 2 :]) < 0:
        return "some late terms are negative"
    if sum(map(bool, values)) < LEAST_TERMS:
        return f"it needs {LEAST_TERMS} terms that are not 0"
    # Over two terms, a ratio does not swing with the parity of n.
    ratios = sorted(ratios_of(values, max(start, 0), 2).items(), reverse=True)
    spacing = 2 * max(len(ratios) // 24, 1)
    needed = max(ENDS) + spacing * max(map(len, MODELS)) + 1
    steps = {a - b for (a, _), (b, _) in pairwise(ratios[:needed])}
    if len(ratios) < needed or len(steps) > 1 or ratios[0][0] + max(steps) < start + len(values):
        return "the last terms have zeros at no regular step"
    limits = [
        _limit(ratios[end::spacing][: len(powers) + 1], powers) for powers in MODELS for end in ENDS
    ]
    low, high = min(limits), max(limits)
    rate, margin = (low + high) / 2, MARGIN * (high - low) + FLOOR * high
    if not 0 < high - low + 2 * margin <= WIDEST * rate:
        return "the ratios do not settle, so the terms may be too few, or grow like a factorial"
    return Estimate(rate, low - margin, high + margin)
