"""Finished passes on disk. docs/checkpoints.md gives the format, which must stay readable."""

from __future__ import annotations

import errno
import hashlib
import os
import shutil
import struct
import sys
import warnings
from array import array
from collections.abc import Sequence

from sepder._classes.question import Question
from sepder._errors import CheckpointWarning
from sepder._files import atomic
from sepder._runtime import memory

MAGIC = b"SEPDERPS"
FORMAT_VERSION = 1
_HEADER = struct.Struct("<8sIIQ")  # magic, format version, n, prime
_CHECKSUM_BYTES = 32
_LARGEST_FILE = 1 << 24  # far more than a pass takes at the largest n


class _DamagedError(Exception):
    """The file is of no use to anyone, and may be replaced."""


class _ForeignError(Exception):
    """The file is not ours to use, nor to replace."""


def _encode(n: int, prime: int, residues: Sequence[int]) -> bytes:
    body = _HEADER.pack(MAGIC, FORMAT_VERSION, n, prime) + struct.pack(f"<{n + 1}Q", *residues)
    return body + hashlib.sha256(body).digest()


def _decode(data: bytes, n: int, prime: int) -> array[int]:
    if not MAGIC.startswith(data[: len(MAGIC)]):
        raise _ForeignError("does not start like a checkpoint")
    if len(data) < _HEADER.size:
        raise _DamagedError("is truncated")
    _, version, stored_n, stored_prime = _HEADER.unpack_from(data)
    if version > FORMAT_VERSION:
        raise _ForeignError(f"has format {version}, which needs a newer sepder")
    body, checksum = data[:-_CHECKSUM_BYTES], data[-_CHECKSUM_BYTES:]
    if hashlib.sha256(body).digest() != checksum:
        raise _DamagedError("is truncated or altered (its checksum is wrong)")
    if (stored_n, stored_prime) != (n, prime):
        raise _ForeignError(f"holds n = {stored_n} modulo {stored_prime}, not what its name says")
    if version != FORMAT_VERSION or len(body) != _HEADER.size + 8 * (n + 1):
        raise _DamagedError("has the wrong version or length")
    residues = array("Q", struct.unpack_from(f"<{n + 1}Q", body, _HEADER.size))
    if max(residues) >= prime:
        raise _DamagedError("holds a residue that is out of range")
    return residues


def _read(path: str) -> bytes:
    def read() -> bytes:
        with open(path, "rb") as file:
            return file.read(_LARGEST_FILE)

    return atomic.patiently(read) if sys.platform == "win32" else read()


class Folder:
    """The passes for one n in a folder, which may hold anything else and serve other runs."""

    def __init__(self, path: str | os.PathLike[str], question: Question) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"checkpoint must be a path, not {type(path).__name__}")
        if not os.fspath(path):
            raise ValueError("checkpoint must name a folder, but is empty")
        self._path = os.path.abspath(path)
        self._n = question.n
        self._targets: dict[int, str] = {}  # where the missing passes go
        self._sources: dict[int, str] = {}  # where the others were found

    def resume(self, primes: Sequence[int]) -> dict[int, array[int]]:
        """The passes that are here and sound. Raises at once if the others could not be stored."""
        found = {prime: self._load(prime) for prime in primes}
        if self._targets:
            self._prepare_to_store()
        return {prime: residues for prime, residues in found.items() if residues is not None}

    def store(self, prime: int, residues: Sequence[int]) -> None:
        atomic.write_atomically(self._targets[prime], [_encode(self._n, prime, residues)])

    def replace(self, prime: int, wrong: Sequence[int], right: Sequence[int]) -> None:
        """Sets a wrong pass aside, as evidence. A folder that cannot change costs no result."""
        path = self._sources.get(prime) or self._targets[prime]
        aside = f"{path}.wrong"
        try:
            atomic.write_atomically(aside, [_encode(self._n, prime, wrong)])
            atomic.write_atomically(path, [_encode(self._n, prime, right)])
            outcome = f"the wrong ones are now in {aside}"
        except OSError as error:
            outcome = f"the file stays wrong ({error.strerror})"
        message = f"{path} held wrong residues, so that pass was computed again; {outcome}"
        warnings.warn(message, CheckpointWarning, 1)

    def _load(self, prime: int) -> array[int] | None:
        """If there is no sound copy, notes where one may go: past any file that is not ours."""
        complaints: list[str] = []
        while True:
            copy = f".{len(complaints)}" if complaints else ""
            path = os.path.join(self._path, f"n{self._n}-p{prime}{copy}.pass")
            if not os.path.lexists(path):
                break
            try:
                if not os.path.isfile(path):
                    raise _ForeignError("is not a regular file")
                residues = _decode(_read(path), self._n, prime)
                self._sources[prime] = path
                return residues
            except _DamagedError as error:
                complaints.append(f"{path} {error}")
                break
            except _ForeignError as error:
                complaints.append(f"{path} {error}, and is left alone")
            except OSError as error:
                complaints.append(f"{path} cannot be read ({error.strerror}), and is left alone")
        for complaint in complaints:
            warnings.warn(f"{complaint}; computing that pass again", CheckpointWarning, 1)
        self._targets[prime] = path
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
        needed = len(self._targets) * (_HEADER.size + 8 * (self._n + 1) + _CHECKSUM_BYTES)
        disk = shutil.disk_usage(self._path)
        # Some network file systems report no size at all.
        if disk.total and disk.free < needed:
            raise OSError(
                errno.ENOSPC,
                f"checkpoints need {memory.describe(needed)} in {self._path}, "
                f"but the disk has only {memory.describe(disk.free)} free",
            )
        atomic.check_writable(next(iter(self._targets.values())))
