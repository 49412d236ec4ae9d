"""How to run a count."""

import os
from collections.abc import Callable
from typing import NamedTuple


class Settings(NamedTuple):
    """Checked options. None of them changes a result."""

    threads: int
    checkpoint: str | os.PathLike[str] | None = None
    executor: object = None
    direction: str | None = None  # the only one that the automaton may take
    hear: Callable[[int, int], object] | None = None  # of each length's first answer, in turn
    patience: float = float("inf")  # the seconds past which the automaton may refuse
    is_racing: bool = False  # whether another engine will do what it refuses
    worker_memory: int | None = None  # of each worker of a cluster that a plan imagines
    wants_rows: bool = False  # whether a check must give them
