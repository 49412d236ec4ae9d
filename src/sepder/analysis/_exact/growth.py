"""A class's growth rate, from the class alone: docs/internals/analysis.md gives the method."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from decimal import Context, Decimal, localcontext
from itertools import product
from typing import Literal, NamedTuple

from sepder._classes.basis import longest_member_bound
from sepder._classes.pattern_class import PatternClass
from sepder._classes.patterns import Basis, Pattern
from sepder._classes.regular import runs_allowed, sides
from sepder._classes.system import Combination, Part, System, system_of
from sepder._counting.request import ask
from sepder._errors import TooLargeError
from sepder._runtime.limits import MAX_N

GrowthKind = Literal["finite", "polynomial", "exponential", "unknown"]

# Poles of high order cancel, and the radius is wanted to 13 digits.
_DIGITS, _HALVINGS, _NEWTON_STEPS = 120, 46, 300
_LARGEST_RADIUS = "0.63"  # past it a class is polynomial (Kaiser and Klazar)


class ClassGrowth(NamedTuple):
    kind: GrowthKind
    rate: float | None = None
    error: float | None = None


def _is_polynomial(basis: Basis) -> bool:
    """It must contain none of ten classes (Huczynska and Vatter): two monotone runs side by side or
    one above the other, the sums of 1 and 21, and the reverse of those."""
    tests: list[Callable[[Pattern], bool]] = [
        lambda p: all(abs(value - i) <= 1 for i, value in enumerate(p, 1)),
        lambda p: all(abs(value - i) <= 1 for i, value in enumerate(p[::-1], 1)),
    ]
    return all(any(map(test, basis)) for test in tests) and not any(map(runs_allowed, sides(basis)))


class _Series:
    """The values at a real x of the series of every class in a system.

    A class depends on itself and on smaller ones. So from the smallest up, each has two unknowns,
    its sums and its skew sums, and two quadratic equations.
    """

    def __init__(self, system: System) -> None:
        self._system = system
        self._classes: defaultdict[int, list[Part]] = defaultdict(list)
        for part in sorted(system.products_of, key=lambda part: -part.forbidden.bit_count()):
            self._classes[part.forbidden].append(part)

    def _solve(self, parts: list[Part], x: Decimal, values: dict[Part, Decimal]) -> bool:
        """Newton's method from 0 converges just while no eigenvalue of the Jacobian reaches 1."""

        def linear(combination: Combination) -> list[Decimal]:
            """Its constant term, and its factors of the sums and of the skew sums."""
            form = [combination.point * x, Decimal(0), Decimal(0)]
            for part, factor in combination.parts:
                if part in parts:
                    form[1 + part.skew] += factor
                else:
                    form[0] += factor * values[part]
            return form

        forms = [[[Decimal(0)] * 3 for _ in range(3)] for _ in range(2)]
        for part in parts:
            for number in self._system.products_of[part]:
                _, *factors = self._system.products[number]
                left, right = (linear(self._system.sets[factor]) for factor in factors)
                for i, j in product(range(3), repeat=2):
                    forms[part.skew][i][j] += left[i] * right[j]
        y = [Decimal(1), Decimal(0), Decimal(0)]
        for _ in range(_NEWTON_STEPS):
            slopes = [
                [sum((f[i][j] + f[j][i]) * y[j] for j in range(3)) for i in range(3)] for f in forms
            ]
            gaps = [
                sum(s * v for s, v in zip(slopes[k], y, strict=True)) / Decimal(2) - y[k + 1]
                for k in (0, 1)
            ]
            a, b, c, d = 1 - slopes[0][1], slopes[0][2], slopes[1][1], 1 - slopes[1][2]
            if min(a, d, a * d - b * c) <= 0:
                return False
            steps = [
                (d * gaps[0] + b * gaps[1]) / (a * d - b * c),
                (c * gaps[0] + a * gaps[1]) / (a * d - b * c),
            ]
            y[1:] = y[1] + steps[0], y[2] + steps[1]
            if sum(map(abs, steps)) <= (abs(y[1]) + abs(y[2])).scaleb(-_DIGITS // 2):
                values.update((part, y[1 + part.skew]) for part in parts)
                return True
        return False

    def diverging(self, x: Decimal) -> int:
        """How many of the classes have their radius below x."""
        values: dict[Part, Decimal] = {}
        failures = 0
        for parts in self._classes.values():
            try:
                failures += not self._solve(parts, x, values)
            except KeyError:  # a smaller class diverges
                failures += 1
        return failures

    def radius(self) -> Decimal:
        low, high = Decimal(0), Decimal(_LARGEST_RADIUS)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (low, middle) if self.diverging(middle) else (middle, high)
        return high


def growth_of(pattern_class: PatternClass) -> ClassGrowth:
    basis = pattern_class.basis
    if longest_member_bound(basis) is not None:
        return ClassGrowth("finite", 0.0, 0.0)
    if pattern_class.shaded:  # every test below needs a class that is closed under deleting points
        return ClassGrowth("unknown")
    if _is_polynomial(basis):
        return ClassGrowth("polynomial", 1.0, 0.0)
    if [*map(len, basis)] == [3]:  # the Catalan numbers
        return ClassGrowth("exponential", 4.0, 0.0)
    if not pattern_class.is_separable:
        from sepder._rational.series import growth_rate, quickly_proved

        series = quickly_proved(ask(MAX_N, basis=pattern_class))
        return ClassGrowth("exponential", *((growth_rate(series)[0], 1e-12) if series else ()))
    with localcontext(Context(_DIGITS)), suppress(TooLargeError):
        radius = _Series(system_of(pattern_class.separable_basis)).radius()
        return ClassGrowth("exponential", float(1 / radius), 1e-12)
    return ClassGrowth("exponential")


def has_close_rival(pattern_class: PatternClass, rate: float, margin: float) -> bool:
    """Whether a class in its system grows more slowly, but by less than this factor."""
    with localcontext(Context(_DIGITS)):
        series = _Series(system_of(pattern_class.separable_basis))
        near, far = (Decimal(min(factor / rate, 0.9)) for factor in (1 + 1e-11, margin))
        return series.diverging(near) != series.diverging(far)
