"""How to run a count."""

import os
from typing import NamedTuple


class Settings(NamedTuple):
    """Checked options. None of them changes a result."""

    threads: int
    checkpoint: str | os.PathLike[str] | None = None
    executor: object = None
    patience: float = float("inf")  # the seconds past which the automaton may refuse
    worker_memory: int | None = None  # of each worker of a cluster that a plan imagines
    wants_rows: bool = False  # whether a check must give them
