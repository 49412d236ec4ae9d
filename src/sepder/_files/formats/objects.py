"""JSON objects: sepder's own, and the OEIS's replies, old and new."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from sepder._arguments import split_list
from sepder._errors import TermFileError
from sepder._files.cells import Cell
from sepder._files.formats.oeis import from_offset
from sepder._files.formats.rows import entries
from sepder._files.lines import Line

_SUBJECT = ("class", "only", "by", "weight", "fixed", "modulus", "kind", "lengths")


def starts_here(lines: list[Line]) -> bool:
    head = "".join(line.text[:40].replace(" ", "") for line in lines[:3])
    return bool(re.match(r'\[?\{"[^\d]', head))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys = [key for key, _ in pairs]
    for key in ("terms", "data", "offset", "results", "rows", *_SUBJECT):
        if keys.count(key) > 1:
            raise TermFileError(f'the JSON gives "{key}" twice')
    return dict(pairs)


def _parse(lines: list[Line]) -> Any:
    # A # inside a string starts no comment.
    text = "\n".join(
        line.raw if line.text.count('"') % 2 or "\\" in line.text else line.text for line in lines
    )
    try:
        return json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = lines[error.lineno - 1].place
        raise TermFileError(f"{place}: the JSON is damaged ({error.msg})") from None
    except RecursionError:
        raise TermFileError("the JSON is nested too deeply") from None


def _only_entry(document: Any) -> dict[str, Any]:
    if isinstance(document, dict) and "terms" not in document:
        document = document.get("results", document) or []
    if isinstance(document, list):
        if len(document) != 1:
            raise TermFileError(f"the JSON holds {len(document)} entries, and not just one")
        (document,) = document
    return document if isinstance(document, dict) else {}


def _row_cells(rows: Any, is_centred: bool, first: int) -> Iterator[Cell]:
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise TermFileError('the JSON\'s "rows" is not a list of lists')
    for n, row in enumerate(rows, first):
        if len(row) != (max(2 * n - 1, 0) if is_centred else n + 1):
            raise TermFileError(f'row {n} of "rows" has {len(row)} entries')
        for column, value in enumerate(row, 1 - n if is_centred else 0):
            yield Cell(f'row {n} of "rows"', str(n), str(value).strip(), str(column))


def _as_text(value: Any) -> str:
    return ",".join(map(str, value)) if isinstance(value, list) else str(value)


def cells_and_subject(lines: list[Line]) -> tuple[Iterable[Cell], dict[str, str]]:
    entry = _only_entry(_parse([line for line in lines if not line.is_rule]))
    if "certificate" in entry:
        raise TermFileError("this is a proof's certificate; check it with sepder prove --check")
    subject = {key: _as_text(entry[key]) for key in _SUBJECT if entry.get(key) not in (None, [])}
    if entry.get("sequence") == "A393394" or ("kind" in subject and "rows" in entry):
        subject.setdefault("class", "Av(2413, 3142)")
    first = (
        int(offset) if (offset := str(entry.get("offset"))).isdecimal() and len(offset) < 9 else 0
    )
    if "rows" in entry and "by" in subject:
        return entries(entry["rows"], len(split_list(subject["by"])) + 1, first), subject
    if "rows" in entry and "terms" not in entry:
        return _row_cells(entry["rows"], "kind" in subject, first), subject
    key = "terms" if "terms" in entry else "data"
    terms = entry.get(key)
    if key == "data" and isinstance(terms, str):
        terms = terms.split(",")
    elif key == "data" or not isinstance(terms, list):
        raise TermFileError('the JSON has no list called "terms", nor the "data" of the OEIS')
    found = (
        Cell(f'item {i} of "{key}"', None, str(term).strip()) for i, term in enumerate(terms, 1)
    )
    return found if entry.get("offset") is None else from_offset(found, offset, '"offset"'), subject
