"""Terms as a caller hands them over: a file, what `read_terms` returned, or the numbers."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from fractions import Fraction
from io import StringIO
from typing import Any, SupportsIndex, cast

from sepder._arguments import integer
from sepder._files.digits import to_decimal
from sepder._files.document import Document
from sepder._files.formats import rows
from sepder._files.reader import TermFile, from_table, read_document
from sepder._files.text import Source

Terms = Source | TermFile | Document | Iterable[SupportsIndex | Fraction | Sequence[Any]]


def is_file(terms: object) -> bool:
    return isinstance(terms, str | os.PathLike) or hasattr(terms, "read")


def _as_text(nested: Any) -> Any:
    if isinstance(nested, list | tuple):
        return list(map(_as_text, nested))
    return to_decimal(integer("each term", nested, minimum=None))


def _as_csv(frame: Any, is_a_table: bool) -> str:
    is_joint = frame.index.nlevels == 3
    is_indexed = is_joint or "n" not in frame.columns
    names = ["n", "j", "k"] if is_joint else "n\\k" if is_a_table and frame.shape[1] != 1 else "n"
    return str(frame.to_csv(index=is_indexed, index_label=names))


def _first_index(terms: Any) -> int | None:
    """Of a Series. One that counts from 0 may be only what pandas gives to any list."""
    if callable(index := getattr(terms, "index", len)) or not len(index):
        return None
    first, *_ = indices = [integer("each index", n) for n in index]
    if indices != list(range(first, first + len(indices))):
        raise ValueError("the index must rise by ones; to ignore it, give a list of the terms")
    return first or None


def load_document(
    terms: Terms, by: Sequence[str] = (), is_ours: Callable[[str], bool] | None = None
) -> Document:
    """`by` names the statistics of a distribution, which only JSON can name itself."""
    subject = {"by": ",".join(by)} if by else {}
    if isinstance(terms, Document):
        return terms
    if is_file(terms):
        return read_document(cast(Source, terms), subject, is_ours)
    if hasattr(terms, "columns"):  # a DataFrame
        return read_document(StringIO(_as_csv(terms, bool(by))), subject, is_ours)
    start = _first_index(terms)
    if isinstance(terms, TermFile):
        start = None if terms.start is None else integer("start", terms.start)
        terms = terms.values
    if not isinstance(terms, Iterable) or isinstance(terms, bytes | Mapping | Set):
        raise TypeError(f"terms must be a file or a list of integers, not {type(terms).__name__}")
    terms = list(terms)
    if terms and all(isinstance(row, list | tuple) for row in terms):
        cells = list(rows.entries(_as_text(terms), max(len(by), 1) + 1))
        return from_table(rows.Table(cells, False, False), subject)
    values = [
        term if isinstance(term, Fraction) else integer("each term", term, minimum=None)
        for term in terms
    ]
    if not values:
        raise ValueError("there are no terms")
    return Document(values, start, "terms", subject)


def starting_at(document: Document, start: SupportsIndex | None) -> Document:
    if start is None:
        return document
    if (first := integer("start", start)) != document.start and document.start is not None:
        raise ValueError(f"the file starts at n = {document.start}, but the options at {first}")
    return document._replace(start=first)


def start_as_derangements(values: Sequence[object], start: int | None) -> int:
    """Derangements without indices start at n = 0 or n = 1, where there are 1 and 0."""
    return int(values[0] == 0) if start is None else start
