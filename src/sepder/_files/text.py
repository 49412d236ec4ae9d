"""From a file to its text. The limits apply as it is read."""

import codecs
import errno
import json
import os
import re
import sys
from collections.abc import Iterator
from itertools import chain
from typing import IO, Any

from sepder._errors import TermFileError
from sepder._runtime import memory

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

MAX_BYTES = 4 * 10**9  # the b-file for n = 100,000 has 3.8 GB
MAX_DIGITS = 200_000  # s_n has 153,000 at the largest index
MAX_MARKS = 25_000_000  # characters that are not digits, which bound a file's lines and cells
_CHUNK = 1 << 20
_COPIES = 5  # bytes, text, lines and cells are all in memory at once
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_INVISIBLE = str.maketrans(
    {"\ufeff": "", "\u200b": "", "\x1a": "", "\u2212": "-"} | dict.fromkeys("\xa0\u202f\u2009", " ")
)


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TermFileError(f"the file is larger than the limit of {memory.describe(MAX_BYTES)}")
    memory.require(_COPIES * size, "reading the file")


def _chunks(file: IO[Any]) -> Iterator[str]:
    head = file.read(_CHUNK)
    chunks: Iterator[Any] = chain([head], iter(lambda: file.read(_CHUNK), head[:0]))
    if isinstance(head, bytes):
        chunks = codecs.iterdecode(chunks, json.detect_encoding(head), "replace")
    size = marks = 0
    for text in chunks:
        if not size and _CONTROL.search(text):
            raise TermFileError("this is not a text file; unpack it, or save it as text or CSV")
        _check_size(size := size + len(text))
        marks += len(text.encode("ascii", "replace").translate(None, b"0123456789"))
        if marks > MAX_MARKS:
            raise TermFileError(
                f"the file is past the limit of {MAX_MARKS:,} characters besides its digits"
            )
        yield text


def _read(file: IO[Any]) -> str:
    return "".join(_chunks(file))


def read_text(source: Source) -> str:
    if source == "-":
        if sys.stdin is None:
            raise OSError(errno.EBADF, "standard input is closed")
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
