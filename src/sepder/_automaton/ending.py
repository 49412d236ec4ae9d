"""Where a finite class ends, if that is quick to find."""

from contextlib import suppress
from functools import lru_cache, partial

from sepder._automaton._kernel import MAX_RANKS, TooMuchWorkError
from sepder._automaton.cells import built
from sepder._automaton.directions import LEFT_TO_RIGHT, tails_of
from sepder._automaton.running import metered
from sepder._classes.patterns import Basis, acting_at
from sepder._runtime import progress

_MOST_WORK = 50_000_000  # for one length


@lru_cache(16)
def empty_from(basis: Basis, below: int) -> int | None:
    """A length below this one that has no member. Then no greater length has one."""
    with suppress(TooMuchWorkError, MemoryError):
        for n in range(1, min(below, MAX_RANKS + 1)):
            build = partial(built, tails=tails_of(acting_at(basis, n), LEFT_TO_RIGHT), n=n)
            if not metered(build, "the search", 1, progress.silent, most_work=_MOST_WORK)[0].size():
                return n
    return None
