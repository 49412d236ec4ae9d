"""Turns a system into the records that the kernel runs.

With a and b the sizes of α and τ, and m = n - i, a product adds to A[n,k]

    ⊕:  sum_i A_α[i,k] b[m] + a[i] A_τ[m,k] - A_α[i,k] A_τ[m,k]
    ⊖:  sum_i A_α[i,k+m] b[m] + a[i] A_τ[m,k-i].

A table holds one side of k, and one order in t - weight. Tables that a symmetry makes equal are
computed once, and only those that an output needs.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from sepder._classes.patterns import Basis
from sepder._classes.symmetries import half_turn, inverse
from sepder._classes.system import Part, Product, system_of
from sepder._errors import TooLargeError
from sepder._modular import _kernel
from sepder._modular.records import (
    LINEAR,
    NONE,
    QUADRATIC,
    SLANTED,
    Factors,
    Output,
    Sheet,
    Sum,
    Summand,
    Tap,
    packed,
)

MAX_SUMMANDS = 4_000_000


class _Table(NamedTuple):
    set: int
    side: int  # 1 or -1
    order: int


def _image(basis: Basis, side: int) -> Basis:
    """Equal for sides that have equal tables. The inverse and the half turn each negate k."""
    inverses = tuple(map(inverse, basis))
    if side > 0:
        images = (basis, tuple(map(half_turn, inverses)))
    else:
        images = (inverses, tuple(map(half_turn, basis)))
    return min(tuple(sorted(image)) for image in images)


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
        self._sheets: dict[Sheet, int] = {}
        self._taps: dict[Tap, int] = {}
        self._expansions: dict[tuple[Part, int, int], list[int]] = {}
        self._summands: list[Summand] = []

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

    def _tap(self, sheet: Sheet, mirrored: bool = False) -> int:
        number = self._sheets.setdefault(sheet, len(self._sheets))
        return self._taps.setdefault(Tap(number, mirrored), len(self._taps))

    def _slanted(self, filter_set: int, source: _Table, mirrored: bool) -> int:
        table, twin = self._table(*source), self._table(source.set, -source.side, source.order)
        self._twins[table], self._twins[twin] = twin, table
        return self._tap(Sheet(SLANTED, filter_set, table, twin), mirrored)

    def _product(self, product: Product, side: int, order: int) -> Iterator[int]:
        """The taps whose sum is one side and one order of a product."""
        skew, left, right = product
        if skew:
            yield self._slanted(right, _Table(left, 1, order), mirrored=side < 0)
            yield self._slanted(left, _Table(right, -1, order), mirrored=side > 0)
            return
        alpha = [self._table(left, side, j) for j in range(order + 1)]
        tau = [self._table(right, side, j) for j in range(order + 1)]
        yield self._tap(Sheet(QUADRATIC, left, tau[order], alpha[0]))
        if order:
            yield self._tap(Sheet(QUADRATIC, right, alpha[order], tau[0]))
        else:
            yield self._tap(Sheet(LINEAR, right, alpha[0], alpha[0]))
        for j in range(1, order):
            yield self._tap(Sheet(QUADRATIC, self._zero_set, tau[order - j], alpha[j]))

    def _expansion(self, part: Part, side: int, order: int) -> list[int]:
        if (part, side, order) not in self._expansions:
            products = (self._system.products[number] for number in self._system.products_of[part])
            self._expansions[part, side, order] = [
                tap for product in products for tap in self._product(product, side, order)
            ]
        return self._expansions[part, side, order]

    def _span(self, summands: Iterable[tuple[int, int]]) -> tuple[int, int]:
        first = len(self._summands)
        self._summands += map(Summand._make, summands)
        if len(self._summands) > MAX_SUMMANDS:
            raise TooLargeError(f"the basis is too large: its sums exceed {MAX_SUMMANDS:,} terms")
        return first, len(self._summands)

    def compile(self, orders: range | None, every_set: bool = False) -> _kernel.Program:
        system = self._system
        outputs = [Output(set=number) for number in range(len(system.sets) if every_set else 1)]
        if orders is not None:
            outputs = [Output(NONE if j else 0, self._table(0, 1, j)) for j in orders]
        tables = []
        for order, point, sides in self._tables:  # which grows meanwhile
            span = self._span(
                (tap, factor)
                for (part, side), factor in sides.items()
                for tap in (self._expansion(part, side, order) if factor else ())
            )
            # At the point, A is (1 - weight) - (t - weight).
            at_point, slope = {0: (point, point), 1: (-point, 0)}.get(order, (0, 0))
            tables.append(Sum(*span, point=at_point, slope=slope))
        sets = [
            Sum(*self._span(system.summands(number)), point=combination.point)
            for number, combination in enumerate(system.sets)
        ]
        if orders is not None and orders.stop > 2:
            sets.append(Sum(first=0, end=0, point=0))
        return _kernel.Program(
            sets=packed(sets),
            products=packed(Factors(one.left, one.right) for one in system.products),
            tables=packed(
                table._replace(twin=self._twins.get(i, NONE)) for i, table in enumerate(tables)
            ),
            sheets=packed(self._sheets),
            taps=packed(self._taps),
            summands=packed(self._summands),
            outputs=packed(outputs),
        )


@lru_cache(4)
def program_for(basis: Basis, orders: range | None) -> _kernel.Program:
    """With no orders, it gives the class's sizes, and needs no tables."""
    return _Compiler(basis).compile(orders)


def program_of_sets(basis: Basis) -> _kernel.Program:
    """It gives the sizes of every set in the system."""
    return _Compiler(basis).compile(None, every_set=True)
