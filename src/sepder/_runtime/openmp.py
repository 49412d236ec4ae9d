"""Loads the OpenMP runtime. Each engine's package imports this before its kernels."""

import os
import sys
import warnings
from collections.abc import Iterable
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

_MACOS_RUNTIMES = ("libomp.dylib", "libiomp5.dylib")
_HOMEBREW = ("/opt/homebrew/opt/libomp/lib", "/usr/local/opt/libomp/lib")  # for a source build


def _macos_runtime(loaded: Iterable[str]) -> str | None:
    """A second copy of libomp aborts the process. So take the one that is loaded already, or else
    the one that this environment's other packages will load, and only then the wheel's own."""
    in_use = [path for path in loaded if os.path.basename(path) in _MACOS_RUNTIMES]
    # PyTorch loads its own copy whatever is there already, and may be imported after us.
    torch = find_spec("torch") if "torch" not in sys.modules else None
    of_torch = [f"{os.path.dirname(torch.origin)}/lib"] if torch and torch.origin else []
    of_environment = f"{sys.prefix}/lib", f"{sys.base_prefix}/lib"
    folders = (*of_torch, *of_environment, os.path.dirname(__file__), *_HOMEBREW)
    on_disk = (f"{folder}/{name}" for folder in folders for name in _MACOS_RUNTIMES)
    return next((path for path in (*in_use, *on_disk) if os.path.exists(path)), None)


def _bind_on_macos() -> None:
    """There the kernels name no runtime, and take their functions from the one loaded here."""
    import ctypes

    system = ctypes.CDLL(None)
    system._dyld_get_image_name.restype = ctypes.c_char_p
    images = map(system._dyld_get_image_name, range(system._dyld_image_count()))
    if runtime := _macos_runtime(os.fsdecode(image) for image in images if image):
        ctypes.CDLL(runtime, ctypes.RTLD_GLOBAL)


def _load() -> ModuleType:
    if sys.platform == "darwin":
        _bind_on_macos()
    # Under OMP_PROC_BIND, loading libgomp pins this thread, and so all it starts, to one CPU.
    if sys.platform == "linux":
        allowed = os.sched_getaffinity(0)
    module = import_module("sepder._runtime._openmp")
    if sys.platform == "linux" and os.sched_getaffinity(0) != allowed:
        os.sched_setaffinity(0, allowed)
    return module


_compiled = _load()
DATE: int = _compiled.DATE  # of the specification, or 0 in a build without OpenMP


def start_team(threads: int) -> None:
    """Call this on the fresh thread that will run a kernel on this many threads."""
    if threads == 1:
        return
    if not DATE:
        message = "sepder was built without OpenMP, so each kernel runs on one thread"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
    _compiled.start_team(threads)
