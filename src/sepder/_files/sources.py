"""Terms as a caller hands them over: a file, what `read_terms` returned, or the numbers."""

import os
from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from typing import SupportsIndex, cast

from sepder._arguments import integer
from sepder._files.document import Document
from sepder._files.reader import TermFile, read_document
from sepder._files.text import Source

Terms = Source | TermFile | Iterable[SupportsIndex | Fraction]


def is_file(terms: object) -> bool:
    return isinstance(terms, str | os.PathLike) or hasattr(terms, "read")


def load_document(terms: Terms) -> Document:
    if is_file(terms):
        return read_document(cast(Source, terms))
    start = None
    if isinstance(terms, TermFile):
        start = None if terms.start is None else integer("start", terms.start)
        terms = terms.values
    if not isinstance(terms, Iterable) or isinstance(terms, bytes | Mapping | Set):
        raise TypeError(f"terms must be a file or a list of integers, not {type(terms).__name__}")
    values = [
        term if isinstance(term, Fraction) else integer("each term", term, minimum=None)
        for term in terms
    ]
    if not values:
        raise ValueError("there are no terms")
    return Document(values, start, "terms", {})


def start_as_derangements(values: Sequence[object], start: int | None) -> int:
    """Derangements without indices start at n = 0 or n = 1, where there are 1 and 0."""
    return int(values[0] == 0) if start is None else start
