"""From text to cells: which piece is an index, which is a term, and what is only a title."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from sepder._errors import TermFileError
from sepder._files.text import Line, content_lines


class Cell(NamedTuple):
    place: str  # for messages
    n: str | None
    value: str


_MAX_TITLE_LINES = 20
_INDEX_NAMES = ("n", "index", "length")
_VALUE_NAMES = ("bn", "an", "b", "a", "value", "term", "count")
_OPENING = re.compile(r"""(?:[A-Za-z][\w\[\]()]*\s*:?=\s*)?(?=[\[{(])[\[{(\s]+(?=["']?[-+]?\d|$)""")
_HEADER = re.compile(r'\W*n"?[\s,;|]+"?[ab]_?\(?n\)?\W*', re.IGNORECASE)
_CLOSING = {"[": "]", "{": "}", "(": ")"}
_PAIR = re.compile(r"[\[{(]([^\[\]{}(),]+),([^\[\]{}(),]+)[\]})]")
_QUOTED_OR_PLAIN = r"""\s*(?:"([^"]*)"|([^{0}]*))\s*(?:{0}|$)"""


def _json_cells(lines: list[Line]) -> list[Cell]:
    text = "\n".join(line for _, line in lines)
    try:
        document: Any = json.loads(text, parse_int=str, parse_float=str)
    except json.JSONDecodeError as error:
        number = lines[error.lineno - 1][0]
        raise TermFileError(f"line {number}: the JSON is damaged ({error.msg})") from None
    except RecursionError:
        raise TermFileError("the JSON is nested too deeply") from None
    terms = document.get("terms")
    if not isinstance(terms, list):
        raise TermFileError('the JSON has no list called "terms"')
    if document.get("modulus") is not None:
        raise TermFileError("the file holds terms reduced by a modulus, not the terms themselves")
    offset = document.get("offset")
    if offset is not None and not re.fullmatch(r"[0-9]{1,9}", str(offset)):
        raise TermFileError(f'"offset" is {str(offset)[:20]}, which is not an index')
    return [
        Cell(
            f'item {i + 1} of "terms"', None if offset is None else str(int(offset) + i), str(term)
        )
        for i, term in enumerate(terms)
    ]


def _is_title(line: str) -> bool:
    """Words, and not merely a damaged number."""
    if _OPENING.match(line) or re.match(r"[A-Za-z]\w*\s*:?=\s*\d", line):
        return False
    if re.search(r"(?:, ?\d{1,99}){4}", line[:1000]):  # terms that follow a label
        return False
    if re.fullmatch(r"""[^\s,;]+[\s,;"]+\d+"?""", line):  # a row whose index is damaged
        return False
    if re.match(r"""[\s"',;]*[-+]?\d""", line):
        return bool(re.match(r"\W*[\d,.-]+ +[A-Za-z]{3}", line))
    return True


def _split(line: str, delimiter: str) -> list[str]:
    """The csv module would need its process-wide limit on the length of a field raised."""
    if delimiter == " ":
        cells = [cell.strip('"') for cell in line.split()]
    elif '"' in line:
        found = re.findall(_QUOTED_OR_PLAIN.format(re.escape(delimiter)), line)
        cells = [(quoted or plain).strip() for quoted, plain in found]
    else:
        cells = [cell.strip() for cell in line.split(delimiter)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _pair_cells(place: str, text: str) -> Iterator[Cell]:
    if _PAIR.sub("", text).strip("[]{}(),;: "):
        raise TermFileError(f"{place}: a nested list must hold (n, term) pairs")
    for i, (n, value) in enumerate(_PAIR.findall(text), 1):
        yield Cell(f"pair {i}", n.strip(), value.strip())


def _list_cells(lines: list[Line]) -> Iterator[Cell]:
    """A comma list, perhaps in brackets and over several lines, or a list of (n, term) pairs."""
    lines = [(lines[0][0], lines[0][1].rpartition("=")[2].strip()), *lines[1:]]
    closing = _CLOSING.get(lines[0][1][:1], "")
    if not lines[-1][1].rstrip(";:. ").endswith(closing):
        raise TermFileError(f"line {lines[-1][0]}: the list does not end with {closing}")
    whole = "".join(line for _, line in lines)
    if re.match(r"[\[{(]\s*[\[{(]", whole):
        yield from _pair_cells(f"line {lines[0][0]}", whole)
        return
    separated = True
    for i, (number, line) in enumerate(lines):
        if i == 0:
            line = line.lstrip("[{( ")
        if i == len(lines) - 1:
            line = line.rstrip("]});:.… ")
        if not line:
            continue
        if line.startswith(",") and not separated:
            line, separated = line[1:], True
        if not separated:
            raise TermFileError(
                f"line {number}: no comma comes before it, so it may be the rest of a broken number"
            )
        separated = line.endswith(",")
        for value in line.removesuffix(",").split(","):
            yield Cell(f"line {number}", None, value.strip().strip("\"'"))


def _columns(header: list[str], width: int) -> tuple[int, int] | None:
    """The columns of n and of the term, if a header names them."""
    names = [re.sub(r"[\W_]", "", name).lower() for name in header]
    index = [i for i, name in enumerate(names) if name in _INDEX_NAMES]
    others = [i for i, name in enumerate(names) if name and i not in index]
    values = [i for i in others if names[i] in _VALUE_NAMES] or others
    return (index[0], values[0]) if len(names) == width and len(index) == len(values) == 1 else None


def _names_an_index(header: str) -> bool:
    return bool(_HEADER.fullmatch(header)) or header.strip('",; ').lower() in _INDEX_NAMES


def _is_comma_list(rows: list[list[str]], lines: list[Line], has_header: bool) -> bool:
    if has_header:
        return False
    if len(rows) == 1 or 2 * sum(len(row) == 2 for row in rows) <= len(rows):
        return True
    # Two to a line with a comma after them is a wrapped list, unless the first column counts.
    firsts = [int(row[0]) for row in rows[:3] if re.fullmatch(r"[0-9]{1,9}", row[0])]
    counting = len(firsts) > 1 and max(firsts) - min(firsts) + 1 == len(set(firsts)) == len(firsts)
    return lines[0][1].endswith(",") and not counting


def _table_cells(titles: list[Line], lines: list[Line]) -> Iterator[Cell]:
    sample = re.sub(r'"[^"]*"', "0", lines[0][1][:10_000].rstrip(";"))
    marks = "" if re.match(r"\d+\s+\d", sample) else ";|,"
    delimiter = next((mark for mark in marks if mark in sample), " ")
    rows = [_split(line, delimiter) for _, line in lines]
    # A spreadsheet may have had empty columns to the left.
    margin = min(next((i for i, cell in enumerate(row) if cell), 0) for row in rows)
    rows = [row[margin:] for row in rows]
    width = len(rows[0])
    columns = _columns(_split(titles[-1][1], delimiter)[margin:], width) if titles else None
    if max(map(len, rows)) == 1 and titles and _names_an_index(titles[-1][1]):
        raise TermFileError(f"line {lines[0][0]}: the header names n, so the term is missing")
    if delimiter == "," and _is_comma_list(rows, lines, bool(columns)):
        yield from _list_cells(lines)
        return
    if len(rows) == 1 and width > 2 and not columns:
        yield from (Cell(f"line {lines[0][0]}", None, value) for value in rows[0])
        return
    if width > 2 and not columns:
        raise TermFileError(
            f"line {lines[0][0]}: {width} columns, and no header names one n and another b_n"
        )
    n_column, value_column = columns or (0, width - 1)
    for (number, _), row in zip(lines, rows, strict=True):
        if len(row) != width:
            raise TermFileError(
                f"line {number}: {len(row)} columns, where line {lines[0][0]} has {width}"
            )
        yield Cell(f"line {number}", row[n_column] if width > 1 else None, row[value_column])


def _first_data_line(lines: list[Line]) -> int:
    for i, (_, line) in enumerate(lines):
        if not _is_title(line):
            return i
        if _HEADER.fullmatch(line):  # whatever follows is data, however damaged
            return i + 1
    return len(lines)


def cells(text: str) -> list[Cell]:
    lines = content_lines(text)
    if not lines:
        return []
    if re.match(r'\{"[^\d]', "".join(line[:9].replace(" ", "") for _, line in lines[:2])):
        return _json_cells(lines)
    start = _first_data_line(lines)
    if start == len(lines) or start > _MAX_TITLE_LINES:
        raise TermFileError(f"line {lines[0][0]}: it is not a term, and no terms follow it")
    if "=" in lines[start][1][:200] or _OPENING.match(lines[start][1]):
        return list(_list_cells(lines[start:]))
    return list(_table_cells(lines[:start], lines[start:]))
