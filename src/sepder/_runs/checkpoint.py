"""Finished tasks on disk, in formats that must stay readable: docs/reference/checkpoints.md."""

from __future__ import annotations

import errno
import hashlib
import os
import shutil
import struct
import sys
import warnings
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Generic

from sepder._errors import CheckpointWarning
from sepder._files import atomic
from sepder._runs.job import Result
from sepder._runtime import memory

MAGIC = b"SEPDERPS"
FORMAT_VERSION = 3
_HEADER = struct.Struct("<8sIIQ")  # magic, format version, n, prime
_CHECKSUM_BYTES = 32
_SLACK = 1 << 24  # read past the expected size, so that a misnamed file is seen whole


class DamagedError(Exception):
    """The file is of no use to anyone, and may be replaced."""


class ForeignError(Exception):
    """The file is not ours to use, nor to replace."""


def name_tag(subject: str) -> str:
    return f"-{hashlib.sha256(subject.encode('ascii')).hexdigest()[:16]}" if subject else ""


class Format(ABC, Generic[Result]):
    """How one question's results are named and stored: a header, a body and a checksum."""

    task_name: str  # for messages, and the files' extension

    def __init__(self, version: int, subject: str, body_bytes: int) -> None:
        """The subject says what was counted. A body has at most `body_bytes`."""
        text = subject.encode("ascii")
        self._version = version
        self._subject = struct.pack("<I", len(text)) + text if text else b""
        self._tag = name_tag(subject)
        self.size = _HEADER.size + len(self._subject) + body_bytes + _CHECKSUM_BYTES

    @abstractmethod
    def n_and_prime(self, task: int) -> tuple[int, int]:
        """The prime is 0 for an exact result."""

    @abstractmethod
    def pack(self, result: Result) -> bytes: ...

    @abstractmethod
    def unpack(self, body: bytes, task: int) -> Result:
        """Raises DamagedError if this cannot be the task's result."""

    def stem(self, task: int) -> str:
        n, prime = self.n_and_prime(task)
        return f"n{n}{self._tag}" + (f"-p{prime}" if prime else "")

    def encode(self, task: int, result: Result) -> bytes:
        header = _HEADER.pack(MAGIC, self._version, *self.n_and_prime(task)) + self._subject
        data = header + self.pack(result)
        return data + hashlib.sha256(data).digest()

    def decode(self, data: bytes, task: int) -> Result:
        if not MAGIC.startswith(data[: len(MAGIC)]):
            raise ForeignError("does not start like a checkpoint")
        if len(data) < _HEADER.size:
            raise DamagedError("is truncated")
        _, version, n, prime = _HEADER.unpack_from(data)
        if version > FORMAT_VERSION:
            raise ForeignError(f"has format {version}, which needs a newer sepder")
        if version > self._version:
            raise ForeignError(f"has format {version}, and so holds another class or weight")
        sealed, checksum = data[:-_CHECKSUM_BYTES], data[-_CHECKSUM_BYTES:]
        if hashlib.sha256(sealed).digest() != checksum:
            raise DamagedError("is truncated or altered (its checksum is wrong)")
        if (n, prime) != self.n_and_prime(task):
            reduced = f" modulo {prime}" if prime else ""
            raise ForeignError(f"holds n = {n}{reduced}, not what its name says")
        if 0 < version < self._version or not sealed.startswith(self._subject, _HEADER.size):
            raise ForeignError("holds another class or weight than its name says")
        if version != self._version:
            raise DamagedError("has the wrong version")
        return self.unpack(sealed[_HEADER.size + len(self._subject) :], task)


def _read(path: str, most: int) -> bytes:
    def read() -> bytes:
        with open(path, "rb") as file:
            return file.read(most)

    return atomic.patiently(read) if sys.platform == "win32" else read()


class Folder(Generic[Result]):
    """One question's results in a folder, which may hold anything else and serve other runs."""

    def __init__(self, path: str | os.PathLike[str], form: Format[Result]) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"checkpoint must be a path, not {type(path).__name__}")
        if not os.fspath(path):
            raise ValueError("checkpoint must name a folder, but is empty")
        self._path = os.path.abspath(path)
        self._format = form
        self._targets: dict[int, str] = {}  # where the missing results go
        self._sources: dict[int, str] = {}  # where the others were found

    def resume(self, tasks: Sequence[int]) -> dict[int, Result]:
        """The results that are here and sound. Raises at once if the others could not be stored."""
        found = {task: self._load(task) for task in tasks}
        if self._targets:
            self._prepare_to_store()
        return {task: result for task, result in found.items() if result is not None}

    def store(self, task: int, result: Result) -> None:
        """A folder that has gone is made again. One that fails costs no result."""
        try:
            os.makedirs(self._path, exist_ok=True)
            atomic.write_atomically(self._targets[task], [self._format.encode(task, result)])
        except OSError as error:
            message = (
                f"cannot store in {self._path} ({os.strerror(error.errno or 0)}); the count goes on"
            )
            warnings.warn(message, CheckpointWarning, 1)

    def replace(self, task: int, wrong: Result, right: Result) -> None:
        """Sets a wrong pass aside, as evidence. A folder that cannot change costs no result."""
        path = self._sources.get(task) or self._targets[task]
        aside = f"{path}.wrong"
        try:
            atomic.write_atomically(aside, [self._format.encode(task, wrong)])
            atomic.write_atomically(path, [self._format.encode(task, right)])
            outcome = f"the wrong ones are now in {aside}"
        except OSError as error:
            outcome = f"the file stays wrong ({error.strerror})"
        message = f"{path} held wrong residues, so that pass was computed again; {outcome}"
        warnings.warn(message, CheckpointWarning, 1)

    def _load(self, task: int) -> Result | None:
        """If there is no sound copy, notes where one may go: past any file that is not ours."""
        complaints: list[str] = []
        name = self._format.task_name
        while True:
            copy = f".{len(complaints)}" if complaints else ""
            path = os.path.join(self._path, f"{self._format.stem(task)}{copy}.{name}")
            if not os.path.lexists(path):
                break
            try:
                if not os.path.isfile(path):
                    raise ForeignError("is not a regular file")
                result = self._format.decode(_read(path, self._format.size + _SLACK), task)
                self._sources[task] = path
                return result
            except DamagedError as error:
                complaints.append(f"{path} {error}")
                break
            except ForeignError as error:
                complaints.append(f"{path} {error}, and is left alone")
            except OSError as error:
                complaints.append(f"{path} cannot be read ({error.strerror}), and is left alone")
        for complaint in complaints:
            warnings.warn(f"{complaint}; computing that {name} again", CheckpointWarning, 1)
        self._targets[task] = path
        return None

    def _prepare_to_store(self) -> None:
        try:
            if not os.path.isdir(self._path):
                os.makedirs(self._path, exist_ok=True)
                atomic.sync_folder(os.path.dirname(self._path))
        except OSError as error:
            cause = "it is not a folder" if error.errno == errno.EEXIST else error.strerror
            raise OSError(
                error.errno, f"cannot keep checkpoints in {self._path}: {cause}"
            ) from None
        needed = len(self._targets) * self._format.size
        disk = shutil.disk_usage(self._path)
        # Some network file systems report no size at all.
        if disk.total and disk.free < needed:
            raise OSError(
                errno.ENOSPC,
                f"checkpoints need {memory.describe(needed)} in {self._path}, "
                f"but the disk has only {memory.describe(disk.free)} free",
            )
        atomic.check_writable(next(iter(self._targets.values())))
