"""From some patterns to the minimal ones."""

from sepder._classes.patterns import Basis, is_separable
from sepder._classes.pieces import Pieces
from sepder._classes.spelling.objects import read_patterns


def as_basis(given: object) -> Basis:
    """The minimal separable patterns among those given. The others forbid nothing more."""
    separable = list(filter(is_separable, read_patterns(given)))
    pieces = Pieces(separable)
    return pieces.minimal(pieces.mask(separable))
