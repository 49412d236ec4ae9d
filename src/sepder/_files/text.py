"""From a file, in any usual encoding, to its numbered lines without comments."""

import codecs
import os
import re
import sys
from typing import IO

from sepder._errors import TermFileError
from sepder._runtime import memory

Source = str | os.PathLike[str] | IO[bytes] | IO[str]
Line = tuple[int, str]

MAX_BYTES = 4 * 10**9  # the b-file for n = 100,000 has 3.8 GB
_CHUNK = 1 << 22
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


def _read(file: IO[bytes] | IO[str]) -> str:
    pieces, size, decoder = [], 0, None
    while chunk := file.read(_CHUNK):
        if isinstance(chunk, bytes):
            # Only comments and titles can hold other than ASCII, so their code page is no matter.
            decoder = decoder or codecs.getincrementaldecoder(_encoding(chunk))("replace")
            pieces.append(decoder.decode(chunk))
        else:
            pieces.append(chunk)
        if not size and _CONTROL.search(pieces[0]):
            raise TermFileError("this is not a text file; unpack it, or save it as text or CSV")
        size += len(chunk)
        _check_size(size)
    return "".join(pieces) + (decoder.decode(b"", final=True) if decoder else "")


def read_text(source: Source) -> str:
    if source == "-":
        text = _read(getattr(sys.stdin, "buffer", sys.stdin))
    elif isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            _check_size(os.fstat(file.fileno()).st_size)
            text = _read(file)
    elif hasattr(source, "read"):
        text = _read(source)
    else:
        raise TypeError(f"terms come from a path or an open file, not {type(source).__name__}")
    return text if text.isascii() else text.translate(_INVISIBLE)


def content_lines(text: str) -> list[Line]:
    """Maple, Mathematica and bc break long numbers with a backslash; those lines are rejoined."""
    lines: list[Line] = []
    pieces: list[Line] = []
    for number, whole in enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), 1):
        line = whole.partition("#")[0].strip()
        if line.startswith("%"):  # of the OEIS's internal lines, only these three hold terms
            line = "".join(re.findall(r"^%[STU] (?:A\d{6} )?(.*)", line))
        if line.startswith(("```", "//")):
            continue
        if pieces:
            line = line.lstrip("> ")
        if line.endswith("\\"):
            pieces.append((number, line[:-1]))
        elif line.strip(",;\t \"'"):
            pieces.append((number, line))
            lines.append((pieces[0][0], "".join(piece for _, piece in pieces)))
            pieces = []
    if pieces:
        raise TermFileError(f"line {pieces[-1][0]}: it ends in a backslash, but nothing follows")
    return lines
