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

from sepder._classes.question import Question, class_name
from sepder._errors import CheckpointWarning
from sepder._files import atomic
from sepder._runtime import memory

MAGIC = b"SEPDERPS"
FORMAT_VERSION = 2
_HEADER = struct.Struct("<8sIIQ")  # magic, format version, n, prime
_CHECKSUM_BYTES = 32
_SLACK = 1 << 24  # read past the expected size, so that a misnamed pass is seen whole


class _DamagedError(Exception):
    """The file is of no use to anyone, and may be replaced."""


class _ForeignError(Exception):
    """The file is not ours to use, nor to replace."""


class _Format:
    """How one question's passes are named and stored. Those of A393394 stay in format 1."""

    def __init__(self, question: Question) -> None:
        self._n, self._count = question.n, question.place(question.n + 1)
        self._version, self._subject, self.stem = 1, b"", f"n{question.n}"
        if not question.is_plain:
            orders = question.orders
            text = f"{class_name(question.basis)};{question.weight:#x};{orders[0]}..{orders[-1]}"
            assert question.divisor == 1, "the format has no place for one"
            self._version = 2
            self._subject = struct.pack("<I", len(text)) + text.encode("ascii")
            self.stem += f"-{hashlib.sha256(text.encode('ascii')).hexdigest()[:16]}"
        self._start = _HEADER.size + len(self._subject)
        self.size = self._start + 8 * self._count + _CHECKSUM_BYTES

    def encode(self, prime: int, residues: Sequence[int]) -> bytes:
        header = _HEADER.pack(MAGIC, self._version, self._n, prime) + self._subject
        body = header + struct.pack(f"<{self._count}Q", *residues)
        return body + hashlib.sha256(body).digest()

    def decode(self, data: bytes, prime: int) -> array[int]:
        if not MAGIC.startswith(data[: len(MAGIC)]):
            raise _ForeignError("does not start like a checkpoint")
        if len(data) < _HEADER.size:
            raise _DamagedError("is truncated")
        _, version, stored_n, stored_prime = _HEADER.unpack_from(data)
        if version > FORMAT_VERSION:
            raise _ForeignError(f"has format {version}, which needs a newer sepder")
        if version > self._version:
            raise _ForeignError(f"has format {version}, and so holds another class or weight")
        body, checksum = data[:-_CHECKSUM_BYTES], data[-_CHECKSUM_BYTES:]
        if hashlib.sha256(body).digest() != checksum:
            raise _DamagedError("is truncated or altered (its checksum is wrong)")
        if (stored_n, stored_prime) != (self._n, prime):
            raise _ForeignError(
                f"holds n = {stored_n} modulo {stored_prime}, not what its name says"
            )
        if 0 < version < self._version or not body.startswith(self._subject, _HEADER.size):
            raise _ForeignError("holds another class or weight than its name says")
        if version != self._version or len(data) != self.size:
            raise _DamagedError("has the wrong version or length")
        residues = array("Q", struct.unpack_from(f"<{self._count}Q", body, self._start))
        if max(residues) >= prime:
            raise _DamagedError("holds a residue that is out of range")
        return residues


def _read(path: str, most: int) -> bytes:
    def read() -> bytes:
        with open(path, "rb") as file:
            return file.read(most)

    return atomic.patiently(read) if sys.platform == "win32" else read()


class Folder:
    """One question's passes in a folder, which may hold anything else and serve other runs."""

    def __init__(self, path: str | os.PathLike[str], question: Question) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"checkpoint must be a path, not {type(path).__name__}")
        if not os.fspath(path):
            raise ValueError("checkpoint must name a folder, but is empty")
        self._path = os.path.abspath(path)
        self._format = _Format(question)
        self._targets: dict[int, str] = {}  # where the missing passes go
        self._sources: dict[int, str] = {}  # where the others were found

    def resume(self, primes: Sequence[int]) -> dict[int, array[int]]:
        """The passes that are here and sound. Raises at once if the others could not be stored."""
        found = {prime: self._load(prime) for prime in primes}
        if self._targets:
            self._prepare_to_store()
        return {prime: residues for prime, residues in found.items() if residues is not None}

    def store(self, prime: int, residues: Sequence[int]) -> None:
        atomic.write_atomically(self._targets[prime], [self._format.encode(prime, residues)])

    def replace(self, prime: int, wrong: Sequence[int], right: Sequence[int]) -> None:
        """Sets a wrong pass aside, as evidence. A folder that cannot change costs no result."""
        path = self._sources.get(prime) or self._targets[prime]
        aside = f"{path}.wrong"
        try:
            atomic.write_atomically(aside, [self._format.encode(prime, wrong)])
            atomic.write_atomically(path, [self._format.encode(prime, right)])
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
            path = os.path.join(self._path, f"{self._format.stem}-p{prime}{copy}.pass")
            if not os.path.lexists(path):
                break
            try:
                if not os.path.isfile(path):
                    raise _ForeignError("is not a regular file")
                residues = self._format.decode(_read(path, self._format.size + _SLACK), prime)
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
