"""Shaded patterns as the kernel takes them: each stage is what is left of one, as its entries come.

Equal stages of different patterns must be one, or else equal states would not merge.
"""

from array import array
from functools import lru_cache
from itertools import chain, groupby, pairwise
from typing import NamedTuple

from sepder._automaton._kernel import MAX_LENGTH, Tails
from sepder._classes.meshes import Mesh

Band = tuple[int, int]  # the lines below and above some rows, where -1 is an edge


class Account(NamedTuple):
    """As kernel.h has it, after its patterns."""

    patterns: tuple[Mesh, ...]
    least: int = 0
    most: int = 0
    is_bounded: bool = True
    stride: int = 0


class _Stage(NamedTuple):
    """Its lines are its entries and its bounds, numbered by value. Row r lies just below line r."""

    entries: tuple[int, ...]  # the line of each, by place
    rows: tuple[frozenset[int], ...]  # the shaded columns in each

    @property
    def lines(self) -> list[int]:
        """In the order of the kernel's sets."""
        return [*self.entries, *(i for i in range(len(self.rows) - 1) if i not in self.entries)]

    def band(self, first_row: int, last_row: int) -> Band:
        sets = {line: number for number, line in enumerate(self.lines)}
        return sets.get(first_row - 1, -1), sets.get(last_row, -1)

    @property
    def open_bands(self) -> list[Band]:
        runs = groupby(range(len(self.rows)), lambda row: 0 in self.rows[row])
        spans = (list(rows) for is_shaded, rows in runs if not is_shaded)
        return [self.band(span[0], span[-1]) for span in spans]

    def shade_beside(self, line: int) -> int:
        below, above = self.rows[line : line + 2]
        return bool(below - above) + 2 * bool(above - below)

    def following(self) -> tuple["_Stage", list[int], list[Band]]:
        """Without its first entry; the set that each of that one's comes from; and the bands that
        must be empty. Those are shaded to the end and hold no entry, so any slot would spoil it."""
        entries, rows = self.entries[1:], [frozenset(x - 1 for x in row if x) for row in self.rows]
        empty = [
            r
            for r, row in enumerate(rows)
            if len(row) > len(entries) and not {r - 1, r} & {*entries}
        ]
        left = [r for r in range(len(rows)) if r not in empty] or [0]
        # Of the bounds around empty rows, any one stands for all, unless they reach an edge.
        kept = [
            (r - 1, rows[r])
            for below, r in pairwise(left)
            if r - 1 in entries or rows[below] != rows[r]
        ]
        lines = [line for line, _ in kept]
        stage = _Stage(tuple(map(lines.index, entries)), (rows[left[0]], *(row for _, row in kept)))
        sources = [self.lines.index(lines[line]) for line in stage.lines]
        return stage, sources, [self.band(r, r) for r in empty]


def _first_stage(mesh: Mesh) -> _Stage:
    rows = (frozenset(x for x, y in mesh.boxes if y == r) for r in range(len(mesh.pattern) + 1))
    return _Stage(tuple(value - 1 for value in mesh.pattern), tuple(rows))


@lru_cache(32)
def staged(accounts: tuple[Account, ...], is_simple: bool, direction: int) -> Tails:
    """The first account has the patterns that are avoided. Stored levels hold the stages' numbers,
    so their order is frozen."""
    numbers: dict[_Stage, int] = {}
    charges = array("i")
    for place, account in enumerate(accounts):
        for mesh in account.patterns:
            charges.extend((numbers.setdefault(_first_stage(mesh), len(numbers)), place))
    stages, fields = list(numbers), array("i")
    for stage in stages:  # which grows meanwhile
        after, sources, empty = stage.following()
        if after.entries and after not in numbers:
            numbers[after] = len(stages)
            stages.append(after)
        lines, bands = stage.lines, stage.open_bands
        fields.extend((len(stage.entries), len(lines), numbers.get(after, -1), not any(stage.rows)))
        fields.extend((len(bands), len(empty)))
        for column in ([*stage.entries], list(map(stage.shade_beside, lines)), sources):
            fields.extend(column + [0] * (MAX_LENGTH - len(column)))
        for pairs in (bands, empty):
            fields.extend([*chain(*pairs), *[0, 0] * (MAX_LENGTH + 1 - len(pairs))])
    totals = array("i", chain(*(account[1:] for account in accounts)))
    return Tails.of_stages(fields, totals, charges, is_simple, direction)
