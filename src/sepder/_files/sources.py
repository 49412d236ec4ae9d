"""Terms as a caller hands them over: a file, what `read_terms` returned, or the integers."""

import os
from collections.abc import Iterable, Mapping, Set
from typing import SupportsIndex, cast

from sepder._arguments import integer
from sepder._files.reader import TermFile, read_terms
from sepder._files.text import Source

Terms = Source | TermFile | Iterable[SupportsIndex]


def load(terms: Terms) -> TermFile:
    if isinstance(terms, str | os.PathLike) or hasattr(terms, "read"):
        return read_terms(cast(Source, terms))
    start = None
    if isinstance(terms, TermFile):
        start = None if terms.start is None else integer("start", terms.start)
        terms = terms.values
    if not isinstance(terms, Iterable) or isinstance(terms, bytes | Mapping | Set):
        raise TypeError(f"terms must be a file or a list of integers, not {type(terms).__name__}")
    values = [integer("each term", term, minimum=None) for term in terms]
    if not values:
        raise ValueError("there are no terms")
    return TermFile(values=values, start=start)


def start_as_derangements(terms: TermFile) -> int:
    """Terms without indices start at n = 0 or n = 1, and b_1 is the only one that is zero."""
    return int(terms.values[0] == 0) if terms.start is None else terms.start
