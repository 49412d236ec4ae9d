"""Where the terms begin, and whether the lines before them can be passed over."""

import re

from sepder._errors import TermFileError
from sepder._files.cells import shown
from sepder._files.lines import Line

_LONGEST_TITLE = 2000
_INPUT = re.compile(
    r"(?:In ?\[\d*\]:=?|sage:|gap>|>>>|\.{3,4}:|(?:\(\d\d:\d\d\) )?gp ?>|[?>](?= |$))\s*"
)
_OUTPUT = re.compile(r"(?:Out ?\[\d*\](?://\w+)?[=:]|%\d+ *=)\s*")
# LibreOffice's errors, such as Err:502 or Fehler:502, look like a label and a term.
_NUMBERED_ERROR = re.compile(r"[^\W\d] ?:5\d\d\b")
_LABEL = re.compile(r"(?:[^\W\d][^=:\"]{0,80}(?::=|=|:(?!5\d\d\b))|A\d{6}(?= ))\s*")
_DATE_OR_TIME = re.compile(r"\d+[-/.]\d+[-/.]\d|\d+:\d\d")
_NUMBERS = re.compile(r"[-+]?\d+(?:\s*,(?:\s*[-+]?\d|\s*$)|(?:\s+[-+]?\d+)+$)")
_RUN = re.compile(r"(?<![\w.:/-])(?:-?\d+[\s,;]+){2}-?\d+(?![\w:/-])")
_LAST_NUMBER = re.compile(r"(?<![\w.:/-])[-+]?\d[\d.]*(?:[eE][-+]?\d+)?[\s,;\"']*$")
# What comes before a number that is plainly part of a sentence: a year, or the end of a range.
_IN_A_SENTENCE = re.compile(
    r"(?:\b(?:to|and|of|for|through|until|table|version|page|figure|mod|length)"
    r"|<=?|>=?|≤|≥|\bn ?=|\d ?\.\.\.?)"
    r"\s*[\d.]+$|\b(?:19|20)\d\d$|\d\.\.\.?\d+$",
    re.IGNORECASE,
)
_LOST_VALUE = re.compile(
    r"[-+]?(?:nan|inf(?:inity)?|n/?a|<na>|null|none|nil|undefined|indeterminate|missing|fail"
    r"|\$failed|overflow|true|false|(?:err(?:or|eur)?|fehler)(?: ?: ?\d+)?|(?-i:[\dlIO]+))",
    re.IGNORECASE,
)


def is_input(text: str) -> bool:
    """Whether the line is what someone typed at a prompt."""
    return bool(_INPUT.match(text))


def without_label(text: str) -> str:
    """What follows a prompt and a label, as in `sage: b = ` or `Out[3]: `."""
    if prompt := _INPUT.match(text) or _OUTPUT.match(text):
        text = text[prompt.end() :]
    label = _LABEL.match(text)
    # What comes before the = in `array([1, 0], dtype=object)` is no label.
    if not label or re.search(r"\d[\s,;]+-?\d|\(\[", re.sub(r"Av\(.*?\)", "", label[0])):
        return text
    return text[label.end() :]


def starts_with_terms(text: str) -> bool:
    """Whether bare numbers start here. A label with a single number is left to `check`."""
    if re.match(r"""[\s"',;|]*[-+]?[\d#]""", text):
        return not re.match(r"\W*[\d,.-]+ +(?:[^\W\d]{2,}\W+\w|terms|values|rows)", text[:200])
    body = without_label(text)
    return bool(_NUMBERS.match(body) or (_OUTPUT.match(text) and re.match(r"[-+]?\d", body)))


def _could_be_a_cell(text: str) -> bool:
    word = text.strip("\"',; ")
    letters, digits = sum(map(str.isalpha, word)), sum(map(str.isdigit, word))
    if _LOST_VALUE.fullmatch(word) or not (letters or re.fullmatch(r"[-=_*~+|: ]{3,}", word)):
        return True
    return digits > letters and " " not in word and not re.search(r"[Ab]\d{6}|\d-\d\d-\d", word)


def _could_be_a_damaged_start(text: str) -> bool:
    """As in `Terms: NaN,`, where the rest of the list is on later lines."""
    body = without_label(text)
    first = re.split(r"[,;]", body)[0].rstrip(": ")
    if body == text or not first or _DATE_OR_TIME.match(first) or _IN_A_SENTENCE.search(text):
        return False
    return first.startswith("#") or _could_be_a_cell(first)


def _could_begin_a_list(text: str) -> bool:
    cut_after_a_sign = re.search(r",\s*[-+]$", text)
    if cut_after_a_sign or _NUMBERED_ERROR.search(text) or _could_be_a_damaged_start(text):
        return True
    labelled = re.match(r"[-+]?\d+(?![\d./:-]| +[^\W\d])", without_label(text))
    at_the_end = _LAST_NUMBER.search(text) or (labelled and without_label(text) != text)
    return _could_be_a_cell(text) or bool(at_the_end and not _IN_A_SENTENCE.search(text))


def _could_be_a_row(text: str) -> bool:
    cells = re.split(
        r"\s*[,;|\t]\s*" if re.search(r"[,;|\t]", text) else r"\s+", text.strip(",;| ")
    )
    numbers = (
        re.fullmatch(r"""["']?[-+]?\d[\d.]*(?:[eE][-+]?\d+)?["']?""", cell) for cell in cells
    )
    return len(cells) == 2 and any(numbers)


def check(titles: list[Line], *, bare_list: bool = False, open_table: bool = False) -> None:
    """Refuses a line that could hold terms. That is any run of numbers; before a list with no
    bracket, a possible first term; and just before a table that starts late, a possible row."""
    for line in titles:
        text = line.text
        if (line.is_rule or line.is_empty_cell) and bare_list:
            doubtful = True
        elif line.is_rule or line.is_empty_row or (is_input(text) and not bare_list):
            doubtful = False
        else:
            doubtful = (
                len(text) > _LONGEST_TITLE
                or (not is_input(text) and bool(_RUN.search(text)))
                or (bare_list and _could_begin_a_list(text))
                or (open_table and line is titles[-1] and _could_be_a_row(text))
            )
        if doubtful:
            raise TermFileError(
                f"{line.place}: {shown(text)} could hold a term, but cannot be read as terms; "
                'if it is a title, start it with "# "'
            )
