"""What a sequence of shares seems to do. It is numerical evidence: see docs/results/shares.md.

The shares are averaged over five windows, each a fixed factor longer than the last. That evens out
ripples, and turns a term in a power of n into a geometric progression, which Aitken's rule sums.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import exp, inf, log, pi, sin
from typing import Literal, NamedTuple

Behaviour = Literal["constant", "periodic", "power", "faster", "finite", "unknown"]

LEAST_N = 60
_SCALE = 1.6  # from each window to the next
_WINDOWS = 5  # the shortest serves only the local exponent
_LONGEST_PERIOD = 12
_ROUNDING = 1e-12
# The ratio of steps is 0.63 for 1/n, 0.79 for n^(-1/2), and 0.95 for the separable permutations.
_FASTEST, _SLOWEST = 0.45, 0.86
_LEAST_POWER = 0.35


class Verdict(NamedTuple):
    behaviour: Behaviour
    limit: float | list[float] | None = None  # a list, by n modulo its length
    limit_error: float | None = None
    exponent: float | None = None  # the share is like n^-exponent
    exponent_error: float | None = None
    reason: str | None = None  # why there is no estimate


def withheld(reason: str) -> Verdict:
    return Verdict("unknown", reason=reason)


class _Windows:
    """Of the lengths in one residue class, shortest first."""

    def __init__(self, last: int, period: int, residue: int) -> None:
        self._period = period
        self._tops = [last / _SCALE**k for k in reversed(range(_WINDOWS))]
        self.lengths = [
            [n for n in range(int(top / _SCALE) + 1, int(top) + 1) if n % period == residue]
            for top in self._tops
        ]

    def means(self, values: Sequence[float]) -> list[float]:
        means = []
        for top, lengths in zip(self._tops, self.lengths, strict=True):
            weights = [sin(pi * log(top / n, _SCALE)) ** 2 / n for n in lengths]
            means.append(
                sum(w * values[n] for w, n in zip(weights, lengths, strict=True)) / sum(weights)
            )
        return means

    def ripples(self, values: Sequence[float]) -> list[float]:
        """The largest second difference in each of the last two."""
        p = self._period
        return [
            max(abs(values[n] - 2 * values[n - p] + values[n - 2 * p]) for n in lengths)
            for lengths in self.lengths[-2:]
        ]


def _steady_limit(values: Sequence[float], noise: float) -> tuple[float, float] | None:
    """The limit of four values and its error, if their steps shrink by a steady factor."""
    _, middle, latest = steps = [b - a for a, b in pairwise(values)]
    if max(abs(middle), abs(latest)) <= noise:
        return values[-1], 3 * noise
    before, ratio = (b / a if a else inf for a, b in pairwise(steps))
    is_in_range = _FASTEST < min(before, ratio) <= max(before, ratio) < _SLOWEST
    if not (is_in_range and -0.02 < ratio - before < 0.08):
        return None
    rest = latest * ratio / (1 - ratio)
    drift = abs(latest + rest - middle * before / (1 - before))
    # A term in n^(-1/2) may still hide behind one in 1/n.
    return values[-1] + rest, 4 * drift + 2 * abs(latest) + noise


def _limit_within_reach(values: Sequence[float], noise: float) -> tuple[float, float] | None:
    """If all steps are small. They shrink near a turning point too, and can then grow again."""
    steps = [abs(b - a) for a, b in pairwise(values)]
    if steps[-1] <= 0.7 * max(steps) and 5 * max(steps) < 0.02 * values[-1]:
        return values[-1], 5 * max(steps) + noise
    return None


def _of_residue(logs: Sequence[float], windows: _Windows) -> Verdict | None:
    late = [logs[n] for lengths in windows.lengths[2:] for n in lengths]
    if max(late) == -inf:
        return Verdict("faster", 0.0, 0.0)
    shares = [exp(value) for value in logs]
    before, ripple = windows.ripples(shares)
    if ripple <= max(0.75 * before, _ROUNDING):
        means, noise = windows.means(shares)[1:], ripple / 2 + _ROUNDING
        found = _steady_limit(means, noise) or _limit_within_reach(means, noise)
        if found and found[1] < 0.1 * found[0] and abs(log(found[0]) - late[-1]) < 0.3:
            return Verdict("constant", *found)
    if any(logs[n] == -inf for lengths in windows.lengths for n in lengths):
        return None
    before, ripple = windows.ripples(logs)
    centres = windows.means([log(n or 1) for n in range(len(logs))])
    points = pairwise(zip(centres, windows.means(logs), strict=True))
    slopes = [(y0 - y1) / (x1 - x0) for (x0, y0), (x1, y1) in points]
    _, earlier, latest = (b - a for a, b in pairwise(slopes))
    if slopes[-1] > 3 and latest > 1.15 * earlier > 0.2 * slopes[1] and ripple < 0.5 * slopes[-1]:
        return Verdict("faster", 0.0, 0.0)
    found = _steady_limit(slopes, 1e-9)
    if found and ripple <= max(0.75 * before, 1e-9) and found[0] > max(_LEAST_POWER, 6 * found[1]):
        return Verdict("power", 0.0, 0.0, found[0], found[1] + ripple)
    return None


def _span(values: list[float], errors: list[float]) -> tuple[float, float] | None:
    """One value and error that cover them all, if they overlap."""
    lows, highs = ([v + sign * e for v, e in zip(values, errors, strict=True)] for sign in (-1, 1))
    return (
        ((max(highs) + min(lows)) / 2, (max(highs) - min(lows)) / 2)
        if max(lows) <= min(highs)
        else None
    )


def _joined(verdicts: list[Verdict]) -> Verdict:
    limits = [verdict.limit if isinstance(verdict.limit, float) else 0.0 for verdict in verdicts]
    errors = [verdict.limit_error or 0.0 for verdict in verdicts]
    if any(limits):
        span = _span(limits, errors)
        return Verdict("constant", *span) if span else Verdict("periodic", limits, max(errors))
    powers = [(v.exponent, v.exponent_error or 0.0) for v in verdicts if v.exponent is not None]
    if not powers:
        return verdicts[0]
    # The slowest residues set the pace.
    slowest = [(power, error) for power, error in powers if power - error <= sum(min(powers))]
    span = _span([power for power, _ in slowest], [error for _, error in slowest])
    return Verdict("power", 0.0, 0.0, *(span or min(powers)))


def judge(logs: Sequence[float]) -> Verdict:
    """From the logarithm of the share at each length from 0 on."""
    last = len(logs) - 1
    if last < LEAST_N:
        return withheld(f"an estimate needs terms up to n = {LEAST_N} at least")
    # The shortest window must hold a length or two of each residue.
    longest = min(int(last / _SCALE**_WINDOWS * (_SCALE - 1) / 1.5), _LONGEST_PERIOD)
    for period in range(1, longest + 1):
        verdicts = [_of_residue(logs, _Windows(last, period, r)) for r in range(period)]
        if all(verdicts):
            return _joined([verdict for verdict in verdicts if verdict])
    return withheld("at these lengths neither the share nor its local exponent settles")
