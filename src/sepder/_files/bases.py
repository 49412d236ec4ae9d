"""A list of bases: one on each line, a column of a table, JSON, or what `classify` printed."""

import csv
import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from math import factorial
from typing import Any, TypeVar

from sepder._errors import TermFileError
from sepder._files.reader import naming
from sepder._files.text import Source, read_text

_Basis = TypeVar("_Basis")
_NAME = re.compile(r"""\W*(?:bas[ie]s|patterns?|class(?:es)?)\W*""", re.IGNORECASE)
_TITLE = re.compile(r"sep=.|(?!.*\d\d\d)(?!Av\b|Basis\(|Perm)[^\W\d]{2}.*", re.IGNORECASE)
_COMMENT = re.compile(r"(?:^|\s)#(?![A-Z/0]+[!?]|N/A)|```")  # and no spreadsheet's error
_NAMED_CLASS = re.compile(r"Av(?:_n)?\s*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)")
_GROUP = re.compile(r"[\d,\[\]]*[\d\]](?: [\d\[][\d,\[\]]*)*")

_Lines = list[tuple[str, str]]  # each with its place


def _from_json(text: str) -> list[Any] | None:
    """A list of patterns, each in brackets on its own line, is no JSON."""
    with suppress(json.JSONDecodeError, RecursionError):
        found = json.loads(text)
        if isinstance(found, dict) and isinstance(found.get("groups"), list):
            return [basis for group in found["groups"] for basis in group]
        found = found.get("bases") if isinstance(found, dict) else found
        return found if isinstance(found, list) else None
    return None


def _below_the_header(lines: _Lines) -> _Lines:
    """Without titles; and if a header names the column of the bases, that column alone."""
    for number, (_, line) in enumerate(lines):
        mark = max(",;\t|", key=line.count)
        names = next(csv.reader([line[:1000]], delimiter=mark))
        if named := [i for i, name in enumerate(names) if _NAME.fullmatch(name)]:
            rows = [
                (place, text) for place, text in lines[number + 1 :] if re.search(r"[\d\[]", text)
            ]
            if len(names) == 1:
                return rows
            # Commas in a basis may have no quotes.
            cells = (next(csv.reader([text], delimiter=mark)) for _, text in rows)
            last = len(names) - 1 - named[0]
            return [
                (place, mark.join(row[named[0] : max(len(row) - last, named[0] + 1)]))
                for (place, _), row in zip(rows, cells, strict=True)
            ]
        if not _TITLE.fullmatch(line.strip('",; ')):
            return lines[number:]
    return []


def _are_groups(lines: list[str]) -> bool:
    """`classify` parts bases by spaces, and their patterns by commas. With no comma, its lines
    hold every pattern of one length, unless its bases came from a file."""
    if not lines or not all(map(_GROUP.fullmatch, lines)):
        return False
    words = " ".join(lines).split()
    if any("," in word for word in words) or len(words[0]) == 1:
        return len(words[0]) > 1
    rows, (length, *others) = [line.split() for line in lines], set(map(len, words))
    if others or len(set(words)) < len(words) or rows != sorted(map(sorted, rows)):
        return False
    if len(rows) > 1 and len(words) < factorial(length) and len(set(map(len, rows))) > 1:
        raise TermFileError(
            "a line may be one basis, or a group of bases from classify; "
            "write each basis as Av(...), or part its patterns by commas"
        )
    return len(rows) == 1 or len(words) == factorial(length)


def _spellings(text: str) -> Iterator[tuple[str, Any]]:
    if (items := _from_json(text)) is not None:
        yield from ((f"item {number}", item) for number, item in enumerate(items, 1))
        return
    lines = [
        (f"line {n}", _COMMENT.split(line)[0].strip(" "))
        for n, line in enumerate(text.splitlines(), 1)
    ]
    lines = _below_the_header([(place, line) for place, line in lines if line.strip(",;\t\"'")])
    lines = [(place, line.strip()) for place, line in lines]
    are_groups = _are_groups([line for _, line in lines])
    for place, line in lines:
        if len(named := _NAMED_CLASS.findall(line)) > 1 and not re.search(
            r"\d", _NAMED_CLASS.sub("", line)
        ):
            yield from ((place, name) for name in named)
        else:
            yield from ((place, word) for word in (line.split() if are_groups else [line]))


def read_bases(source: Source, read: Callable[[Any], _Basis]) -> list[_Basis]:
    found: list[_Basis] = []
    with naming(source):
        try:
            spellings = list(_spellings(read_text(source)))
        except csv.Error as error:
            raise TermFileError(f"the table cannot be read: {error}") from None
        for place, spelling in spellings:
            try:
                found.append(read(spelling))
            except (TypeError, ValueError) as error:
                raise TermFileError(f"{place}: {error}") from None
    return found
