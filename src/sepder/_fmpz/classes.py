"""The fmpz engine for any class, weight or orders: sizes the tables, and runs _system.pyx."""

from array import array
from collections.abc import Callable
from itertools import accumulate, chain
from typing import TypeVar

from sepder._classes.question import Question
from sepder._classes.schroder import bit_bound
from sepder._classes.system import System, system_of
from sepder._core import fill  # noqa: F401  (loading it checks how FLINT stores integers)
from sepder._fmpz._system import Tables
from sepder._fmpz.cost import expect, row_cost
from sepder._runtime import background, memory, openmp, progress
from sepder._runtime.progress import Report

_Result = TypeVar("_Result")

_ENTRY_BYTES = 56  # the fmpz, its mpz, and the allocator's header


def _solve(
    system: System,
    reach: list[int],
    weights: tuple[int, int],
    kept_bits: int,
    threads: int,
    report: Report,
    read: Callable[[Tables], _Result],
) -> _Result:
    """Fills the tables and reads them. A point has the first weight on the diagonal, and the
    second off it. `kept_bits` is 0 to keep all."""
    widths = [2 * side + 2 for side in reach]
    bits = [bit_bound(n) + n * (max(map(abs, weights)) - 1).bit_length() for n in range(len(reach))]
    # GMP leaves a reduced product at its full length.
    bits = [min(size, 2 * kept_bits) for size in bits] if kept_bits else bits
    size = sum(width * (_ENTRY_BYTES + bit // 8) for width, bit in zip(widths, bits, strict=True))
    memory.require(
        (len(system.sets) + 1) * size, f"n = {len(reach) - 1} on the fmpz engine", threads
    )
    costs = [row_cost(n, widths[n], bits[n]) for n in range(1, len(reach))]
    expect(sum(costs) * len(system.products) / 2, threads)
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
    """For higher orders t is weight + 2^B, whose digits in base 2^B are then the coefficients."""
    last, orders = max(question.n, 1), question.orders
    digit = (
        0
        if orders == range(1)
        else bit_bound(last) + last * (question.weight + question.divisor - 1).bit_length()
    )
    t = question.weight + (1 << digit if digit else 0)
    reach = [max(min(n - 1, last - n), 0) for n in range(last + 1)]

    def read(tables: Tables) -> list[int]:
        return [tables.entry(n, 0) if n else 1 for n in range(question.first, question.n + 1)]

    totals = _solve(
        system_of(question.separable_basis),
        reach,
        (t, question.divisor),
        digit * orders.stop,
        threads,
        report,
        read,
    )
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
        system_of(question.separable_basis, kind), reach, (0, 1), 0, threads, report, read
    )
