"""Spreads one length's forward sweep over the workers of a Dask cluster.

A level is a list of shards, each on its worker. To make the next one, each shard is expanded, and
what follows it is cut into a piece for each new shard. The pieces for one worker travel together,
and are merged there. All pieces of a level are several times its size, so they come in waves.
"""

from collections.abc import Iterator
from math import ceil
from typing import Any, NamedTuple

from sepder._automaton import shards
from sepder._automaton.forward import finishes_a_length, with_row
from sepder._automaton.shards import Order, Yield
from sepder._classes.question import Question
from sepder._errors import ClusterError
from sepder._runs import worker
from sepder._runs.checkpoint import DamagedError
from sepder._runs.crew import Crew, LostWorkError
from sepder._runs.hosts import Host
from sepder._runs.lengths import Keep
from sepder._runs.stored_levels import LevelFile, Part, Place
from sepder._runtime.progress import Report

_TASK_SHARE = 0.3  # of a thread's room, that a task should take
_MOST_TASK_BYTES = 1 << 30  # so that a task, and so a stored part, suits any worker
_UNPACKED = 3  # a task holds its pieces, and before that a table of about twice their size
_LEAST_SHARD_BYTES = 1 << 18  # a smaller one is not worth a task
_KEPT_SHARE = 0.75  # of the room: Dask spills to disk past 60% of the limit, and the room is 80%
_CELLS_FOR_A_WAY = 32
_MOST_SETBACKS = 4  # at one level


class _Shard(NamedTuple):
    address: str
    future: Any


class _Step(NamedTuple):
    """What one step showed, to size the next."""

    growth: float = 4.0  # of the level
    shuffle: float = 16.0  # the pieces, beside the level that made them
    cells: float = 0.0  # for each state


def _homes(hosts: dict[str, Host]) -> Iterator[str]:
    """In turn, and as often as their rooms allow."""
    given = dict.fromkeys(hosts, 0)
    while True:
        address = min(given, key=lambda one: (given[one] + 0.5) / hosts[one].room)
        given[address] += 1
        yield address


class _Sweep:
    def __init__(
        self,
        client: Any,
        question: Question,
        stored: LevelFile | None,
        keep: Keep,
        hear_work: Report,
    ) -> None:
        self._question, self._stored, self._keep = question, stored, keep
        self._work, self._share = 0, _TASK_SHARE
        self._crew = Crew(client, lambda: hear_work(self._work))

    def _muster(self) -> None:
        self._hosts = self._crew.muster()
        self._room = min(host.room // host.threads for host in self._hosts.values())

    def _order(self, steps: int = 0) -> Order:
        place = self._place._replace(level=self._place.level - steps, rows=())
        return Order(worker.identity(), self._question, place, self._room)

    def _start(self, root: Place) -> None:
        self._muster()
        self._steps, self._ways, self._bytes = [_Step()], 1, 0
        homes = _homes(self._hosts)
        if self._stored and (place := self._stored.find()) and not place.by_cells:
            self._keep(dict(place.rows))
            self._place, self._work, self._bytes = place, place.work, self._stored.size
            try:
                self._level = [
                    _Shard(home, self._crew.put(home, part))
                    for part, home in zip(self._stored, homes, strict=False)
                ]
                return self._advance(0)  # other workers may have cut it
            except DamagedError as error:
                self._stored.give_up(error)
                self._stored.remove()
                self._crew.release_all()
        self._place, self._work, self._bytes, home = root, 0, 0, next(homes)
        self._level = [_Shard(home, self._crew.map(home, shards.root, [self._order()])[0])]
        return self._advance(0) if finishes_a_length(self._question, root) else None

    def _sizes(self, foreseen: _Step) -> tuple[int, int]:
        """How many shards the next level has, and how many of this one go in a wave."""
        threads = sum(host.threads for host in self._hosts.values())
        task_bytes = min(self._share * self._room, _MOST_TASK_BYTES)
        coming = self._bytes * foreseen.growth
        count = max(
            ceil(_UNPACKED * coming * max(foreseen.shuffle, 1) / task_bytes),
            min(ceil(coming / _LEAST_SHARD_BYTES), threads),
            1,
        )
        count += -count % threads * (count > threads)
        room = sum(host.room for host in self._hosts.values())
        spare = max(_KEPT_SHARE * room - self._bytes - coming, room / 5) * self._share / _TASK_SHARE
        each = self._bytes * foreseen.shuffle / len(self._level) + 1
        return count, max(int(spare / each) // threads, 1) * threads

    def _on_each(self, level: list[_Shard], call: Any, **common: Any) -> list[_Shard]:
        """The results of a task for each shard, on its worker."""
        return [
            _Shard(address, future)
            for address in dict.fromkeys(shard.address for shard in level)
            for future in self._crew.map(
                address, call, [one.future for one in level if one.address == address], **common
            )
        ]

    def _gathered(self, level: list[_Shard], call: Any, **common: Any) -> list[Any]:
        futures = [shard.future for shard in self._on_each(level, call, **common)]
        found = self._crew.gather(futures)
        self._crew.release(futures)
        return found

    def _wave(
        self, sources: list[_Shard], steps: int, owned: dict[str, list[int]], coming: list[Any]
    ) -> list[Yield]:
        """Merges what follows these shards into the coming ones."""
        common = {"order": self._order(), "steps": steps, "ways": self._ways}
        made = self._on_each(sources, shards.expand, owners=list(owned.values()), **common)
        spent = [shard.future for shard in sources + made]
        for place, (address, numbers) in enumerate(owned.items()):
            deliveries = [one.future for one in self._on_each(made, shards.pick, index=place)]
            before = [coming[number] for number in numbers]
            merged = self._crew.map(
                address,
                shards.merge,
                before,
                range(len(numbers)),
                [deliveries] * len(numbers),
                order=self._order(steps),
            )
            spent += deliveries + before
            for number, future in zip(numbers, merged, strict=True):
                coming[number] = future
        figures = [one.future for one in self._on_each(made, shards.pick, index=-1)]
        self._crew.release(spent)
        yields = [Yield(*found) for found in self._crew.gather(figures)]
        self._crew.release(figures)
        self._crew.finish(coming)
        self._work += sum(one.work for one in yields)
        return yields

    def _advance(self, steps: int) -> None:
        """With no step, it only cuts the level anew."""
        self._muster()
        # Along the diagonal, steps of two kinds take turns.
        foreseen = _Step(*map(max, zip(*self._steps[-2:], strict=True)))
        count, wave = self._sizes(foreseen if steps else foreseen._replace(growth=1))
        homes = [home for home, _ in zip(_homes(self._hosts), range(count), strict=False)]
        owned = {a: [i for i, home in enumerate(homes) if home == a] for a in dict.fromkeys(homes)}
        cut, self._ways = self._ways, max(min(int(foreseen.cells / _CELLS_FOR_A_WAY), count), 1)
        coming: list[Any] = [None] * count
        yields = []
        for first in range(0, len(self._level), wave):
            yields += self._wave(self._level[first : first + wave], steps, owned, coming)
        self._level = list(map(_Shard, homes, coming))
        self._place = self._place._replace(level=self._place.level - steps, work=self._work)
        before, self._bytes = self._bytes, sum(self._gathered(self._level, len))
        _, states, cells, shuffled = map(sum, zip(*(one[:-1] for one in yields), strict=True))
        if steps and before:
            self._steps.append(
                _Step(self._bytes / before, shuffled / before, cells * cut / max(states, 1))
            )
        if counts := list(map(sum, zip(*(one.counts for one in yields), strict=True))):
            self._place = with_row(self._question, self._place, counts, self._keep)

    def _parts(self) -> Iterator[Part]:
        for shard in self._level:
            yield self._crew.gather([shard.future])[0]

    def _to_the_end(self, root: Place) -> None:
        self._start(root)
        while self._place.level:
            self._advance(1)
            if self._stored:
                self._stored.store(self._place, self._parts())

    def run(self, root: Place) -> None:
        """Every shard rests on all earlier ones, so after a loss Dask would start at the root,
        and with no waves. Here it starts at the stored level."""
        self._place, furthest, setbacks = root, root.level, 0
        while True:
            try:
                return self._to_the_end(root)
            except (LostWorkError, MemoryError) as error:
                setbacks = 1 if self._place.level < furthest else setbacks + 1
                furthest = min(furthest, self._place.level)
                if setbacks > 1 or isinstance(error, MemoryError):
                    self._share /= 2
                if setbacks < _MOST_SETBACKS:
                    continue
                if isinstance(error, MemoryError):
                    raise
                raise ClusterError(
                    f"n = {self._question.n} lost a worker {setbacks} times without getting "
                    "further, and may be what kills them"
                ) from None
            finally:
                self._crew.release_all()


def swept(
    client: Any,
    hear_work: Report,
    question: Question,
    root: Place,
    stored: LevelFile | None,
    keep: Keep,
) -> None:
    """As forward.swept."""
    _Sweep(client, question, stored, keep, hear_work).run(root)
