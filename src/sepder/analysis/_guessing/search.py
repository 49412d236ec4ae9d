"""Searches one kind of equation over every order and degree that the terms support."""

from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

from flint import fmpz, fmpz_poly, nmod_poly

from sepder._runtime import progress
from sepder._runtime.progress import Report
from sepder.analysis._guessing.ansatz import Ansatz
from sepder.analysis._guessing.relations import holds, integer_relation, least_degree

Corner = tuple[int, int]  # (top, degree), as in Ansatz


def _primes() -> Iterator[int]:
    return (p for p in count(2**31 - 1, -2) if fmpz(p).is_prime())


def corners(ansatz: Ansatz, surplus: int) -> list[Corner]:
    """The largest supported boxes, by growing top. Each smaller box lies inside one of them."""
    found: dict[int, int] = {}
    degree = len(ansatz.values)
    for top in count(ansatz.least_top):
        while degree >= ansatz.least_degree and ansatz.surplus(top, degree) < surplus:
            degree -= 1
        if degree < ansatz.least_degree:
            break
        found[degree] = top
    return [(top, degree) for degree, top in found.items()]


class Found(NamedTuple):
    coefficients: list[fmpz_poly]
    fits_all: bool


def _lift(ansatz: Ansatz, top: int, degree: int) -> Found | None:
    series = list(islice(ansatz.series(fmpz_poly(ansatz.values)), top + 1))
    relation = integer_relation(series, degree, ansatz.exponents(top, degree))
    if relation is None:
        return None
    # The search can leave the last terms out, so check as far as this relation is determined.
    valuations = {j: next(i for i in count() if p[i]) for j, p in enumerate(relation) if p}
    shift = min(valuations.values())
    relation = [p.right_shift(shift) for p in relation[: max(valuations) + 1]]
    end = min(ansatz.known_length(j) + valuation - shift for j, valuation in valuations.items())
    exponents = range(ansatz.exponents(top, degree - shift).start, end)
    fits_all = holds(relation, series[: len(relation)], exponents)
    return Found(ansatz.coefficients(relation, degree - shift), fits_all)


def search(
    ansatz: Ansatz, boxes: list[Corner], report: Report
) -> tuple[list[Corner], Found | None]:
    """The boxes that hold no equation, up to the first that does, and that equation.

    An equation over the rationals can be made integral and primitive, and then survives modulo
    any prime. So finding none modulo one prime is a proof.
    """
    spent = progress.fractions(top + 2 for top, _ in boxes)
    excluded: list[Corner] = []
    for prime in _primes():
        remaining = ansatz.series(nmod_poly(ansatz.values, prime))
        series: list[nmod_poly] = []
        for top, limit in boxes[len(excluded) :]:
            poll = progress.part(report, *spent[len(excluded) : len(excluded) + 2])
            for f in islice(remaining, top + 1 - len(series)):
                series.append(f)
                poll(0)
            length = ansatz.known_length(top)
            degree = least_degree(series, length, limit, ansatz.skips_degree, poll)
            if degree is None:
                excluded.append((top, limit))
                continue
            if found := _lift(ansatz, top, degree):
                return excluded, found
            break  # the relation holds modulo this prime alone
        else:
            break
    return excluded, None
