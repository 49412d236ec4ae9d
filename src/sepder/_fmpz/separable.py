"""The fmpz engine: sizes the table, runs the kernel in _core.pyx, and reads the answers out."""

from collections.abc import Iterator
from contextlib import contextmanager
from mmap import mmap

from sepder import _background, _core, _memory, _progress
from sepder._core import Count
from sepder._progress import Report
from sepder._schroder import bit_bound

# Each kind's count and its factor. From length 2 on, what is not a skew sum is a sum.
_COUNT_OF_KIND = {"all": (Count.ALL, 1), "sum": (Count.TWICE_NO_SKEW, 2), "skew": (Count.NO_SUM, 1)}


def _row_cost(n: int, width: int) -> float:
    """A product costs its limbs squared, over 6 on average, and a fixed 45 such units."""
    return width * n * (45 + (bit_bound(n) / 64) ** 2 / 6)


@contextmanager
def _filled_table(last: int, half_diamond: bool, threads: int, report: Report) -> Iterator[mmap]:
    size = _core.table_bytes(last, half_diamond)
    # As Python integers, a whole table's answers take under a third as much again.
    answers = last * bit_bound(last) // 8 if half_diamond else size // 3
    _memory.require(size + answers, f"n = {last} on the fmpz engine", threads)
    spent = _progress.fractions(
        _row_cost(n, min(n, last - n + 1) if half_diamond else n) for n in range(1, last + 1)
    )
    with _memory.allocate(size) as memory:
        _background.run(
            [lambda control: _core.fill(memory, last, half_diamond, threads, control.words)],
            lambda controls: report(spent[controls[0].rows]),
        )
        yield memory


def terms(last: int, threads: int, report: Report) -> list[int]:
    with _filled_table(max(last, 1), True, threads, report) as memory:
        return [1, *(_core.entry(memory, Count.ALL, n, 0) for n in range(1, last + 1))]


def occupied_rows(last: int, kind: str, threads: int, report: Report) -> list[list[int]]:
    """For each n <= last, the occupied counts at 0 <= k < n."""
    count, factor = _COUNT_OF_KIND[kind]
    rows = [[], [int(kind == "all")]][: last + 1]
    with _filled_table(max(last, 1), False, threads, report) as memory:
        for n in range(2, last + 1):
            total = _core.entry(memory, count, n, n)
            rows.append([(total - _core.entry(memory, count, n, k)) // factor for k in range(n)])
    return rows
