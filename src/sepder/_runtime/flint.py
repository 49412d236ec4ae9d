"""The only place that knows how FLINT is reached.

python-flint bundles libflint without headers. Its Python modules are slow to import, so this
loads the library alone, and hands the addresses of a few functions to the kernel.
"""

import ctypes
import os
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import find_spec

_ADVICE = "install a python-flint wheel: pip install --force-reinstall 'python-flint>=0.9'"
_FUNCTIONS = (
    "_fmpz_vec_dot_general",
    "fmpz_add",
    "fmpz_addmul_si",
    "fmpz_fdiv_q_2exp",
    "fmpz_fdiv_r_2exp",
    "fmpz_set_ui_array",
    "fmpz_get_ui_array",
    "fmpz_size",
    "_fmpz_vec_zero",
    "flint_cleanup",
)


def _candidates(package: str) -> list[str]:
    if sys.platform == "win32":
        # A DLL does not answer for the DLLs that it uses, so this must be FLINT itself.
        from glob import escape, glob

        folders = (f"{package}/../python_flint.libs", package, f"{sys.prefix}/Library/bin")
        return [dll for folder in folders for dll in glob(f"{escape(folder)}/*flint*.dll")]
    return [os.path.join(package, "types", f"fmpz{suffix}") for suffix in EXTENSION_SUFFIXES]


def _load() -> ctypes.CDLL:
    spec = find_spec("flint")
    if spec is None or spec.origin is None:
        raise ImportError(f"sepder needs FLINT; {_ADVICE}")
    for path in filter(os.path.exists, _candidates(os.path.dirname(spec.origin))):
        try:
            return ctypes.CDLL(os.path.abspath(path))
        except OSError as error:
            raise ImportError(f"FLINT does not load ({error}); {_ADVICE}") from error
    raise ImportError(f"the package at {spec.origin} holds no FLINT library; {_ADVICE}")


def _address(library: ctypes.CDLL, name: str) -> int:
    try:
        address = ctypes.cast(getattr(library, name), ctypes.c_void_p).value
    except AttributeError:
        address = None
    if not address:
        raise ImportError(f"this FLINT lacks {name}; {_ADVICE}")
    return address


def _version(library: ctypes.CDLL) -> str:
    version = ctypes.string_at(_address(library, "flint_version")).decode()
    if not version.startswith("3."):
        raise ImportError(f"sepder needs FLINT 3, not {version}; {_ADVICE}")
    return version


def unexpected_layout() -> ImportError:
    return ImportError(f"FLINT {VERSION} stores integers in an unexpected way; {_ADVICE}")


_library = _load()
VERSION = _version(_library)
ADDRESSES = {name: _address(_library, name) for name in _FUNCTIONS}
is_prime = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_uint64)(_address(_library, "n_is_prime"))
