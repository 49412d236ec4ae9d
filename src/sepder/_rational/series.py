"""The generating function of a finite automaton, and what follows from it."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import count, islice
from operator import mul
from random import Random
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz_poly

from sepder._classes.question import Question
from sepder._classes.regular import bounded_sides
from sepder._errors import TooLargeError
from sepder._rational.closure import Closure, smallest
from sepder._runtime import memory

QUICK_STATES = 8000  # for a proof that nobody asked for, so that failing costs little


class Series(NamedTuple):
    """In lowest terms, from the constant terms up. That of the denominator is 1."""

    numerator: tuple[int, ...]
    denominator: tuple[int, ...]

    @property
    def start(self) -> int:
        """The first n that the recurrence gives."""
        return max(len(self.numerator), len(self.denominator) - 1)

    @property
    def factors(self) -> list[tuple[Any, int]]:
        """Of the characteristic polynomial, each with its multiplicity."""
        return list(fmpz_poly(list(self.denominator[::-1])).factor()[1])

    def terms(self) -> Iterator[int]:
        latest, tail = deque[int](maxlen=len(self.denominator) - 1), self.denominator[1:]
        for n in count():
            term = sum(self.numerator[n : n + 1]) - sum(map(mul, tail, latest))
            latest.appendleft(term)
            yield term


def _denominator(terms: list[int]) -> list[int]:
    """Of the Padé approximant, by Euclid's algorithm. It is only a guess."""
    old, new = fmpq_poly([1]).left_shift(len(terms)), fmpq_poly(terms)
    before, factor = fmpq_poly([]), fmpq_poly([1])
    while 2 * new.degree() >= len(terms):
        lead = new.leading_coefficient()
        new, factor = new / lead, factor / lead
        quotient, rest = divmod(old, new)
        old, new, before, factor = new, rest, factor, before - quotient * factor
    return list(map(int, (factor / (factor[0] or 1)).numer().coeffs()))


def series_of(closure: Closure, empty: int) -> Series:
    """A recurrence that the completions of every state meet at one length, they meet from there on.
    The guess at it comes from a random sum of them. `empty` is the term for n = 0."""
    source, vectors = Random(0), list[list[int]]()
    weights = [source.getrandbits(20) for _ in range(closure.states)]
    sums, length = list[int](), 16
    for ways in closure.completions():
        vectors.append(ways)
        sums.append(sum(map(mul, weights, ways)))
        if len(sums) < length:
            continue
        factors, length = _denominator(sums), length * 3 // 2
        latest = zip(*vectors[: -len(factors) - 1 : -1], strict=True)
        if factors[0] == 1 and not any(sum(map(mul, factors, state)) for state in latest):
            break
        size = sum(40 + way.bit_length() // 4 for way in ways) * (length - len(sums))
        memory.require(size, f"the series of an automaton with {closure.states:,} states")
    bottom = fmpz_poly(factors)
    top = (fmpz_poly([ways[0] for ways in vectors]) * bottom).truncate(len(vectors))
    top += empty * bottom
    common = top.gcd(bottom)
    common *= common[0]  # which is 1 or -1
    return Series(*(tuple(map(int, (p // common).coeffs())) for p in (top, bottom)))


def proved(question: Question, *most_states: int) -> Series:
    closure, _ = smallest(question._replace(n=0, first=0), *most_states)
    return series_of(closure, question.conditions.hold_for(()))


def quickly_proved(question: Question) -> Series | None:
    with suppress(TooLargeError):
        return proved(question, QUICK_STATES) if bounded_sides(question) else None
    return None


def growth_rate(series: Series) -> tuple[float, list[int]]:
    """With its minimal polynomial. No term is negative, so a largest root is real (Pringsheim)."""
    roots = [
        (float(root.real), list(map(int, factor.coeffs())))
        for factor, _ in series.factors
        for root, _ in factor.complex_roots()
        if root.imag == 0
    ]
    return max(roots, default=(0.0, [0, 1]))


def series_from(terms: list[int], spare: int = 0) -> Series | None:
    """The shortest that gives these terms, if it has fewer coefficients by `spare`."""
    bottom = fmpz_poly(_denominator(terms))
    top = (fmpz_poly(terms) * bottom).truncate(len(terms))
    if bottom[0] != 1 or top.length() + bottom.degree() + spare > len(terms):
        return None
    return Series(*(tuple(map(int, p.coeffs())) for p in (top, bottom)))


def section(series: Series, first: int, step: int) -> Series:
    """That of every step-th term from the first, at the index length // step. It meets a recurrence
    of no greater order, so this many terms decide it."""
    zeros, count = first // step, 2 * (first + series.start) + 4
    terms = [0] * zeros + list(islice(series.terms(), first, first + step * count, step))
    found = series_from(terms)
    assert found is not None
    return found
