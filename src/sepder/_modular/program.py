"""Turns a system into the records that the kernel runs. kernel/kernel.h defines them.

With a and b the sizes of α and τ, and m = n - i, a product adds to A[n,k]

    ⊕:  sum_i A_α[i,k] b[m] + a[i] A_τ[m,k] - A_α[i,k] A_τ[m,k]
    ⊖:  sum_i A_α[i,k+m] b[m] + a[i] A_τ[m,k-i].

A table holds one side of k, and one order in t - weight. Tables that a symmetry makes equal are
computed once, and only those that an output needs.
"""

from array import array
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from sepder._classes.pieces import Pattern
from sepder._classes.question import Basis
from sepder._classes.system import Part, Product, system_of
from sepder._modular import _kernel

_SLANTED, _LINEAR, _QUADRATIC = range(3)
_NONE = -1
MAX_SUMMANDS = 4_000_000


class _Table(NamedTuple):
    set: int
    side: int  # 1 or -1
    order: int


def _inverse(pattern: Pattern) -> Pattern:
    return tuple(sorted(range(1, len(pattern) + 1), key=lambda place: pattern[place - 1]))


def _half_turn(pattern: Pattern) -> Pattern:
    return tuple(len(pattern) + 1 - value for value in reversed(pattern))


def _image(basis: Basis, side: int) -> Basis:
    """Equal for sides that have equal tables. The inverse and the half turn each negate k."""
    inverse = tuple(map(_inverse, basis))
    if side > 0:
        images = (basis, tuple(map(_half_turn, inverse)))
    else:
        images = (inverse, tuple(map(_half_turn, basis)))
    return min(tuple(sorted(image)) for image in images)


def _words(records: Iterable[Iterable[int]]) -> "array[int]":
    return array("i", chain.from_iterable(records))


class _Compiler:
    def __init__(self, basis: Basis) -> None:
        self._system = system_of(basis)
        self._zero_set = len(self._system.sets)
        self._by_image: dict[Hashable, tuple[Part, int]] = {}
        self._standard: dict[tuple[Part, int], tuple[Part, int]] = {}
        self._by_contents: dict[Hashable, int] = {}
        self._numbers: dict[_Table, int] = {}
        self._tables: list[tuple[int, int, dict[tuple[Part, int], int]]] = []
        self._twins: dict[int, int] = {}
        self._sheets: dict[tuple[int, int, int, int], int] = {}
        self._readings: dict[tuple[int, bool], int] = {}
        self._expansions: dict[tuple[Part, int, int], list[int]] = {}
        self._summands: list[tuple[int, int]] = []

    def _standard_side(self, part: Part, side: int) -> tuple[Part, int]:
        if (part, side) not in self._standard:
            image = (part.skew, _image(self._system.basis_of(part), side))
            self._standard[part, side] = self._by_image.setdefault(image, (part, side))
        return self._standard[part, side]

    def _table(self, number: int, side: int, order: int) -> int:
        if (table := _Table(number, side, order)) not in self._numbers:
            point, parts = self._system.sets[number]
            sides: Counter[tuple[Part, int]] = Counter()
            for part, factor in parts:
                sides[self._standard_side(part, side)] += factor
            contents = (order, point, frozenset(sides.items()))
            self._numbers[table] = self._by_contents.setdefault(contents, len(self._tables))
            if self._numbers[table] == len(self._tables):
                self._tables.append((order, point, sides))
        return self._numbers[table]

    def _reading(self, sheet: tuple[int, int, int, int], mirrored: bool = False) -> int:
        number = self._sheets.setdefault(sheet, len(self._sheets))
        return self._readings.setdefault((number, mirrored), len(self._readings))

    def _slanted(self, kernel: int, source: _Table, mirrored: bool) -> int:
        table, twin = self._table(*source), self._table(source.set, -source.side, source.order)
        self._twins[table], self._twins[twin] = twin, table
        return self._reading((_SLANTED, kernel, table, twin), mirrored)

    def _product(self, product: Product, side: int, order: int) -> Iterator[int]:
        """The readings whose sum is one side and one order of a product."""
        skew, left, right = product
        if skew:
            yield self._slanted(right, _Table(left, 1, order), mirrored=side < 0)
            yield self._slanted(left, _Table(right, -1, order), mirrored=side > 0)
            return
        alpha = [self._table(left, side, j) for j in range(order + 1)]
        tau = [self._table(right, side, j) for j in range(order + 1)]
        yield self._reading((_QUADRATIC, left, tau[order], alpha[0]))
        if order:
            yield self._reading((_QUADRATIC, right, alpha[order], tau[0]))
        else:
            yield self._reading((_LINEAR, right, alpha[0], alpha[0]))
        for j in range(1, order):
            yield self._reading((_QUADRATIC, self._zero_set, tau[order - j], alpha[j]))

    def _expansion(self, part: Part, side: int, order: int) -> list[int]:
        if (part, side, order) not in self._expansions:
            products = (self._system.products[number] for number in self._system.products_of[part])
            self._expansions[part, side, order] = [
                reading for product in products for reading in self._product(product, side, order)
            ]
        return self._expansions[part, side, order]

    def _span(self, summands: Iterable[tuple[int, int]]) -> tuple[int, int]:
        first = len(self._summands)
        self._summands += summands
        if len(self._summands) > MAX_SUMMANDS:
            raise ValueError(f"the basis is too large: its sums pass {MAX_SUMMANDS:,} terms")
        return first, len(self._summands)

    def compile(self, orders: range | None) -> _kernel.Program:
        system = self._system
        outputs = [(0, _NONE)]
        if orders is not None:
            outputs = [(_NONE if j else 0, self._table(0, 1, j)) for j in orders]
        tables = []
        for order, point, sides in self._tables:  # which grows meanwhile
            span = self._span(
                (reading, factor)
                for (part, side), factor in sides.items()
                for reading in (self._expansion(part, side, order) if factor else ())
            )
            # At the point, A is (1 - weight) - (t - weight).
            tables.append((*span, *{0: (point, point), 1: (-point, 0)}.get(order, (0, 0))))
        sets = [
            (*self._span(system.summands(number)), combination.point, 0, _NONE)
            for number, combination in enumerate(system.sets)
        ]
        if orders is not None and orders.stop > 2:
            sets.append((0, 0, 0, 0, _NONE))
        return _kernel.Program(
            _words(sets),
            _words(product[1:] for product in system.products),
            _words((*table, self._twins.get(i, _NONE)) for i, table in enumerate(tables)),
            _words(self._sheets),
            _words(self._readings),
            _words(self._summands),
            _words(outputs),
        )


@lru_cache(4)
def program_for(basis: Basis, orders: range | None) -> _kernel.Program:
    """With no orders, it gives the class's sizes, and needs no tables."""
    return _Compiler(basis).compile(orders)
