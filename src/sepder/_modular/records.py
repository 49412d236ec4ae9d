"""The records of a program. kernel/kernel.h has the same structs, and says what they mean."""

from array import array
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

SLANTED, LINEAR, QUADRATIC = range(3)
NONE = -1


class Sum(NamedTuple):
    first: int
    end: int
    point: int
    slope: int = 0
    twin: int = NONE


class Summand(NamedTuple):
    item: int
    coefficient: int


class Factors(NamedTuple):
    left: int
    right: int


class Sheet(NamedTuple):
    kind: int
    filter: int
    source: int
    partner: int


class Tap(NamedTuple):
    sheet: int
    mirrored: bool


class Output(NamedTuple):
    set: int = NONE
    table: int = NONE


def packed(records: Iterable[tuple[int, ...]]) -> "array[int]":
    return array("i", chain.from_iterable(records))
