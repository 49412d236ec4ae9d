"""Lists as algebra systems print them: with commas or in brackets, of terms or (n, term) pairs."""

import re
from collections.abc import Iterator

from sepder._errors import TermFileError
from sepder._files import titles
from sepder._files.cells import Cell, shown
from sepder._files.lines import Line

_CLOSING = {"[": "]", "{": "}", "(": ")"}
_OPENING = re.compile(
    r"((?:np\.|numpy\.)?(?:[aA]rray|Vec(?:small)?|[lL]ist|[vV]ector|tuple)\(\s*)?([\[{(])\s*"
)
_FIRST_ITEM = re.compile(r"""[\[{(\s]*(?:["']?[-+]?[\d#]|[\w.]+\(['-]?\d|$)""")
_ENDING = re.compile(r"(?:,\s*(?:dtype=[\w'<>.]+|shape=\([\d, ]*\))\s*)*\)\s*$")
_PAIR = re.compile(r"[\[{(]([^\[\]{}(),]+),([^\[\]{}(),]+)[\]})]")
_BRACKET = re.compile(r"[\[\]{}()]")


def starts_with_bracket(text: str) -> bool:
    body = titles.without_label(text)
    opening = _OPENING.match(body)
    if not opening or not _FIRST_ITEM.match(body, opening.end()):
        return False
    return not (titles.is_input(text) and re.search(r"[^\W\d]|\.\.", body[opening.end() :]))


def _unwrapped(lines: list[Line]) -> list[Line]:
    """Without the label, and the prompts before continued lines."""
    first, *rest = lines
    rest = [
        line._replace(text=re.sub(r"^(?:>|\.{3,4}:|\.\.\. )\s*", "", line.text)) for line in rest
    ]
    return [first._replace(text=titles.without_label(first.text)), *rest]


def _check_thousands(lines: list[Line]) -> None:
    """In `560, 2,610` one comma parts terms and the other thousands."""
    if not any(re.search(r", |,$", line.text) for line in lines):
        return
    tight = [line for line in lines if re.search(r"\d,\d", line.text)]
    spaced = any(", " in line.text for line in lines)
    if (
        tight
        and spaced
        and not any(re.search(r"\d,(?!\d{3}(?!\d))\d", line.text) for line in tight)
    ):
        raise TermFileError(f"{tight[0].place}: a comma may part thousands; write plain digits")


def comma_cells(lines: list[Line]) -> Iterator[Cell]:
    """The items of a comma list, over any number of lines."""
    _check_thousands(lines)
    separated = True
    for line in filter(lambda line: line.text, lines):
        text = line.text
        if text.startswith(",") and not separated:
            text, separated = text[1:], True
        if not separated and not text.startswith("#"):
            raise TermFileError(
                f"{line.place}: no comma comes before it, so it may be the rest of a broken number"
            )
        separated = text.endswith(",") or not text
        for value in text.removesuffix(",").split(",") if text else ():
            yield Cell(line.place, None, value.strip().strip("\"'"))


def bare_cells(lines: list[Line]) -> Iterator[Cell]:
    """A comma list without brackets."""
    *lines, last = _unwrapped(lines)
    return comma_cells([*lines, last._replace(text=last.text.rstrip(";:.… "))])


def _spaced_cells(lines: list[Line]) -> Iterator[Cell]:
    """NumPy indents each later line. A terminal that wraps a number does not."""
    for previous, line in zip([None, *lines], lines, strict=False):
        touches = previous and previous.text and previous.raw[-1:].strip() and line.raw[:1].strip()
        if touches and line.text:
            raise TermFileError(f"{line.place}: it may be the rest of a broken number")
        yield from (Cell(line.place, None, value.strip("\"'")) for value in line.text.split())


def _pair_cells(lines: list[Line]) -> Iterator[Cell]:
    text = " ".join(line.text for line in lines)
    if _PAIR.sub("", text).strip(", "):
        raise TermFileError(f"{lines[0].place}: a nested list must hold (n, term) pairs")
    for i, (n, value) in enumerate(_PAIR.findall(text), 1):
        yield Cell(f"{lines[0].place}, pair {i}", n.strip(), value.strip())


def _inside(lines: list[Line], closing: str) -> tuple[list[Line], list[Line]]:
    """The lines up to the bracket that ends the list, and what follows that bracket."""
    depth = 1
    for i, line in enumerate(lines):
        for bracket in _BRACKET.finditer(line.text):
            depth += 1 if bracket[0] in _CLOSING else -1
            if depth == 0 and bracket[0] == closing:
                before, after = line.text[: bracket.start()], line.text[bracket.end() :]
                inside = [*lines[:i], line._replace(text=before.rstrip())]
                return inside, [line._replace(text=after), *lines[i + 1 :]]
    raise TermFileError(f"{lines[-1].place}: the list does not end with {closing}")


def _check_ending(rest: list[Line], in_call: bool) -> None:
    rest = [
        line
        for line in rest
        if not (
            line.is_rule
            or (re.fullmatch(r"\D{0,9}|In.*:=?", line.text) and titles.is_input(line.text))
        )
    ]
    text = " ".join(line.text for line in rest).strip().rstrip(";:.~, ")
    if text and not (in_call and _ENDING.match(text)):
        line = next(line for line in rest if line.text.strip(";:.~), ") or line is rest[-1])
        raise TermFileError(f"{line.place}: {shown(line.text)} follows the end of the list")


def bracketed_cells(lines: list[Line]) -> Iterator[Cell]:
    first = _unwrapped(lines[:1])[0]
    opening = _OPENING.match(first.text)
    assert opening is not None
    lines = [first._replace(text=first.text[opening.end() :]), *_unwrapped(lines)[1:]]
    inside, rest = _inside(lines, _CLOSING[opening[2]])
    _check_ending(rest, in_call=bool(opening[1]))
    head = next((line.text for line in inside if line.text), "")
    if head[:1] in _CLOSING:
        yield from _pair_cells(inside)
    elif not any("," in line.text for line in inside):
        yield from _spaced_cells(inside)
    elif re.match(r"""["']?\d+["']? *(?::|->|=>)""", head):
        for cell in comma_cells(inside):
            n, value = [*re.split(r":|->|=>", cell.value, maxsplit=1), ""][:2]
            yield Cell(cell.place, n.strip("\"' "), value.strip("\"' "))
    else:
        last = inside.pop()
        yield from comma_cells(
            [*inside, last._replace(text=re.sub(r"(?<=,)\s*(\.\.\.|…)$", "", last.text))]
        )
