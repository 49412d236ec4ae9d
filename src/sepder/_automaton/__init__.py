"""The automaton engine: any class, in exponential time with a small base."""

import sepder._runtime.openmp  # noqa: F401  (the kernel needs its runtime first)
