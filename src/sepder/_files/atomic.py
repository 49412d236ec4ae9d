"""Writing files so that a crash leaves the old contents or the new, never a mixture."""

import errno
import os
import stat
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

_Result = TypeVar("_Result")
_WAITS = [0.005 * 2**attempt for attempt in range(9)]  # seconds


def patiently(action: Callable[[], _Result]) -> _Result:
    """Windows denies access to a file while another process reads or replaces it."""
    for seconds in _WAITS:
        with suppress(PermissionError):
            return action()
        time.sleep(seconds)
    return action()


def _is_special(path: str) -> bool:
    """Devices and pipes cannot be replaced, only written to."""
    if path.startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/")):
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


@contextmanager
def _temporary_beside(path: str, chosen: str | None = None) -> Iterator[str]:
    """A fresh name, whose file is gone afterwards. Errors name `path`, which the user knows."""
    folder = os.path.dirname(os.path.realpath(path))
    temporary = chosen or os.path.join(folder, f".sepder-{os.urandom(8).hex()}.tmp")
    try:
        yield temporary
    except OSError as error:
        raise OSError(error.errno, f"cannot write {path}: {error.strerror}") from error
    finally:
        with suppress(OSError):
            os.remove(temporary)


def check_writable(path: str) -> None:
    """Raises now what `write_atomically` would raise later, as far as that can be known."""
    if _is_special(path):
        return
    with _temporary_beside(path) as temporary:
        if not os.path.basename(path) or os.path.isdir(path):
            raise OSError(errno.EISDIR, "that is not the name of a file")
        with suppress(FileNotFoundError):
            os.close(os.open(path, os.O_WRONLY))
        with open(temporary, "xb") as file:
            file.write(b"\n")


def write_atomically(
    path: str, chunks: Iterable[bytes | bytearray], scratch: str | None = None
) -> None:
    """A huge file names its scratch file, so that it can find those that killed runs left."""
    if _is_special(path):
        with open(path, "ab") as special:
            special.writelines(chunks)
        return
    with _temporary_beside(path, scratch) as temporary:
        with open(temporary, "xb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there may be no old file, and some folders have no modes
            os.chmod(temporary, stat.S_IMODE(os.stat(path).st_mode))
        patiently(lambda: os.replace(temporary, os.path.realpath(path)))
        sync_folder(os.path.dirname(temporary))


def sync_folder(folder: str) -> None:
    """Makes new names in a folder durable, where the system has a way to."""
    if sys.platform == "win32":
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise
    finally:
        os.close(descriptor)
