"""The fmpz engine for any class, weight or orders: sizes the tables, and runs _system.pyx."""

from array import array
from collections.abc import Callable
from itertools import accumulate, chain
from typing import NamedTuple, TypeVar

from sepder._classes.question import Question
from sepder._classes.schroder import bit_bound
from sepder._classes.system import System, system_of
from sepder._core import fill  # noqa: F401  (loading it checks how FLINT stores integers)
from sepder._fmpz._system import Tables
from sepder._fmpz.cost import SECONDS, expect, row_cost
from sepder._runtime import background, memory, openmp, progress
from sepder._runtime.progress import Report

_Result = TypeVar("_Result")

_ENTRY_BYTES = 56  # the fmpz, its mpz, and the allocator's header


class _Shape(NamedTuple):
    """For higher orders t is weight + 2^digit, whose digits in that base are the coefficients."""

    reach: list[int]
    weights: tuple[int, int]
    digit: int
    kept_bits: int


def _shape_for(question: Question) -> _Shape:
    last, orders = max(question.n, 1), question.orders
    weight_bits = (question.weight + question.divisor - 1).bit_length()
    digit = 0 if orders == range(1) else bit_bound(last) + last * weight_bits
    t = question.weight + (1 << digit if digit else 0)
    reach = [max(min(n - 1, last - n), 0) for n in range(last + 1)]
    return _Shape(reach, (t, question.divisor), digit, digit * orders.stop)


def _entry_bits(shape: _Shape) -> list[int]:
    weight_bits = (max(map(abs, shape.weights)) - 1).bit_length()
    bits = [bit_bound(n) + n * weight_bits for n in range(len(shape.reach))]
    # GMP leaves a reduced product at its full length.
    return [min(size, 2 * shape.kept_bits) for size in bits] if shape.kept_bits else bits


def _row_costs(system: System, shape: _Shape) -> list[float]:
    bits, products = _entry_bits(shape), len(system.products)
    return [products * row_cost(n, shape.reach[n] + 1, bits[n]) for n in range(1, len(bits))]


def _table_bytes(system: System, shape: _Shape) -> int:
    rows = zip(shape.reach, _entry_bits(shape), strict=True)
    return (len(system.sets) + 1) * sum(
        (2 * r + 2) * (_ENTRY_BYTES + bits // 8) for r, bits in rows
    )


def needs(question: Question) -> tuple[int, float, int]:
    """The bytes and the cost of its answer, and the bits of the last."""
    system, shape = system_of(question.separable_basis), _shape_for(question)
    return _table_bytes(system, shape), sum(_row_costs(system, shape)), _entry_bits(shape)[-1]


def _solve(
    system: System,
    shape: _Shape,
    threads: int,
    report: Report,
    read: Callable[[Tables], _Result],
    copies: int = 1,
) -> _Result:
    """Fills the tables and reads them. A point has the first weight on the diagonal, and the
    second off it. `kept_bits` is 0 to keep all."""
    reach, weights, _, kept_bits = shape
    widths = [2 * side + 2 for side in reach]
    size = copies * _table_bytes(system, shape)
    memory.require(size, f"n = {len(reach) - 1} on the fmpz engine", threads)
    costs = _row_costs(system, shape)
    expect(sum(costs), threads)
    spent = progress.fractions(costs)
    uses: list[list[int]] = [[] for _ in system.products]
    for number in range(len(system.sets)):
        for product, coefficient in system.summands(number):
            uses[product] += (number, coefficient)
    results = []

    def work(control: background.Control) -> None:
        openmp.start_team(threads)
        tables = Tables(
            len(system.sets),
            array("q", reach),
            array("q", accumulate(widths, initial=0)),
            array("q", chain.from_iterable(system.products)),
            array("q", accumulate((len(pairs) // 2 for pairs in uses), initial=0)),
            array("q", chain.from_iterable(uses)),
            kept_bits,
        )
        try:
            for k, weight in enumerate(weights):
                tables.place_points((combination.point for combination in system.sets), k, weight)
            tables.fill(threads, control.shared)
            if not control.stopped:
                results.append(read(tables))
        finally:
            tables.close(threads)

    background.run([work], lambda controls: report(spent[controls[0].rows]))
    return results[0]


def answer(question: Question, threads: int, report: Report) -> list[int]:
    shape = _shape_for(question)
    digit = shape.digit

    def read(tables: Tables) -> list[int]:
        return [tables.entry(n, 0) if n else 1 for n in range(question.first, question.n + 1)]

    totals = _solve(system_of(question.separable_basis), shape, threads, report, read)
    if not digit:
        return totals
    return [
        (total >> digit * order & (1 << digit) - 1) * question.divisor**order
        for n, total in enumerate(totals, question.first)
        for order in question.row_orders(n)
    ]


def occupied_rows(question: Question, kind: str, threads: int, report: Report) -> list[list[int]]:
    """For each n, the occupied counts at -n < k < n."""

    def read(tables: Tables) -> list[list[int]]:
        return [
            [tables.entry(n, n) - tables.entry(n, k) for k in range(1 - n, n)]
            for n in range(question.n + 1)
        ]

    reach = [max(n - 1, 0) for n in range(max(question.n, 1) + 1)]
    return _solve(
        system_of(question.separable_basis, kind),
        _Shape(reach, (0, 1), 0, 0),
        threads,
        report,
        read,
    )


def table_seconds(question: Question) -> float:
    """About what `whole_table` takes on one thread."""
    return SECONDS * sum(_row_costs(system_of(question.separable_basis), _shape_for(question)))


def whole_table(
    question: Question, threads: int, report: Report
) -> Callable[[int, int, int, int], int]:
    """For a set, a length, a diagonal in the half-diamond, and an order up to the question's."""
    system, shape = system_of(question.separable_basis), _shape_for(question)
    reach, digit = shape.reach, shape.digit

    def read(tables: Tables) -> list[list[list[int]]]:
        """Python's negative indices take the negative k."""
        return [
            [
                [tables.entry(n, k, number) for k in (*range(side + 1), n, *range(-side, 0))]
                for n, side in enumerate(reach)
            ]
            for number in range(len(system.sets))
        ]

    rows = _solve(system, shape, threads, report, read, copies=2)

    def entry(number: int, n: int, k: int, order: int) -> int:
        value = rows[number][n][k if -n < k < n else reach[n] + 1]
        return value >> digit * order & (1 << digit) - 1 if digit else value

    return entry
