"""Sweeps forward, level by level, and stores a level now and then."""

import time
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager

from sepder._automaton import cells
from sepder._automaton._kernel import Cells, Front, Meter
from sepder._automaton.directions import DIRECTIONS
from sepder._automaton.machines import Counter, checking
from sepder._automaton.running import WillNotFitError
from sepder._automaton.sides import Side
from sepder._classes.question import Question
from sepder._runs.checkpoint import DamagedError
from sepder._runs.lengths import Keep
from sepder._runs.stored_levels import LevelFile, Part, Place

# A level is stored after this long for each _STORE_BYTES of it, and once more. A disk that writes
# 300 MB/s then takes a tenth of the time.
_STORE_SECONDS, _STORE_BYTES = 2, 60_000_000
_STEADY_BYTES = 1 << 24  # smaller levels say little of the next
_FADING = 0.5  # a level's growth is at least this power of the last one's, up to the widest


@contextmanager
def opened(
    meter: Meter, question: Question, place: Place, parts: Iterable[Part] | None
) -> Iterator[Front]:
    """The front that has these parts, or with None the root."""
    direction = DIRECTIONS[place.direction]
    equipment = Counter(question).equipment(direction, Side(place.side, place.symmetry))
    front = Front(meter, *equipment, place.level, parts)
    try:
        yield front
    finally:
        front.release()


def _opened_cells(
    meter: Meter, question: Question, place: Place, parts: Iterable[bytes] | None
) -> AbstractContextManager[Cells]:
    tails, _ = checking(question, DIRECTIONS[place.direction], Side(place.side, place.symmetry))
    return cells.opened(
        meter, tails, question.n, sum(question.widths(question.n)), place.level, parts
    )


def finishes_a_length(question: Question, place: Place) -> bool:
    ends_early = DIRECTIONS[place.direction].has_slots
    return not place.level or (ends_early and question.n - place.level >= question.first)


def with_row(question: Question, place: Place, counts: list[int], keep: Keep) -> Place:
    """Of the members that end at its level."""
    length = question.n - place.level
    row = counts if place.by_cells else Counter(question).row(length, counts)
    keep({length: row})
    return place._replace(rows=tuple((dict(place.rows) | {length: row}).items()))


def revised(sizes: list[int], levels: int) -> tuple[float, float]:
    """From the bytes of the last two levels: the least that the widest will take, if this many more
    still grow; and the most that the next step should."""
    if len(sizes) < 2 or min(sizes) < _STEADY_BYTES:
        return 0, 0
    growth = max(sizes[1] / sizes[0], 1)
    least = sizes[1] * growth ** sum(_FADING**k for k in range(1, levels + 1))
    return least, sizes[1] * (1 + growth)


def _sweep_from(
    meter: Meter,
    question: Question,
    place: Place,
    stored: LevelFile | None,
    keep: Keep,
    resumes: bool,
) -> None:
    parts, steps = stored if resumes else None, DIRECTIONS[place.direction].steps
    sizes, last_rising = dict[int, int](), steps * question.n - meter.widest
    last_stored, work = time.monotonic(), meter.figures()["work"] - place.work
    opening: AbstractContextManager[Front | Cells] = (_opened_cells if place.by_cells else opened)(
        meter, question, place, parts
    )
    with opening as front:
        meter.add_work(place.work)
        keep(dict(place.rows))
        while front.level:
            if finishes_a_length(question, place):
                place = with_row(question, place, front.counts(), keep)
            front.advance()
            place = place._replace(level=front.level, work=meter.figures()["work"] - work)
            used, most = meter.bytes
            sizes[front.level] = used
            least, next_step = revised(
                [sizes[m] for m in (front.level + steps, front.level) if m in sizes],
                (front.level - last_rising) // steps,
            )
            wait = 0 if max(least, next_step) > most else _STORE_SECONDS * (1 + used / _STORE_BYTES)
            if stored and time.monotonic() - last_stored >= wait:
                stored.store(place, front.small_parts())
                last_stored = time.monotonic()
            if least > most:
                raise WillNotFitError(least)
        counts = front.counts()
    meter.widest = steps * question.n - max(sizes, key=sizes.__getitem__, default=0)
    with_row(question, place, counts, keep)


def swept(
    meter: Meter, question: Question, root: Place, stored: LevelFile | None, keep: Keep
) -> None:
    """`keep` gets each row as it is finished. A stored sweep goes on by its own route."""
    if stored and (place := stored.find()):
        try:
            return _sweep_from(meter, question, place, stored, keep, resumes=True)
        except DamagedError as error:
            stored.give_up(error)
    return _sweep_from(meter, question, root, stored, keep, resumes=False)
