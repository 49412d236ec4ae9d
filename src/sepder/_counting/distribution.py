"""The rows of a distribution, as callers get them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from importlib import import_module
from typing import Any

from sepder._classes.conditions import MAX_STATISTICS, is_function, items_of
from sepder._classes.statistics import named
from sepder._counting.answering import rows, settle
from sepder._counting.options import subject_of
from sepder._counting.request import as_conditions, ask, ask_rows
from sepder._runtime.progress import reporting
from sepder._runtime.public import exported_by

_LARGEST_INDEX = 10**6


def entries(row: Any, at: tuple[Any, ...] = ()) -> Iterator[tuple[tuple[Any, ...], int]]:
    """Each count in some nested lists that is not 0, after its indices."""
    if isinstance(row, list):
        for index, item in enumerate(row):
            yield from entries(item, (*at, index))
    elif row:
        yield at, row


@exported_by("sepder")
class Distribution(list[Any]):
    """A list of rows, from length 0 on."""

    def __init__(self, rows: Iterable[Any] = (), by: Iterable[str] = ()) -> None:
        super().__init__(rows)
        self.by = tuple(by)

    def counts(self, index: int) -> dict[tuple[Any, ...], int]:
        """Of one row, by the value of each statistic."""
        if not isinstance(row := self[index], dict):
            return dict(entries(row))
        return row if len(self.by) > 1 else {(value,): count for value, count in row.items()}

    def to_pandas(self) -> Any:
        """A DataFrame of Python integers, which are exact. For one statistic it has a row for each
        n and a column for each value. For more, it has one column, and an index of them all."""
        pandas = import_module("pandas")
        found = list(map(self.counts, range(len(self))))
        if len(self.by) > 1:
            cells = {(n, *key): count for n, row in enumerate(found) for key, count in row.items()}
            index = pandas.MultiIndex.from_tuples(list(cells), names=["n", *self.by])
            return pandas.DataFrame([[count] for count in cells.values()], index, ["count"], object)
        values: Any = _in_order({value for row in found for (value,) in row})
        if all(isinstance(row, list) for row in self):
            values = range(max(map(len, self), default=0))
        table = [[row.get((value,), 0) for value in values] for row in found]
        columns = pandas.Index(values, name=self.by[0], tupleize_cols=False)
        return pandas.DataFrame(table, pandas.RangeIndex(len(self), name="n"), columns, object)


def _in_order(values: Iterable[Any]) -> list[Any]:
    found = list(values)
    with suppress(TypeError):
        return sorted(found)
    return found


def _trimmed(row: list[Any]) -> list[Any]:
    return row[: next((end for end in range(len(row), 0, -1) if row[end - 1]), 0)]


def _shaped(row: list[int], widths: list[int], modulus: int | None) -> list[Any]:
    """A list for each statistic, which ends at its last entry that is not 0."""
    if len(widths) == 1:
        return _trimmed(row if modulus is None else [count % modulus for count in row])
    parts = (row[start : start + widths[1]] for start in range(0, len(row), widths[1]))
    return _trimmed([_shaped(part, widths[1:], modulus) for part in parts])


def _nested(tally: Mapping[tuple[Any, ...], int], depth: int) -> list[Any]:
    row: list[Any] = []
    for values, count in tally.items():
        inner = row
        for level, value in enumerate(map(int, values), 1):
            inner += ([] if level < depth else 0 for _ in range(len(inner), value + 1))
            if level == depth:
                inner[value] = count
            inner = inner[value]
    return row


def _by_listing(first: int, n: object, by: list[Any], options: Mapping[str, Any]) -> Distribution:
    from sepder._counting.listing import tallies

    subject, run = as_conditions(subject_of(options)), settle(options)
    question = ask(n, **subject | {"weight": 1})._replace(first=first)
    readers = [one if is_function(one) else named(one).of for one in by]
    names = (getattr(one, "__name__", "f") if is_function(one) else named(one).name for one in by)
    with reporting(run.progress) as report:
        found = tallies(question, readers, run, report)
    if modulus := question.modulus:
        found = [+Counter({key: count % modulus for key, count in one.items()}) for one in found]
    values = (value for tally in found for key in tally for value in key)
    if all(hasattr(value, "__index__") and 0 <= int(value) <= _LARGEST_INDEX for value in values):
        return Distribution((_nested(tally, len(by)) for tally in found), names)
    keyed = ({key if len(by) > 1 else key[0]: one[key] for key in _in_order(one)} for one in found)
    return Distribution(keyed, names)


def rows_from(first: int, n: object, by: object, options: Mapping[str, Any]) -> Distribution:
    """For the lengths from `first` on."""
    items = items_of(by)
    if any(map(is_function, items)) or (
        len(items) > MAX_STATISTICS and not isinstance(by, set | frozenset)
    ):
        return _by_listing(first, n, items, options)
    question = ask_rows(
        n, items if isinstance(by, Iterator) else by, **subject_of(options)
    )._replace(first=first)
    found = enumerate(rows(question, settle(options)), first)
    shaped = (_shaped(row, question.widths(m), question.modulus) for m, row in found)
    return Distribution(shaped, (statistic.name for statistic in question.statistics))
