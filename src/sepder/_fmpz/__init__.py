"""The fmpz engine: direct sums on FLINT's integers."""

import sepder._runtime.openmp  # noqa: F401  (the kernels need their runtime first)
