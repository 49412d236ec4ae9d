"""From a file, in any usual encoding, to its text. The limits apply as it is read."""

import codecs
import errno
import os
import re
import sys
from collections import deque
from collections.abc import Iterator
from typing import IO

from sepder._errors import TermFileError
from sepder._runtime import memory

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

MAX_BYTES = 4 * 10**9  # the b-file for n = 100,000 has 3.8 GB
MAX_DIGITS = 200_000  # s_n has 153,000 at the largest index
_CHUNK = 1 << 20
# Each byte's part: a digit, the end of a cell or line, or anything else.
_PARTS = bytes(
    48 if chr(b) in "0123456789" else 44 if chr(b) in ",;|\n\r" else 32 for b in range(256)
)
_DIGITS_AND_ENDS = {end: bytes(44 if chr(b) == end else 48 for b in range(256)) for end in "\n\r"}
_NO_PART = {end: bytes(b for b in range(256) if chr(b) not in f"0123456789{end}") for end in "\n\r"}
_NOT_A_TERM = re.compile(r"\\\r?\n|(?:#|//).*")  # a break in a number, or a comment
_KEPT_UNSEEN = 32 << 20  # bytes; a larger file is first surveyed, and not kept
_COPIES = 5  # bytes, text, lines and cells are all in memory at once
# UTF-32 comes first, since its marks start like those of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_INVISIBLE = str.maketrans(
    {"\ufeff": "", "\u200b": "", "\x1a": "", "\u2212": "-"} | dict.fromkeys("\xa0\u202f\u2009", " ")
)


def _encoding(head: bytes) -> str:
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    # Without a mark, UTF-16 shows by the zero half of each ASCII character.
    if head[1:2] == b"\0" != head[:1]:
        return "utf-16-le"
    return "utf-16-be" if head[:1] == b"\0" != head[1:2] else "utf-8"


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TermFileError(f"the file is larger than the limit of {memory.describe(MAX_BYTES)}")
    memory.require(_COPIES * size, "reading the file")


class _Census:
    """Stops a file that no sequence within the limits could fill, before it is parsed."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._line, self._digits, self._pieces, self._others = 1, 0, 0, 0
        self._open_number, self._terms = b"", 0

    def _least_terms(self, text: str, parts: bytes) -> int:
        """Of one chunk. A table has a term on each line, and a list one in every number or pair."""
        if "\\" in text or "#" in text or "//" in text:
            text = _NOT_A_TERM.sub("", text)
            parts = text.encode("ascii", "replace").translate(_PARTS)
        numbers = parts.count(b"0,") + parts.count(b"0 ") - text.count("/") - text.count(".")
        end = "\n" if "\n" in text else "\r"
        lines = (
            text.encode("ascii", "replace")
            .translate(_DIGITS_AND_ENDS[end], _NO_PART[end])
            .count(b"0,")
        )
        is_wrapped = (
            text.count(f",{end}") + text.count(",\r\n") > lines // 2 and numbers > 4 * lines
        )
        if (numbers <= 10 * (lines + 1) and not is_wrapped) or '"' in text or "'" in text:
            return lines
        return numbers // (3 if any(text.count(mark) > numbers // 8 for mark in "([{=_") else 1)

    def add(self, text: str) -> None:
        parts = text.encode("ascii", "replace").translate(_PARTS)
        joined = self._open_number + parts
        if (at := joined.find(b"0" * (MAX_DIGITS + 1))) >= 0:
            line = self._line + text.count("\n", 0, max(at - len(self._open_number), 0))
            raise TermFileError(f"line {line}: a number is past the limit of {MAX_DIGITS} digits")
        self._open_number = joined[len(joined.rstrip(b"0")) :]
        self._line += text.count("\n")
        digits = parts.count(b"0")
        self._digits += digits
        self._others += len(parts) - digits
        self._pieces += parts.count(b",") + parts.count(b" 0")
        self._terms += self._least_terms(text, parts)
        if self._terms > self._most * 1.01 + 1000:
            raise TermFileError(f"line {self._line}: n goes past the limit of {self._most}")
        # Long terms may be wrapped or padded, so the allowance grows with the digits.
        if (
            self._pieces > 10 * self._most + self._digits // 20
            or self._others > 250 * self._most + self._digits
        ):
            raise TermFileError(
                f"line {self._line}: the file has more lines, cells or text than terms up to the "
                f"limit of n = {self._most} could need"
            )


def _chunks(file: IO[bytes] | IO[str], most: int) -> Iterator[str]:
    size, decoder, census = 0, None, _Census(most)
    while chunk := file.read(_CHUNK):
        if isinstance(chunk, bytes):
            # Only comments and titles can hold other than ASCII, so their code page is no matter.
            decoder = decoder or codecs.getincrementaldecoder(_encoding(chunk))("replace")
            text = decoder.decode(chunk)
        else:
            text = chunk
        if not size and _CONTROL.search(text):
            raise TermFileError("this is not a text file; unpack it, or save it as text or CSV")
        census.add(text)
        size += len(chunk)
        _check_size(size)
        yield text
    yield decoder.decode(b"", final=True) if decoder else ""


def _read(file: IO[bytes] | IO[str], most: int) -> str:
    return "".join(_chunks(file, most))


def read_text(source: Source, most: int) -> str:
    """The text may hold this many terms."""
    if source == "-":
        if sys.stdin is None:
            raise OSError(errno.EBADF, "standard input is closed")
        text = _read(getattr(sys.stdin, "buffer", sys.stdin), most)
    elif isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            _check_size(size := os.fstat(file.fileno()).st_size)
            if size > _KEPT_UNSEEN:
                deque(_chunks(file, most), 0)
                file.seek(0)
            text = _read(file, most)
    elif hasattr(source, "read"):
        text = _read(source, most)
    else:
        raise TypeError(f"terms come from a path or an open file, not {type(source).__name__}")
    return text if text.isascii() else text.translate(_INVISIBLE)
