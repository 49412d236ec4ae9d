"""The last finished level of a forward sweep. docs/reference/checkpoints.md has the format.

A level may be larger than any one memory, so it is written and read a part at a time.
"""

import hashlib
import json
import os
import struct
import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from glob import escape, glob
from itertools import chain
from typing import Any, NamedTuple

from sepder._classes.question import Question
from sepder._classes.symmetries import IDENTITY, Symmetry
from sepder._errors import CheckpointWarning
from sepder._files import atomic
from sepder._runs.checkpoint import DamagedError, ForeignError, name_tag

MAGIC = b"SEPDERLV"
FORMAT_VERSION = 2  # a part holds the kernel's keys and tags, so this covers their encoding too
_DIRECTIONS = range(4)  # format 2 adds the slots
_ABANDONED_SECONDS = 120  # for which nothing was written to a scratch file
_START = struct.Struct("<8sI")
_SIZE = struct.Struct("<Q")

Part = bytes | bytearray


class Place(NamedTuple):
    """Where a sweep stands."""

    direction: int
    side: Any  # a basis
    level: int
    work: int = 0  # so far, for the progress bar
    # Format 2 adds these. In format 1 the side keeps every statistic, as the identity does.
    symmetry: Symmetry = IDENTITY
    by_cells: bool = False
    rows: tuple[tuple[int, list[int]], ...] = ()  # of the lengths that it has finished


def _sealed(frames: Iterable[Part]) -> Iterator[Part]:
    """Each frame has its size before it, and after it the checksum of all frames so far."""
    checksum = hashlib.sha256()
    yield _START.pack(MAGIC, FORMAT_VERSION)
    for frame in chain(frames, [b""]):
        checksum.update(frame)
        yield from (_SIZE.pack(len(frame)), frame, checksum.digest())


class LevelFile:
    """Going through it gives the parts, or raises DamagedError."""

    def __init__(self, folder: str | os.PathLike[str], question: Question) -> None:
        self._subject = {"n": question.n, "subject": question.key()}
        self.path = os.path.join(folder, f"n{question.n}{name_tag(question.key())}.level")
        self._head = b""
        self._is_ours = True  # to replace

    def _frames(self) -> Iterator[bytes]:
        checksum = hashlib.sha256()
        with open(self.path, "rb") as file:
            end, start = os.fstat(file.fileno()).st_size, file.read(_START.size)
            if not MAGIC.startswith(start[: len(MAGIC)]):
                raise ForeignError("does not start like a checkpoint")
            if len(start) == _START.size and (version := _START.unpack(start)[1]) > FORMAT_VERSION:
                raise ForeignError(f"has format {version}, which needs a newer sepder")
            while (size := int.from_bytes(file.read(_SIZE.size), "little")) < end - file.tell():
                checksum.update(frame := file.read(size))
                if file.read(checksum.digest_size) != checksum.digest():
                    break
                if not frame:
                    return
                yield frame
        raise DamagedError("is truncated or altered (its checksum is wrong)")

    def __iter__(self) -> Iterator[bytes]:
        try:
            frames = self._frames()
            if next(frames, None) != self._head:
                raise DamagedError("was replaced by another run")
            yield from frames
        except (ForeignError, OSError) as error:
            raise DamagedError(f"cannot be read ({error})") from None

    @property
    def size(self) -> int:
        return os.path.getsize(self.path)

    def give_up(self, complaint: object) -> None:
        message = f"{self.path} {complaint}; sweeping that length from its start"
        warnings.warn(message, CheckpointWarning, 1)

    def find(self) -> Place | None:
        """Where the stored sweep stands, if there is one that seems sound."""
        if not os.path.lexists(self.path):
            return None
        try:
            if not os.path.isfile(self.path):
                raise ForeignError("is not a regular file")
            self._head = next(self._frames(), b"{}")
            head = json.loads(self._head)
            if not self._subject.items() <= head.items():
                raise ForeignError("holds another question than its name says")
            if head["direction"] not in _DIRECTIONS:
                raise ForeignError("goes in a direction that needs a newer sepder")
        except DamagedError as error:
            self.give_up(error)
            return None
        except (ForeignError, OSError) as error:
            cause = f"cannot be read ({error.strerror})" if isinstance(error, OSError) else error
            self._is_ours = False
            self.give_up(f"{cause}, and is left alone")
            return None
        side = tuple(map(tuple, head["side"]))
        symmetry, by_cells = Symmetry(*head.get("symmetry", IDENTITY)), head.get("by_cells", False)
        rows = tuple((n, [int(count, 16) for count in row]) for n, row in head.get("rows", ()))
        return Place(head["direction"], side, head["level"], head["work"], symmetry, by_cells, rows)

    def store(self, place: Place, parts: Iterable[Part]) -> None:
        """A full disk costs the checkpoint, and not the count."""
        if not self._is_ours:
            return
        rows = [(n, [f"{count:x}" for count in row]) for n, row in place.rows]
        head = json.dumps(self._subject | place._asdict() | {"rows": rows}).encode()
        try:
            os.makedirs(os.path.dirname(self.path), exist_ok=True)
            self._remove_scraps()
            atomic.write_atomically(
                self.path, _sealed(chain([head], parts)), f"{self.path}.{os.urandom(4).hex()}.new"
            )
        except OSError as error:
            message = f"{error.strerror}; the sweep goes on without storing that level"
            warnings.warn(message, CheckpointWarning, 1)

    def _remove_scraps(self) -> None:
        """Those of killed runs. Another run may be writing its own."""
        for path in glob(f"{escape(self.path)}*.new"):
            with suppress(OSError):
                if time.time() - os.path.getmtime(path) > _ABANDONED_SECONDS:
                    os.remove(path)

    def remove(self) -> None:
        self._remove_scraps()
        if self._is_ours:
            with suppress(OSError):
                os.remove(self.path)
