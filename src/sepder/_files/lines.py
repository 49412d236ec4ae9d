"""From text to numbered lines, without comments, and with broken numbers rejoined."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sepder._errors import TermFileError

_CELL = re.compile(r"""#[^,;|\t"'\]})]{0,40}(?=$|[,;|\t"'\]})])""")
_ONLY_NUMBERS = re.compile(r"\s+[-+\d\]})][-+\d\s\]})]*")
# One word, or a label and then words.
_TIGHT_COMMENT = re.compile(r"#+(?:[^\s,;|#]+[\s,;]*|[^\W\d]+: *[^\W\d].*)")
_COMMENT_LINE = re.compile(r"```|//|\\\\|\(\*.*\*\)$|/\*.*\*/$|%(?!\d+ *=|[A-Za-z](?: |$))")


class Line(NamedTuple):
    number: int
    text: str  # stripped, and without its comment
    raw: str

    @property
    def place(self) -> str:
        return f"line {self.number}"

    @property
    def is_rule(self) -> bool:
        """A banner's edge, or a cell too narrow for its number: the format must tell which."""
        return self.text.startswith("#") and not self.text.strip("#")

    @property
    def is_empty_cell(self) -> bool:
        """How CSV writes a missing value in a single column."""
        return self.text.strip(", ") in ('""', "''")

    @property
    def is_empty_row(self) -> bool:
        return not self.text.strip(",;\t \"'")


def is_sheet_error(cell: str) -> bool:
    """#NUM!, #N/A or #####, in any language: no space after the mark, and capitals or a ! or ?."""
    name = cell.strip()[1:]
    if not cell.startswith("#") or not name or cell[1].isspace():
        return False
    if name.startswith("#"):
        return not name.strip("# ")
    capitals = name == name.upper() or name == "Error"
    if name.endswith(("!", "?")):
        return capitals or " " not in name
    return capitals and not re.search(r"[\d\s]", name) and any(map(str.isalpha, name))


def _without_comment(text: str) -> str:
    at = text.find("#")
    if at < 0 or text.endswith(": #"):  # that may be the start of a label's first cell
        return text
    first_word = text[at : at + 50].split()[0]
    cell = _CELL.match(text, at)
    like_a_cell = first_word[-1] in "!?" or _ONLY_NUMBERS.fullmatch(text, at + len(first_word))
    if (cell and is_sheet_error(cell[0])) or (like_a_cell and is_sheet_error(first_word)):
        return text
    if at and not text[at - 1].isspace() and not re.match(r"#(\s|[^\W\d]{2})", text[at : at + 3]):
        return text  # the mark is inside a cell, so it is damage
    return text[:at].rstrip()


def _physical_lines(text: str) -> Iterator[Line]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    for number, raw in enumerate(text.split("\n"), 1):
        if (stripped := raw.strip()) and not _COMMENT_LINE.match(stripped):
            yield Line(number, _without_comment(stripped), raw)


def _without_tight_comments(lines: list[Line]) -> list[Line]:
    """The OEIS's comments need no space, so #END looks like a spreadsheet's #NV. But where the
    rows have an index and a term, a line with just one such word is no row."""
    lone = {line.number for line in lines if _TIGHT_COMMENT.fullmatch(line.text)}
    if not lone:
        return lines
    rows = (
        re.fullmatch(r"(\d{1,9})[\s,;]+-?\d+", line.text)
        for line in lines
        if line.text[0].isdigit()
    )
    indices = [int(row[1]) if row else -9 for row in rows]
    is_indexed = len(indices) > 1 and indices == list(range(indices[0], indices[0] + len(indices)))
    return [line for line in lines if line.number not in lone] if is_indexed else lines


def content_lines(text: str, most: int) -> list[Line]:
    """Maple, Mathematica, GAP and bc break long numbers with a backslash."""
    lines: list[Line] = []
    pieces: list[Line] = []
    after_comment = False
    for line in _physical_lines(text):
        if after_comment and line.is_rule and lines and lines[-1].text == line.text:
            lines.pop()  # the two edges of a banner
        elif line.text.endswith("\\") or (pieces and line.text):
            pieces.append(line)
            if not line.text.endswith("\\"):
                rest = "".join(piece.text.lstrip("> ").removesuffix("\\") for piece in pieces[1:])
                whole = pieces[0].text[:-1] + rest
                lines.append(Line(pieces[0].number, whole, f" {whole}"))
                pieces = []
        elif line.text:
            lines.append(line)
        after_comment = not line.text
        if len(lines) > 2 * (most + 1000):  # a term to a line, and titles
            raise TermFileError(f"{line.place}: n goes past the limit of {most}")
    if pieces:
        raise TermFileError(f"{pieces[-1].place}: it ends in a backslash, but nothing follows")
    return _without_tight_comments(lines)
