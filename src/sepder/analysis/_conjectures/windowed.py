"""The Fourier transform of a sequence's middle, in high precision, once its growth is removed."""

from collections.abc import Sequence
from fractions import Fraction
from math import log, pi

from flint import acb, arb, ctx, fmpq

_WIDTHS = 40  # in the sequence's length. The window's cut ends are then e^-200 of its middle.
_BITS = 400
_SPAN = 12  # terms, of which the largest gives the size near a place


def _trend(values: Sequence[int], start: int) -> tuple[float, float]:
    """(g, α) for which the terms are about as large as a constant times e^(gn) n^α."""
    points = []
    for quarter in (1, 2, 3):
        first = quarter * len(values) // 4
        place = max(range(first, first + _SPAN), key=lambda i: abs(values[i]))
        if not values[place]:
            first -= next((i for i, value in enumerate(values[first::-1]) if value), first + 1) - 1
            span = f"from n = {start + first}" + " for a long stretch" * any(values[first:])
            raise ValueError(f"the terms vanish {span}, so they have no spectrum")
        points.append((place, log(place), log(abs(values[place]))))
    (n1, l1, y1), (n2, l2, y2) = (
        [b - a for a, b in zip(points[1], point, strict=True)] for point in points[::2]
    )
    determinant = n1 * l2 - n2 * l1
    return (y1 * l2 - y2 * l1) / determinant, (n1 * y2 - n2 * y1) / determinant


def width_for(last: int) -> float:
    """Of a peak: its standard deviation, in turns."""
    return _WIDTHS / (2 * pi * last)


class Windowed:
    """A height is log10 of the transform's size, over the sum of the terms' sizes."""

    def __init__(self, values: Sequence[int], start: int) -> None:
        last = len(values) - 1
        self.width = width_for(last)
        growth, power = _trend(values, start)
        with ctx.workprec(_BITS):
            terms = [arb(0)]
            for n in range(1, last + 1):
                offset = arb(_WIDTHS * (2 * n - last)) / (2 * last)
                exponent = n * arb(growth) + power * arb(n).log() + offset * offset / 2
                terms.append(arb(values[n]) * (-exponent).exp())
            total = sum(map(abs, terms))
            self._terms = [term / total for term in terms]
            self.floor = self._height(
                acb(sum(map(abs, self._terms[:_SPAN] + self._terms[-_SPAN:])))
            )

    @staticmethod
    def _height(value: acb) -> float:
        size = abs(value.mid()).mid()
        return float(size.log()) / log(10) if size > 0 else -0.3 * _BITS

    def curve(self) -> list[float]:
        """The heights at evenly spaced frequencies from 0 to 1/2, at least 6 to a peak's width."""
        size = 1 << len(self._terms).bit_length()
        with ctx.workprec(_BITS):
            values = acb.dft([*map(acb, self._terms), *[acb(0)] * (size - len(self._terms))])
            return [self._height(value) for value in values[: size // 2 + 1]]

    def height(self, frequency: Fraction) -> float:
        j, m = frequency.numerator, frequency.denominator
        with ctx.workprec(_BITS):
            phases = (acb(arb(fmpq(2 * j * r, m))).exp_pi_i() for r in range(m))
            parts = (phase * sum(self._terms[r::m]) for r, phase in enumerate(phases))
            return self._height(sum(parts, acb(0)))
