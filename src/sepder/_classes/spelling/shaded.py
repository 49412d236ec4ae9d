"""The spellings of patterns that are not classical. Each is one token of a basis."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from sepder._classes.meshes import Mesh, bivincular, consecutive, mesh
from sepder._classes.patterns import Pattern, spelled
from sepder._classes.spelling import numerals
from sepder._classes.symmetries import inverse

Written = Pattern | Mesh  # a mesh has some shade

_LIST = r"[(\[][0-9,\s]*[)\]]"
_WORD = rf"\s*([0-9]+|(?:\([0-9]+\))+|{_LIST}|Perm\({_LIST}\))\s*"
_PAIRS = r"(?:[\s,]*[(\[]\s*[0-9]+\s*,\s*[0-9]+\s*[)\]])*[\s,]*"
_NONE = r"∅|\\emptyset|\\varnothing"
_SET = rf",\s*(\\?\{{[0-9,\s]*\\?\}}|{_NONE})\s*"
_ANY_SET = rf",\s*(\\?[\[{{(][0-9,\s]*\\?[\]}})]|{_NONE})\s*"
_MARK = r"\\(?:underline|overline|bar)\s*(?:\{[0-9]+\}|[0-9])|[0-9][\u0304\u0305]"


def _numbers(text: str) -> list[int]:
    return [int(numeral[:9]) for numeral in re.findall("[0-9]+", text)]


def _word(text: str) -> Pattern:
    entries = text if text.isdigit() else re.findall("[0-9]+", text)
    if not entries:
        raise ValueError("a pattern must not be empty")
    return numerals.from_entries(entries, text)


def checked(found: Mesh) -> Written:
    k = len(found.pattern)
    if not all(0 <= index <= k for box in found.boxes for index in box):
        raise ValueError(f"the columns and rows of {spelled([found.pattern])} run from 0 to {k}")
    return found if found.boxes else found.pattern


def _from_boxes(word: str, boxes: str) -> list[Mesh]:
    numbers = _numbers(boxes)
    return [mesh(_word(word), zip(numbers[::2], numbers[1::2], strict=True))]


def _from_lines(word: str, columns: str = "", rows: str = "") -> list[Mesh]:
    return [bivincular(_word(word), {*_numbers(columns)}, {*_numbers(rows)})]


def _adjacent(blocks: Iterable[str], shown: str) -> Mesh:
    """The entries of each block stand side by side."""
    word, columns = "", list[int]()
    for block in blocks:
        columns += range(len(word) + 1, len(word) + len(block))
        word += block
    return bivincular(numerals.from_entries(word, shown), columns)


def from_dashes(text: str) -> Written:
    """Dashes part the entries of a classical pattern, or else the blocks of a vincular one."""
    try:
        return numerals.from_entries(text.split("-"), text)
    except numerals.NotAPermutationError:
        return checked(_adjacent(text.split("-"), text))


def _from_marks(text: str) -> list[Mesh]:
    """An occurrence of the rest of a barred pattern counts if no point can be the barred entry."""
    pieces = re.findall(f"{_MARK}|[0-9]", text)
    blocks = [re.sub("[^0-9]", "", piece) for piece in pieces]
    bars = [i for i, piece in enumerate(pieces) if not piece.isdigit() and "under" not in piece]
    whole = _adjacent(blocks, text)
    if not bars:
        return [whole]
    if len(bars) > 1 or whole.boxes or len(blocks) == 1:
        raise ValueError(
            "a barred pattern has one barred entry, some others and no underline, unlike "
            f"{text[:60]}"
        )
    gone = whole.pattern[bars[0]]
    rest = tuple(value - (value > gone) for value in whole.pattern if value != gone)
    return [mesh(rest, [(bars[0], gone - 1)])]


def _extensions(lower: dict[int, set[int]], taken: tuple[int, ...] = ()) -> Iterator[Pattern]:
    """The places by rising value, where each comes after its lower ones."""
    if len(taken) == len(lower):
        yield taken
    for place, needs in lower.items():
        if place not in taken and needs.issubset(taken):
            yield from _extensions(lower, (*taken, place))


def _from_order(length: str, relations: str) -> list[Mesh]:
    """The labels are places, and i>j says that the entry at i is the greater (Gao and Kitaev)."""
    from graphlib import CycleError, TopologicalSorter

    if not 0 < (k := int(length[:9])) <= numerals.MAX_LENGTH:
        raise ValueError(f"a pop has a length from 1 to {numerals.MAX_LENGTH}, not {length[:20]}")
    lower = {place: set[int]() for place in range(1, k + 1)}
    for chain in filter(None, re.sub(r"\s*([<>])\s*", r"\1", relations).replace(",", " ").split()):
        labels = _numbers(chain)
        if not re.fullmatch("[0-9]+(?:[<>][0-9]+)+", chain) or not lower.keys() >= {*labels}:
            raise ValueError(f"{chain[:40]} is no relation, such as 1>2, between places 1 to {k}")
        for a, sign, b in zip(labels, re.findall("[<>]", chain), labels[1:], strict=False):
            lower[a if sign == ">" else b].add(b if sign == ">" else a)
    try:
        TopologicalSorter(lower).prepare()
    except CycleError:
        raise ValueError(f"the relations {relations[:60]} have a cycle") from None
    orders = list(islice(_extensions(lower), numerals.MAX_PATTERNS + 1))
    if len(orders) > numerals.MAX_PATTERNS:
        raise ValueError(f"that pop stands for over {numerals.MAX_PATTERNS} classical patterns")
    return [Mesh(inverse(order)) for order in orders]


_FORMS: dict[str, Callable[..., list[Mesh]]] = {
    rf"(?i:mesh(?:patt)?)\s*\({_WORD},\s*(\\?[\[{{(]{_PAIRS}\\?[\]}})]|{_NONE})\s*\)": _from_boxes,
    rf"\({_WORD},\s*(\\?\{{{_PAIRS}\\?\}})\s*\)": _from_boxes,
    # Permuta's `print`. Its 0 tells it from a list of classical patterns.
    rf"\((?=\s*(?:[1-9]*0|(?:\([0-9]+\))+,)){_WORD},\s*(\[{_PAIRS}\])\s*\)": _from_boxes,
    rf"\({_WORD}{_SET}{_SET}\)": _from_lines,
    rf"(?i:bivincular(?:patt)?)\s*\({_WORD}{_ANY_SET}{_ANY_SET}\)": _from_lines,
    rf"(?i:vincular(?:patt)?)\s*\({_WORD}{_ANY_SET}\)": _from_lines,
    rf"(?i:covincular(?:patt)?)\s*\({_WORD}{_ANY_SET}\)": lambda word, rows: _from_lines(
        word, "", rows
    ),
    rf"(?i:consecutive)\s*\({_WORD}\)": lambda word: [consecutive(_word(word))],
    r"(?i:pop)\s*\(\s*([0-9]+)\s*,\s*\\?\{([0-9<>,\s]*)\\?\}\s*\)": _from_order,
    rf"([0-9]*?(?:{_MARK})(?:{_MARK}|[0-9])*)": _from_marks,
}
TOKEN = "|".join(_FORMS)


def from_token(text: str) -> list[Written]:
    read, match = next((f, m) for form, f in _FORMS.items() if (m := re.fullmatch(form, text)))
    return list(map(checked, read(*match.groups())))
