"""The instruction sets that the kernels are compiled for."""

import os

from sepder._arguments import choice

# In the order of the enum in the modular kernel.h: fastest first.
PATHS = {
    "avx512": "AVX-512 IFMA",
    "avx512f": "AVX-512F",
    "avx2": "AVX2 with FMA",
    "neon": "arm64",
    "portable": "64-bit integers",
}


def asked_path() -> str | None:
    name = os.environ.get("SEPDER_SIMD", "").strip().lower()
    return None if name in ("", "auto") else choice("SEPDER_SIMD", name, PATHS)
