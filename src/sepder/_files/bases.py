"""A file with one basis on each line."""

import re
from collections.abc import Callable
from typing import TypeVar

from sepder._errors import TermFileError
from sepder._files.reader import naming
from sepder._files.text import Source, read_text

_Basis = TypeVar("_Basis")
_HEADER = re.compile(r"""\W*(?:bas[ie]s|patterns?|class(?:es)?)\W*""", re.IGNORECASE)


def read_bases(source: Source, read: Callable[[str], _Basis]) -> list[_Basis]:
    """Blank lines, comments and a header such as `basis` are passed over."""
    found: list[_Basis] = []
    with naming(source):
        for number, line in enumerate(read_text(source).splitlines(), 1):
            text = re.split(r"(?:^|\s)#", line)[0]
            if not text.strip(" \t,;\"'") or (not found and _HEADER.fullmatch(text)):
                continue
            try:
                found.append(read(text))
            except ValueError as error:
                raise TermFileError(f"line {number}: {error}") from None
    return found
