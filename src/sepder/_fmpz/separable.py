"""The fmpz engine: sizes the table, runs the kernel in _core.pyx, and reads the answers out."""

from collections.abc import Iterator
from contextlib import contextmanager
from mmap import mmap

from sepder._classes.schroder import bit_bound
from sepder._core import Count, entry, fill, table_bytes
from sepder._fmpz.cost import expect, row_cost
from sepder._runtime import background, memory, openmp, progress
from sepder._runtime.progress import Report

# Each kind's count and its factor. From length 2 on, what is not a skew sum is a sum.
_COUNT_OF_KIND = {"all": (Count.ALL, 1), "sum": (Count.TWICE_NO_SKEW, 2), "skew": (Count.NO_SUM, 1)}


def _needs(last: int, half_diamond: bool) -> tuple[int, list[float]]:
    size = table_bytes(last, half_diamond)
    # As Python integers, a whole table's answers take under a third as much again.
    answers = last * bit_bound(last) // 8 if half_diamond else size // 3
    widths = (min(n, last - n + 1) if half_diamond else n for n in range(1, last + 1))
    return size + answers, [row_cost(n, width, bit_bound(n)) for n, width in enumerate(widths, 1)]


def needs(last: int) -> tuple[int, float, int]:
    """The bytes and the cost of the terms, and the bits of the last."""
    size, costs = _needs(max(last, 1), True)
    return size, sum(costs), bit_bound(last)


@contextmanager
def _filled_table(last: int, half_diamond: bool, threads: int, report: Report) -> Iterator[mmap]:
    size, costs = _needs(last, half_diamond)
    memory.require(size, f"n = {last} on the fmpz engine", threads)
    expect(sum(costs), threads)
    spent = progress.fractions(costs)
    with memory.allocate(table_bytes(last, half_diamond)) as table:

        def work(control: background.Control) -> None:
            openmp.start_team(threads)
            fill(table, last, half_diamond, threads, control.shared)

        background.run([work], lambda controls: report(spent[controls[0].rows]))
        yield table


def terms(last: int, threads: int, report: Report) -> list[int]:
    with _filled_table(max(last, 1), True, threads, report) as table:
        return [1, *(entry(table, Count.ALL, n, 0) for n in range(1, last + 1))]


def occupied_rows(last: int, kind: str, threads: int, report: Report) -> list[list[int]]:
    """For each n <= last, the occupied counts at 0 <= k < n."""
    count, factor = _COUNT_OF_KIND[kind]
    rows = [[], [int(kind == "all")]][: last + 1]
    with _filled_table(max(last, 1), False, threads, report) as table:
        for n in range(2, last + 1):
            total = entry(table, count, n, n)
            rows.append([(total - entry(table, count, n, k)) // factor for k in range(n)])
    return rows
