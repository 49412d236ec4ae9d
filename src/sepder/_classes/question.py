"""What is being counted."""

from typing import NamedTuple


class Question(NamedTuple):
    """b_first, ..., b_n, exactly or modulo `modulus`."""

    n: int
    first: int = 0
    modulus: int | None = None

    @property
    def per_pass(self) -> "Question":
        """What each pass answers: every length, and at least one row."""
        return self._replace(n=max(self.n, 1), first=0, modulus=None)

    @property
    def wanted(self) -> range:
        """The places of the answers among a pass's residues."""
        return range(self.first, self.n + 1)
