"""Rows and columns: b-files, CSV, one term to a line, and lists that only look like tables."""

import re
from collections.abc import Iterator

from sepder._errors import TermFileError
from sepder._files.cells import Cell, shown
from sepder._files.formats.lists import bare_cells
from sepder._files.lines import Line, is_sheet_error
from sepder._files.titles import without_label

_INDEX_NAMES = ("n", "index", "length")
_VALUE_NAMES = ("bn", "an", "b", "a", "value", "term", "count")
_HEADER = re.compile(r'\W*n"?[\s,;|]+"?[ab]_?\(?n\)?\W*', re.IGNORECASE)
_QUOTED_OR_PLAIN = r"""\s*(?:"([^"]*)"|([^{0}]*))\s*(?:{0}|$)"""
_PANDAS_FOOTER = re.compile(r"(?:Name: .*, )?dtype: \w+")


def is_header(text: str) -> bool:
    """Whatever follows this is data, however damaged."""
    names = _split(text, _delimiter(text)) if len(text) < 100 else []
    return bool(names and (_HEADER.fullmatch(text) or _entry_columns(names)))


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


def _columns(header: list[str], width: int) -> tuple[int, int] | None:
    """The columns of n and of the term, if a header names them."""
    names = [re.sub(r"[\W_]", "", name).lower() for name in header]
    index = [i for i, name in enumerate(names) if name in _INDEX_NAMES]
    others = [i for i, name in enumerate(names) if name and i not in index]
    values = [i for i in others if names[i] in _VALUE_NAMES] or others
    return (index[0], values[0]) if len(names) == width and len(index) == len(values) == 1 else None


def _names_an_index(header: list[str]) -> bool:
    return bool(header) and (
        header[0].lower() in _INDEX_NAMES or bool(_columns(header, len(header)))
    )


def _counts_up(rows: list[list[str]]) -> bool:
    """Whether one column holds 0, 1, 2, ... or 1, 2, 3, ..., as a table without its terms would."""
    return len(rows) > 2 and any(
        all(row == [str(n)] for n, row in enumerate(rows, first)) for first in (0, 1)
    )


def _entry_columns(header: list[str]) -> tuple[int, int, int] | None:
    """The columns of n, of the count, and of j or k, if a header names all three."""
    names = [name.lower() for name in header]
    second = [i for i, name in enumerate(names) if name in ("j", "k")]
    others = _columns(["" if i in second else name for i, name in enumerate(names)], len(names))
    return (*others, second[0]) if others and len(second) == 1 else None


def _starts_as_entries(rows: list[list[str]]) -> bool:
    """With no header, lines `n j count` or `n k count` must start as sepder's do."""
    starts = [row[:2] for row in rows[:2] if len(row) == 3]
    return starts in ([["0", "0"], ["1", "0"]], [["1", "0"], ["2", "-1"]])


def _is_comma_list(rows: list[list[str]], lines: list[Line], has_header: bool) -> bool:
    if has_header:
        return False
    if len(rows) == 1 or 2 * sum(len(row) == 2 for row in rows) <= len(rows):
        return True
    # Two to a line with a comma after them is a wrapped list, unless the first column counts.
    firsts = [int(row[0]) for row in rows[:3] if re.fullmatch(r"[0-9]{1,9}", row[0])]
    counting = len(firsts) > 1 and max(firsts) - min(firsts) + 1 == len(set(firsts)) == len(firsts)
    long_and_spaced = any(line.text.count(", ") > 1 for line in lines)
    return lines[0].text.endswith(",") and (long_and_spaced or not counting)


def _check_gaps(lines: list[Line]) -> None:
    """Without indices, nothing else would show that a cell is lost."""
    for line in lines:
        if line.is_rule:
            raise TermFileError(f"{line.place}: {shown(line.text)} may be a spreadsheet's error")
        if line.is_empty_cell:
            raise TermFileError(f"{line.place}: the term is missing")


def _delimiter(text: str) -> str:
    sample = re.sub(r'"[^"]*"', "0", text[:10_000].rstrip(";"))
    marks = "" if re.match(r"[-+]?[\d.]+\s+[-+]?\d", sample) else ";|\t,"
    return next((mark for mark in marks if mark in sample), " ").replace("\t", " ")


def _distribution_cells(
    lines: list[Line], rows: list[list[str]], header: list[str], statistics: int
) -> Iterator[Cell]:
    names, order = [name.lower() for name in header], ["n", "j", "k"]
    is_named = statistics == 2 and len(names) == 4 and set(order) < set(names)
    places = [names.index(name) for name in order] if is_named else list(range(statistics + 1))
    if "n" in names and names.index("n") != places[0]:
        raise TermFileError(f"{lines[0].place}: n must be the first column")
    for line, row in zip(lines, rows, strict=True):
        if len(row) != statistics + 2:
            raise TermFileError(
                f"{line.place}: it has {len(row)} columns, where this distribution has "
                f"{statistics + 2}"
            )
        (value,) = (cell for i, cell in enumerate(row) if i not in places)
        yield Cell(line.place, row[places[0]], value, " ".join(row[i] for i in places[1:]))


def cells(titles: list[Line], with_footer: list[Line], statistics: int = 0) -> Iterator[Cell]:
    """A distribution by that many statistics has a column for each."""
    all_lines = with_footer
    while len(all_lines) > 1 and (
        all_lines[-1].is_empty_row or _PANDAS_FOOTER.fullmatch(all_lines[-1].text)
    ):
        all_lines = all_lines[:-1]
    first = all_lines[0]
    lines = [first._replace(text=without_label(first.text))]
    lines += (line for line in all_lines[1:] if not (line.is_rule or line.is_empty_row))
    delimiter = _delimiter(lines[0].text)
    rows = [_split(line.text, delimiter) for line in lines]
    # A spreadsheet may have had empty columns to the left.
    margin = min(next((i for i, cell in enumerate(row) if cell), 0) for row in rows)
    rows = [row[margin:] for row in rows]
    width = len(rows[0])
    header = next((line.text for line in reversed(titles) if re.search(r"\w", line.text)), "")
    columns = _columns(_split(header, delimiter)[margin:], width)
    margin_repeats = len(lines) > 1 and lines[0].text[0] == lines[1].text[0]
    if margin and delimiter == "," and not (columns or margin_repeats):
        raise TermFileError(f"{first.place}: the first term is missing")
    names = _split(header, delimiter if re.search(r"[,;|]", lines[0].text) else _delimiter(header))
    is_row_0 = lines[0].text == "0 0 1" and len(lines) == 1
    entry = _entry_columns(names[margin:])
    is_list = len(rows) == 1 and delimiter == "," and not names
    if statistics and width > 2 and not is_list and not (entry and statistics == 1):
        yield from _distribution_cells(lines, rows, names[margin:], statistics)
        return
    if entry := entry or ((0, 2, 1) if is_row_0 or _starts_as_entries(rows) else None):
        for line, row in zip(lines, rows, strict=True):
            if not max(entry) < len(row) <= max(len(names), 3):
                raise TermFileError(
                    f"{line.place}: it has {len(row)} columns, so a cell is missing or extra"
                )
            yield Cell(line.place, *(row[i] for i in entry))
        return
    if max(map(len, rows)) == 1 and (is_header(header) or _names_an_index([*filter(None, names)])):
        raise TermFileError(f"{first.place}: the header names n, so the term is missing")
    if _counts_up(rows) and re.sub(r"[\W_]", "", header).lower() not in _VALUE_NAMES:
        raise TermFileError(
            f"{first.place}: this looks like a column of indices, so the term is missing; "
            'if these are the terms, head them "a(n)"'
        )
    continued = len(lines) > 1 and width == 1 and lines[1].text.startswith(",") and not margin
    labelled = lines[0].text != first.text
    if continued or (
        delimiter == "," and not margin and (labelled or _is_comma_list(rows, lines, bool(columns)))
    ):
        _check_gaps([line for line in with_footer if not line.is_rule])
        yield from bare_cells(all_lines)
        return
    if width == 1 or (len(rows) == 1 and width > 2 and not columns):
        _check_gaps(with_footer)
    if len(rows) == 1 and width > 2 and not columns:
        yield from (Cell(first.place, None, value) for value in rows[0])
        return
    if width > 2 and not columns:
        raise TermFileError(
            f"{first.place}: {width} columns, and no header names one n and another b_n"
        )
    n_column, value_column = columns or (0, width - 1)
    for line, row in zip(lines, rows, strict=True):
        if len(row) != width or not row:
            if row and is_sheet_error(row[0]):
                raise TermFileError(f"{line.place}: {shown(row[0])} is a spreadsheet's error")
            raise TermFileError(
                f"{line.place}: {len(row)} columns, where {first.place} has {width}"
            )
        yield Cell(line.place, row[n_column] if width > 1 else None, row[value_column])
