"""A basis from Python objects: text, numbers, sequences, files, and other libraries' types."""

import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence, ValuesView
from contextlib import suppress
from itertools import islice
from typing import Any, cast

from sepder._arguments import brief
from sepder._classes.meshes import Mesh, mesh
from sepder._classes.patterns import Pattern
from sepder._classes.spelling import numerals
from sepder._classes.spelling.numerals import MAX_LENGTH, MAX_PATTERNS
from sepder._classes.spelling.shaded import Written, checked
from sepder._classes.spelling.text import (
    MAX_CHARACTERS,
    from_text,
    refuse_many_bases,
    refuse_mixed_notations,
)


def _as_numeral(value: Any) -> str | None:
    if type(value).__name__ not in ("bool", "bool_"):
        with suppress(TypeError):
            if not 0 <= (number := operator.index(value)) < 10**MAX_LENGTH:
                raise ValueError(f"a pattern cannot hold {brief(number)}")
            return str(number)
    return None


def _is_container(given: object) -> bool:
    """Iterating over a table gives its labels, and over bytes their codes."""
    is_labelled = isinstance(given, Mapping) or hasattr(given, "columns")
    is_binary = isinstance(given, bytes | bytearray | memoryview)
    return isinstance(given, Iterable) and not (is_labelled or is_binary)


def _has_an_order(given: object) -> bool:
    indexable = hasattr(given, "__len__") and hasattr(given, "__getitem__")
    is_sympys = hasattr(given, "array_form")
    return indexable or is_sympys or isinstance(given, Iterator | ValuesView)


def _is_shading(cells: object) -> bool:
    return isinstance(cells, list | tuple | set | frozenset) and all(
        isinstance(cell, Sequence) and len(cell) == 2 and all(map(_as_numeral, cell))
        for cell in cells
    )


def _is_mesh(items: list[Any]) -> bool:
    """A pattern, and a list of shaded cells."""
    if len(items) != 2 or not _is_shading(items[1]) or not items[1]:
        return False
    return not isinstance(items[0], list | tuple) or all(map(_as_numeral, items[0]))


def _patterns(given: Any, depth: int, read: list[str]) -> Iterator[Written]:
    """It adds each text to `read`."""
    if isinstance(given, Mesh):
        yield checked(given)
        return
    if hasattr(given, "shading"):  # Permuta's
        (pattern,) = _patterns(given.pattern, 1, [])
        yield checked(mesh(cast(Pattern, pattern), given.shading))
        return
    given = getattr(given, "basis", given)  # Permuta's Av
    if hasattr(given, "read"):
        given = given.read(MAX_CHARACTERS + 1)
        given = given.decode("utf-8", "replace") if isinstance(given, bytes) else given
    if isinstance(given, str) or (numeral := _as_numeral(given)):
        read.append(given if isinstance(given, str) else str(numeral))
        yield from from_text(read[-1])
        return
    kind = type(given).__name__
    if not _is_container(given) or depth > 2:
        raise TypeError(f"a basis must be a pattern or a list of them, not {kind}")
    items = list(islice(given, MAX_PATTERNS + 1))
    if len(items) > MAX_PATTERNS:
        raise ValueError(numerals.TOO_LARGE)
    if not items and (depth or kind == "Perm"):
        raise ValueError("a pattern must not be empty")
    if not any(isinstance(item, Mesh) for item in items) and _is_mesh(items):
        raise ValueError(
            "that may be a mesh pattern, or several patterns; write one as mesh(21,{(0,0)})"
        )
    numbers = [numeral for numeral in map(_as_numeral, items) if numeral is not None]
    has_entries = any(len(numeral) == 1 for numeral in numbers)
    if numbers and len(numbers) == len(items):
        if has_entries and len(numbers) > 1 and not _has_an_order(given):
            raise TypeError(f"a {kind} has no order, and so is not a pattern")
        yield from numerals.from_numerals(numbers, [","] * (len(numbers) - 1))
        return
    texts = [item for item in items if isinstance(item, str)]
    if has_entries or len({text for text in texts if len(text) == 1 and text.isdigit()}) > 1:
        raise TypeError("a pattern's entries must all be integers")
    found: list[Written] = []
    for item in items:
        if not (isinstance(item, str) and item.isspace() and len(texts) > 1):  # a blank line
            found += islice(_patterns(item, depth + 1, read), MAX_PATTERNS + 1 - len(found))
    if len(texts) == len(items) and all(text.endswith("\n") for text in texts[:-1]):
        refuse_many_bases(texts, len(found))
    yield from found


def read_patterns(*given: object) -> list[Written]:
    """Every pattern that is given, in order."""
    read: list[str] = []
    patterns = list(islice((p for one in given for p in _patterns(one, 0, read)), MAX_PATTERNS + 1))
    if len(patterns) > MAX_PATTERNS:
        raise ValueError(numerals.TOO_LARGE)
    refuse_mixed_notations(read, patterns)
    return patterns
