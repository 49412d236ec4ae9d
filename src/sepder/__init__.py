"""Counts, lists and samples the permutations that avoid some patterns.

>>> import sepder
>>> sepder.terms(8, basis="1324")
[1, 1, 2, 6, 23, 103, 513, 2762, 15793]
>>> sepder.terms(8)  # with no basis, the separable derangements: OEIS A393394
[1, 0, 1, 2, 7, 30, 124, 560, 2610]
"""

from importlib import import_module as _import_module

from sepder._version import __version__

TYPE_CHECKING = False  # as in typing, which takes milliseconds to load

__all__ = [
    "CheckpointWarning",
    "Classification",
    "ClusterError",
    "ConvergenceError",
    "DiagonalTable",
    "Distribution",
    "NoProofError",
    "Plan",
    "Proof",
    "SelfCheckError",
    "TermFile",
    "TermFileError",
    "Verification",
    "__version__",
    "classify",
    "count",
    "count_separable",
    "diagonals",
    "distribution",
    "entry",
    "fixed_points",
    "growth",
    "guess",
    "members",
    "plan",
    "prove",
    "read_terms",
    "sample",
    "terms",
    "verify",
]

# All load on first use, to keep start-up short, and so that the command soon heeds Ctrl-C.
_HOMES = {
    "_classes.schroder": "count_separable",
    "_counting.classify": "Classification classify",
    "_counting.diagonals": "DiagonalTable diagonals",
    "_counting.distribution": "Distribution",
    "_counting.plan": "Plan plan",
    "_counting.terms": "count distribution fixed_points terms",
    "_counting.verify": "Verification verify",
    "_files.reader": "TermFile read_terms",
    "analysis._proving.prove": "Proof prove",
    "analysis": "entry growth guess",
    "permutations": "members",
    "permutations._sampling": "sample",
}

if TYPE_CHECKING:
    from sepder import analysis as analysis
    from sepder import permutations as permutations
    from sepder._classes.schroder import count_separable
    from sepder._counting.classify import Classification, classify
    from sepder._counting.diagonals import DiagonalTable, diagonals
    from sepder._counting.distribution import Distribution
    from sepder._counting.plan import Plan, plan
    from sepder._counting.terms import count, distribution, fixed_points, terms
    from sepder._counting.verify import Verification, verify
    from sepder._errors import (
        CheckpointWarning,
        ClusterError,
        ConvergenceError,
        NoProofError,
        SelfCheckError,
        TermFileError,
    )
    from sepder._files.reader import TermFile, read_terms
    from sepder.analysis import entry, growth, guess
    from sepder.analysis._proving.prove import Proof, prove
    from sepder.permutations import members
    from sepder.permutations._sampling import sample
else:

    def __getattr__(name: str) -> object:
        if name in ("analysis", "permutations"):
            return _import_module(f"sepder.{name}")
        if name not in __all__:
            raise AttributeError(f"module 'sepder' has no attribute {name!r}")
        home = next((home for home, names in _HOMES.items() if name in names.split()), "_errors")
        return globals().setdefault(name, getattr(_import_module(f"sepder.{home}"), name))

    def __dir__() -> list[str]:
        return [*__all__, "analysis", "permutations"]
