"""A basis, from any of the ways that people write one."""

import operator
import re
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from itertools import islice
from typing import Any

from sepder._arguments import brief
from sepder._classes.pieces import Pattern, Pieces, is_separable
from sepder._classes.question import Basis

MAX_LENGTH = 40
MAX_PATTERNS = 1000

_MESH = "mesh, vincular and other non-classical patterns are not supported"
_SPELLING = "write 231, or 231,4321 for two patterns, or [1,2,3,4,5,6,7,8,10,9] for a long one"
_GROUP = r"\(([^][(){}]*)\)|\[([^][(){}]*)\]|\{([^][(){}]*)\}"


def _is_permutation(values: list[int]) -> bool:
    return min(values) in (0, 1) and sorted(values) == list(
        range(min(values), min(values) + len(values))
    )


def _pattern(values: list[int], shown: str) -> Pattern:
    n = len(values)
    if not _is_permutation(values):
        repeated = [value for value in values if values.count(value) > 1]
        cause = f"it must hold each of 1..{n}, or each of 0..{n - 1}"
        if repeated:
            cause = f"it repeats {brief(repeated[0])}"
        hint = f"; {_SPELLING}" if n > 9 else ""
        raise ValueError(f"the pattern {shown[:60]} is not a permutation: {cause}{hint}")
    if n > MAX_LENGTH:
        raise ValueError(f"a pattern has length {n}, past the maximum of {MAX_LENGTH}")
    return tuple(value + 1 - min(values) for value in values)


def _from_words(words: list[str]) -> Iterator[Pattern]:
    """A word of one digit among others can only be an entry, so 2,3,1 is a single pattern."""
    if len(words) > MAX_PATTERNS or any(len(word) > MAX_LENGTH for word in words):
        raise ValueError(
            f"the basis is too large: it may have {MAX_PATTERNS} patterns of length {MAX_LENGTH}"
        )
    if len(words) > 1 and any(len(word) == 1 for word in words):
        yield _pattern(list(map(int, words)), ",".join(words))
    else:
        yield from (_pattern(list(map(int, word)), word) for word in words)


def _from_text(text: str) -> list[Pattern]:
    if re.search(r"(?i)mesh|vinc|\d-\d", text):
        raise ValueError(f"{_MESH}; {_SPELLING}")
    unreadable = ValueError(f"cannot read the basis {text[:60]!r}; {_SPELLING}")
    rest = re.sub(r"\b(?:[Aa]v|Basis|Perm) *(?=[(\[{])", " ", text)
    # Permuta prints a long pattern as (0)(10)(1)...
    rest = re.sub(r"(?:\(\d+\)){10,}", lambda run: run[0].replace(")(", ","), rest)
    if re.search(r"[^][(){}0-9\s,_:;]", rest) or len(rest) > 8 * MAX_LENGTH * MAX_PATTERNS:
        raise unreadable
    groups: list[str] = []
    for _ in range(8):  # deeper than Permuta's reprs go
        groups += ["".join(group) for group in re.findall(_GROUP, rest)]
        rest = re.sub(_GROUP, ";", rest)
    parts = (part for group in (*groups, rest) for part in re.split("[;:]", group))
    patterns = [pattern for part in parts for pattern in _from_words(re.findall(r"\d+", part))]
    if re.search(r"[][(){}]", rest) or not patterns:
        raise unreadable
    return patterns


def _as_word(value: Any) -> str | None:
    if type(value).__name__ not in ("bool", "bool_"):
        with suppress(TypeError):
            if not 0 <= (number := operator.index(value)) < 10**MAX_LENGTH:
                raise ValueError(f"a pattern cannot hold {brief(number)}")
            return str(number)
    return None


def _patterns(given: Any, depth: int = 0) -> Iterator[Pattern]:
    if hasattr(given, "shading"):
        raise ValueError(_MESH)
    given = getattr(given, "basis", given)  # Permuta's Av
    if isinstance(given, str) or (word := _as_word(given)):
        yield from _from_text(given if isinstance(given, str) else str(word))
        return
    if not isinstance(given, Iterable) or isinstance(given, bytes | Mapping) or depth > 2:
        raise TypeError(f"avoid must be a pattern or a list of them, not {type(given).__name__}")
    items = list(islice(given, MAX_PATTERNS + 1))
    words = [word for word in map(_as_word, items) if word is not None]
    if not items and (depth or type(given).__name__ == "Perm"):
        raise ValueError("a pattern must not be empty")
    if len(words) < len(items):
        if any(len(word) == 1 for word in words):
            raise TypeError("a pattern's entries must all be integers")
        for item in items:
            yield from _patterns(item, depth + 1)
    elif isinstance(given, Set) and len(words) > 1 and any(len(word) == 1 for word in words):
        raise TypeError("a set has no order, and so is not a pattern")
    else:
        yield from _from_words(words)


def as_basis(given: object) -> Basis:
    """The minimal separable patterns among those given. The others forbid nothing more."""
    patterns = list(islice(_patterns(given), MAX_PATTERNS + 1))
    if len(patterns) > MAX_PATTERNS:
        raise ValueError(f"the basis is too large: it has over {MAX_PATTERNS} patterns")
    separable = list(filter(is_separable, patterns))
    pieces = Pieces(separable)
    return pieces.minimal(pieces.mask(separable))
