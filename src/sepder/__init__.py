"""Separable derangements (OEIS A393394): avoid 2413 and 3142, and fix no point.

>>> import sepder
>>> sepder.terms(8)
[1, 0, 1, 2, 7, 30, 124, 560, 2610]
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from sepder._classes.schroder import count_separable
from sepder._counting.diagonals import DiagonalTable, diagonals
from sepder._counting.terms import count, fixed_points, terms
from sepder._errors import (
    CheckpointWarning,
    ClusterError,
    ConvergenceError,
    SelfCheckError,
    TermFileError,
)
from sepder._version import __version__

__all__ = [
    "CheckpointWarning",
    "ClusterError",
    "ConvergenceError",
    "DiagonalTable",
    "Plan",
    "SelfCheckError",
    "TermFile",
    "TermFileError",
    "Verification",
    "__version__",
    "count",
    "count_separable",
    "diagonals",
    "fixed_points",
    "plan",
    "read_terms",
    "terms",
    "verify",
]

# These load on first use, to keep start-up short.
_LAZY = {
    "Plan": "_counting.plan",
    "plan": "_counting.plan",
    "TermFile": "_files.reader",
    "read_terms": "_files.reader",
    "Verification": "_counting.verify",
    "verify": "_counting.verify",
}

if TYPE_CHECKING:
    from sepder import analysis as analysis
    from sepder import permutations as permutations
    from sepder._counting.plan import Plan, plan
    from sepder._counting.verify import Verification, verify
    from sepder._files.reader import TermFile, read_terms
else:

    def __getattr__(name: str) -> object:
        if name in ("analysis", "permutations"):
            return _import_module(f"sepder.{name}")
        if name in _LAZY:
            return getattr(_import_module(f"sepder.{_LAZY[name]}"), name)
        raise AttributeError(f"module 'sepder' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "analysis", "permutations"]
