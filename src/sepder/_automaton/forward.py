"""Sweeps one length forward, level by level, with no graph."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from sepder._automaton._kernel import DIAGONAL, Front, Meter
from sepder._automaton.machines import Counter
from sepder._automaton.records import tails_of
from sepder._classes.question import Question
from sepder._runs.checkpoint import DamagedError
from sepder._runs.stored_levels import LevelFile, Part, Place

# On one machine a level is stored at most this often, since that costs as much as making it.
_STORE_SECONDS = 120


def top_level(direction: int, n: int) -> int:
    return 2 * n if direction == DIAGONAL else n


@contextmanager
def opened(
    meter: Meter, question: Question, place: Place, parts: Iterable[Part] | None
) -> Iterator[Front]:
    """The front that has these parts, or with None the root."""
    machine = Counter(question, place.direction).machine
    front = Front(meter, tails_of(place.side, place.direction), machine, place.level, parts)
    try:
        yield front
    finally:
        front.release()


def _row_from(
    meter: Meter, question: Question, place: Place, stored: LevelFile | None, resumes: bool
) -> list[int]:
    with opened(meter, question, place, stored if resumes else None) as front:
        meter.add_work(place.work)
        last_stored = time.monotonic()
        while front.level:
            front.advance()
            if stored and time.monotonic() - last_stored >= _STORE_SECONDS:
                here = place._replace(level=front.level, work=meter.figures()["work"])
                stored.store(here, front.small_parts())
                last_stored = time.monotonic()
        return Counter(question, place.direction).row(question.n, front.counts())


def swept(meter: Meter, question: Question, root: Place, stored: LevelFile | None) -> list[int]:
    """The row of the question's last length. A stored sweep goes on by its own route."""
    if stored and (place := stored.find()):
        try:
            return _row_from(meter, question, place, stored, resumes=True)
        except DamagedError as error:
            stored.give_up(error)
    return _row_from(meter, question, root, stored, resumes=False)
