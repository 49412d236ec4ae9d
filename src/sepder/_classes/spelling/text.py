"""A basis from text. Every character is part of a token, and every token of the grammar

list   = item {gap item}
item   = [name] bracket | piece {piece} | digits "-" digits {"-" digits} | shaded
piece  = digits | a bracket that holds only digits
bracket = "(" list ")" | "[" list "]" | "{" list "}" | a list in quotes
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby
from typing import NamedTuple

from sepder._classes.meshes import Mesh
from sepder._classes.patterns import Pattern, spelled
from sepder._classes.spelling import numerals, shaded
from sepder._classes.spelling.numerals import ADVICE, NotAPermutationError
from sepder._classes.spelling.shaded import Written

MAX_CHARACTERS = 8 * numerals.MAX_LENGTH * numerals.MAX_PATTERNS
MAX_DEPTH = 8

_ADDRESS = re.compile(
    r"(?:https?://)?(?:www\.)?permpal\.(?:com|ru\.is)/perms/(?:basis|av)/([0-9_]+)/?"
)
_SAGE = re.compile(
    r"(?:Permutations\((?:\w+, *)?avoiding *="
    r"|Standard permutations (?:of \d+ )?avoiding) *(\[.*\])\)?"
)
_NO_PATTERNS = re.compile(r"(?:Av|Basis)?\s*(?:\(\s*\)|\[\s*\]|\{\s*\})")
_FONT = r"\\(?:operatorname|math(?:rm|sf|cal|frak|bf|it|scr)|text(?:rm|sf|it|bf|sc|up)?)"
_CLASS = rf"(?:\\?[Aa]v|S|{_FONT}(?: ?\{{(?:Av|S)\}}| S))(?:_n|_\{{n\}})?"
_LATEX_SPACE = r"~|\\[,;:! ]|\\q?quad\b"
_SIZE = r"\\(?:left|right|[Bb]igg?[lr]?)"
_TOKEN = re.compile(
    rf"(?P<name>{_CLASS}|<class '[\w.]+Basis'>|(?:Mesh)?Basis|Permutation|Perm|array)(?: "
    rf"|{_LATEX_SPACE})*(?=(?:{_SIZE})?\\?[(\[{{])"
    r"|(?P<dashed>[0-9]+(?:-[0-9]+)+)|(?P<digits>[0-9]+)"
    rf"|(?:{_SIZE})?(?P<open>[(\[]|\\?\{{)|(?:{_SIZE})?(?P<close>[)\]]|\\?\}})"
    rf"|(?P<quote>['\"$])|(?P<gap>(?:[\s,_:;%]|{_LATEX_SPACE}|(?<![^\s,])and(?=\s))+)"
)
_PLAIN = re.compile(r"[0-9]+(?![0-9\\\u0304\u0305])|[,\s]")
_FORMS = (
    r"write 2-41-3, 2\underline{41}3, consecutive(2413), (132,{2},{}), mesh(21,{(0,0),(2,2)}), "
    r"21\bar{3}54 or pop(3,{1>3})"
)
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_STOP = ";"  # the gap that always parts patterns


class _Node(NamedTuple):
    kind: str  # a token's, or "bracket"
    text: str
    opening: str = ""
    name: str = ""
    inside: tuple["_Node", ...] = ()

    @property
    def number(self) -> str | None:
        """Its digits, if it could be one entry."""
        if self.kind == "digits":
            return self.text
        items = _items(self.inside)
        plain = not self.name and len(items) == 1 and items[0].kind == "digits"
        return items[0].text if plain else None


def _items(nodes: tuple[_Node, ...]) -> list[_Node]:
    return [node for node in nodes if node.kind != "gap"]


def _unreadable(text: str, cause: str) -> ValueError:
    return ValueError(f"cannot read the basis {text[:60]!r}: {cause}; {ADVICE}")


def _token_at(text: str, at: int) -> re.Match[str] | None:
    # Most bases are only digits and commas, and spare the time to compile those forms.
    is_plain = _PLAIN.match(text, at)
    return (
        not is_plain and re.compile(f"(?P<shaded>{shaded.TOKEN})").match(text, at)
    ) or _TOKEN.match(text, at)


def _tree(text: str) -> tuple[_Node, ...]:
    nodes: list[_Node] = []
    outer: list[tuple[list[_Node], str, str, int]] = []  # nodes, opening, name, start
    at, name, start = 0, "", 0
    while at < len(text):
        token = _token_at(text, at)
        if token is None or token.lastgroup is None:
            if form := re.match(
                r"(?i)mesh|(?:bi|co)?vincular|consecutive|pop|\\(?:bar|underline)", text[at:]
            ):
                raise ValueError(f"cannot read {form.string[:60]!r}; {_FORMS}")
            raise _unreadable(text, f"{text[at]!r} at place {at + 1} has no meaning there")
        kind, mark = token.lastgroup, token[token.lastgroup].lstrip("\\")
        start, at = start if name else at, token.end()
        if kind == "name":
            name = mark
        elif outer and mark == _CLOSING.get(outer[-1][1], outer[-1][1]):
            inside, (nodes, opening, its_name, first) = tuple(nodes), outer.pop()
            nodes.append(_Node("bracket", text[first:at], opening, its_name, inside))
        elif kind in ("open", "quote"):
            if len(outer) == MAX_DEPTH:
                raise _unreadable(text, f"its brackets nest over {MAX_DEPTH} deep")
            outer.append((nodes, mark, name, start))
            nodes, name = [], ""
        elif kind == "close":
            raise _unreadable(text, f"the {mark} at place {at} closes nothing")
        else:
            nodes.append(_Node(kind, token[0]))
            name = ""
    if outer:
        raise _unreadable(text, f"a {outer[-1][1]} is not closed")
    return tuple(nodes)


def _kind_of_gap(text: str) -> str:
    text = re.sub(_LATEX_SPACE, " ", text)
    if re.search("[;:%]|and", text):
        return _STOP
    if "," in text:
        return "," if text == "," else ", "
    return "_" if "_" in text else "\n" if re.search("[\r\n]", text) else " "


def _is_mesh(bracket: _Node) -> bool:
    """Whether it could be a pattern and its shaded boxes, as well as several patterns."""
    items = _items(bracket.inside)
    if bracket.name or len(items) != 2 or items[1].kind != "bracket" or items[1].name:
        return False
    first, cells = _items(items[0].inside), _items(items[1].inside)
    is_pattern = bool(items[0].name) or all(entry.kind == "digits" for entry in first)
    return is_pattern and all(
        [c.kind for c in _items(cell.inside)] == ["digits"] * 2 for cell in cells
    )


def _refuse_a_cycle(bracket: _Node, pattern: Pattern) -> None:
    """SymPy and Sage write a cycle in round brackets: with no comma, or after `Permutation`."""
    items = _items(bracket.inside)
    if len(items) != len(pattern) or len(items) < 2 or bracket.opening != "(":
        return
    if bracket.name == "Permutation" or not (bracket.name or re.search("[,_]", bracket.text)):
        image = dict(zip(pattern, pattern[1:] + pattern[:1], strict=True))
        cycle = tuple(image[value] for value in sorted(image))
        if cycle != pattern:
            one, other = f"the pattern {spelled([pattern])}", f"a cycle, {spelled([cycle])}"
            raise numerals.two_readings(bracket.text, one, other)


def _from_bracket(bracket: _Node) -> list[Written]:
    if _is_mesh(bracket):
        raise ValueError(
            f"{bracket.text[:60]} may be a mesh pattern, or several patterns; {_FORMS}"
        )
    if bracket.name == "Permutation":  # only a square list is surely no cycle
        items = _items(bracket.inside)
        if len(items) == 1 and items[0].opening == "(":
            bracket = items[0]._replace(name=bracket.name)
        elif len(items) == 1 and "(" in items[0].text:
            raise _unreadable(bracket.text, "it may be in cycle notation")
        elif [item.kind for item in items] == ["digits"] and len(items[0].text) == 1:
            raise _unreadable(bracket.text, "SymPy means a cycle by it")
        elif len(items) == 1 and any(item.kind == "bracket" for item in _items(items[0].inside)):
            raise _unreadable(bracket.text, "SymPy means cycles by a list of lists")
    patterns = _from_list(bracket.inside)
    if not patterns or (bracket.name.startswith("Perm") and len(patterns) > 1):
        raise _unreadable(bracket.text, f"it holds {len(patterns)} patterns")
    if not isinstance(patterns[0], Mesh):
        _refuse_a_cycle(bracket, patterns[0])
    return patterns


def _from_touching(run: list[_Node]) -> list[Written]:
    """Items with no gap between them: (10)987654321, Permuta's (0)(10)(1)..., or [..][..]."""
    shown, numbers = "".join(node.text for node in run), [node.number for node in run]
    only_brackets = all(node.kind == "bracket" for node in run)
    if any(node.kind in ("dashed", "shaded") for node in run):
        raise _unreadable(shown, "a comma must part two patterns")
    entries = [
        entry
        for node, number in zip(run, numbers, strict=True)
        for entry in (node.text if node.kind == "digits" else [number or ""])
    ]
    if only_brackets:
        if all(entries) and min(map(len, entries)) == 1:
            return [numerals.from_entries(entries, shown)]
        return [pattern for node in run for pattern in _from_bracket(node)]
    if not all(entries):
        raise numerals.two_readings(shown, "an inflation", "separate patterns")
    if any(node.kind == "bracket" and len(node.number or "") == 1 for node in run):
        raise _unreadable(shown, "brackets inside a pattern are for entries past 9")
    return [numerals.from_entries(entries, shown)]


def _from_item(run: list[_Node]) -> list[Written]:
    if len(run) > 1:
        return _from_touching(run)
    if run[0].kind == "bracket":
        return _from_bracket(run[0])
    return (
        shaded.from_token(run[0].text)
        if run[0].kind == "shaded"
        else [shaded.from_dashes(run[0].text)]
    )


def _parts(nodes: tuple[_Node, ...]) -> Iterator[list[Written]]:
    """Numbers side by side are read together. Any other item holds whole patterns."""
    numbers: list[str] = []
    gaps: list[str] = []
    for is_gap, group in groupby((*nodes, _Node("gap", _STOP)), lambda node: node.kind == "gap"):
        run = list(group)
        gap = _kind_of_gap(run[-1].text) if is_gap else None
        number = run[0].number if len(run) == 1 else None
        if number is not None:
            numbers.append(number)
        elif gap not in (None, _STOP):
            gaps += [gap] if numbers and gap else []
        else:
            if numbers:
                yield [*numerals.from_numerals(numbers, gaps[: len(numbers) - 1])]
            numbers, gaps = [], []
            if not is_gap:
                yield _from_item(run)


def _from_list(nodes: tuple[_Node, ...]) -> list[Written]:
    return [pattern for part in _parts(nodes) for pattern in part]


def from_text(text: str) -> list[Written]:
    if len(text) > MAX_CHARACTERS:
        raise ValueError(numerals.TOO_LARGE)
    text = text.strip().lstrip("\ufeff")
    if _NO_PATTERNS.fullmatch(text):
        return []
    address = _ADDRESS.fullmatch(text) or _SAGE.fullmatch(text)
    patterns = _from_list(_tree(address[1] if address else re.sub(r"\\[()\[\]]", "$", text)))
    if not patterns:
        raise _unreadable(text, "it holds no pattern")
    refuse_many_bases(text.splitlines(), len(patterns))
    return patterns


def refuse_mixed_notations(texts: list[str], patterns: list[Written]) -> None:
    """Where dashes are in use, papers read digits with no dash as a consecutive pattern."""
    if not any(re.search("[0-9]-[0-9]", text) for text in texts):
        return
    for text in texts:
        for word in re.findall(
            r"(?<![0-9-])[0-9]{2,10}(?![0-9-])", re.sub(shaded.TOKEN, " ", text)
        ):
            with suppress(NotAPermutationError):
                if numerals.from_entries(word, word) in patterns:
                    raise ValueError(
                        f"beside a pattern with dashes, {word} has two readings; write "
                        f"{'-'.join(word)} for the classical pattern, or consecutive({word})"
                    )


def refuse_many_bases(lines: list[str], patterns: int) -> None:
    """Of several lines, each of which could be a whole basis. A wrapped list has commas at
    its line ends, or brackets across them."""
    filled = [line.strip() for line in lines if line.strip()]
    is_whole = all(
        line[0] not in ",;"
        and line[-1] not in ",;"
        and sum(map(line.count, "([{")) == sum(map(line.count, ")]}"))
        for line in filled
    )
    if is_whole and 1 < len(filled) < patterns:
        raise ValueError(
            f"each of these {len(filled)} lines may be a basis; give them one at a time or to "
            f"classify, or for one basis of {patterns} patterns, end each line with a comma"
        )
