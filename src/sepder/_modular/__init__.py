"""The modular engine: one pass for each word-size prime, joined by the CRT."""

import sepder._runtime.openmp  # noqa: F401  (the kernels need their runtime first)
