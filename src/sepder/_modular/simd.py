"""Which of the kernel's instruction sets to use."""

import os

from sepder._arguments import choice
from sepder._modular import _kernel

# In the order of the enum in kernel.h: fastest first.
PATHS = {
    "avx512": "AVX-512 IFMA",
    "avx512f": "AVX-512F",
    "avx2": "AVX2 with FMA",
    "portable": "64-bit integers",
}


def number(path: str) -> int:
    return list(PATHS).index(path)


def supported() -> list[str]:
    return [path for path in PATHS if _kernel.path_supported(number(path))]


def chosen() -> str:
    """The path that SEPDER_SIMD forces, or else the fastest that this CPU has."""
    paths = supported()
    forced = os.environ.get("SEPDER_SIMD", "").strip().lower()
    if forced in ("", "auto"):
        return paths[0]
    if choice("SEPDER_SIMD", forced, PATHS) not in paths:
        raise ValueError(
            f"SEPDER_SIMD={forced} needs {PATHS[forced]}, which this CPU or its operating system "
            f"lacks; it has {', '.join(paths)}"
        )
    return forced
