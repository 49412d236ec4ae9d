"""Which of the kernel's instruction sets to use."""

import os
import warnings

from sepder._arguments import choice
from sepder._errors import SelfCheckError
from sepder._modular import _kernel, known_answers

# In the order of the enum in kernel.h: fastest first.
PATHS = {
    "avx512": "AVX-512 IFMA",
    "avx512f": "AVX-512F",
    "avx2": "AVX2 with FMA",
    "neon": "arm64",
    "portable": "64-bit integers",
}


def number(path: str) -> int:
    return list(PATHS).index(path)


def supported() -> list[str]:
    return [path for path in PATHS if _kernel.path_supported(number(path))]


def forced() -> str | None:
    name = os.environ.get("SEPDER_SIMD", "").strip().lower()
    if name in ("", "auto"):
        return None
    if choice("SEPDER_SIMD", name, PATHS) not in supported():
        raise ValueError(
            f"SEPDER_SIMD={name} needs {PATHS[name]}, which this CPU or its operating system "
            f"lacks; it has {', '.join(supported())}"
        )
    return name


def chosen(of_system: bool = False) -> str:
    """The path that SEPDER_SIMD forces, or else the first that this CPU has and gets right."""
    only = forced()
    paths = [only] if only else supported()
    for path in paths:
        if known_answers.hold(number(path), of_system):
            return path
        fault = f"the {path} path fails its known-answer test on this machine"
        if path != paths[-1]:
            warnings.warn(f"{fault}, and is not used", RuntimeWarning, stacklevel=1)
    raise SelfCheckError(f"{fault}, and {'SEPDER_SIMD forces it' if only else 'no other is left'}")
