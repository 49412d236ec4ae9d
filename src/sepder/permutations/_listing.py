"""Lists the members of a class lazily, in lexicographic order."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import compress, islice
from operator import itemgetter
from typing import TYPE_CHECKING, Any, SupportsIndex

from sepder._arguments import integer
from sepder._classes.pattern_class import SEPARABLE
from sepder._counting.answering import answer, settle
from sepder._counting.options import MemberOptions, Patterns
from sepder._counting.request import separable_class
from sepder._errors import TooLargeError
from sepder._runtime import memory, progress
from sepder._runtime.public import taking
from sepder._runtime.threads import resolve_threads
from sepder.permutations._request import Permutation, Wanted, want
from sepder.permutations._walks import ObstructionWalk, StackWalk, Walk

if TYPE_CHECKING:
    from typing_extensions import Unpack

MAX_N = 10**7
_QUICK_WORK = 200_000_000  # for a whole automaton, which has no dead ends at all
MAX_AUTOMATON_N = 128
_PATIENCE = 0.1  # seconds with no member, before a count is asked whether there is any
_WATCHED = 1 << 16  # dead ends between looks at the memory
_MOST_ENDS, _LONGEST_END = 200, 1000  # a state with no more ways to end, nor longer, is kept
_KEPT_ENTRIES = 5_000_000


class _Prefix:
    """A place in the search. `cells` counts the later places that can still be fixed points."""

    __slots__ = ("cells", "earlier", "is_cut", "state", "steps", "wanted")

    def __init__(
        self, state: Any, steps: Iterator[tuple[int, Any]], wanted: int, cells: int, earlier: int
    ):
        self.state, self.steps, self.wanted, self.cells = state, steps, wanted, cells
        self.earlier = earlier  # members that were found before it
        self.is_cut = False  # whether fixed points ruled anything out


class _Ends:
    """The ways in which a state ends: the same ranks end it after any prefix."""

    def __init__(self, seen: list[Permutation]) -> None:
        self._seen = seen

    @cached_property
    def choosers(self) -> list[Callable[[list[int]], Permutation]]:
        ranks = {value: rank for rank, value in enumerate(sorted(self._seen[0]))}
        return [itemgetter(*map(ranks.__getitem__, end)) for end in self._seen]


def _search(walk: Walk, n: int, fixed: int | None) -> Generator[Permutation | None, None, None]:
    """Depth first. It keeps each state with few ends or none, by its cells if those played a part.

    Until it has found a member, it yields None at each step, so that its caller can do other work.
    """
    if (state := walk.first()) is None:
        return
    values, unused = [0] * n, bytearray([0] + [1] * n)
    dead: dict[int, set[Hashable]] = {}
    kept: dict[int, dict[Hashable, _Ends]] = {}
    latest: deque[Permutation] = deque(maxlen=_MOST_ENDS)
    dead_ends = found = kept_entries = 0
    path = [_Prefix(state, walk.steps(state, unused, n), fixed or 0, n, 0)]

    def keys(state: Any, wanted: int, length: int) -> tuple[Hashable, Hashable]:
        key = walk.key(state)
        return key, key if fixed is None else (key, wanted, bytes(unused[length + 1 :]))

    while path:
        if not found:
            yield None
        prefix, place = path[-1], len(path)
        unused[values[place - 1]] = values[place - 1] > 0
        value, state = next(prefix.steps, (0, None))
        values[place - 1] = value
        if not value:
            path.pop()
            ends, left = found - prefix.earlier, n - place + 1
            if not ends and place < n:
                key, cut_key = keys(prefix.state, prefix.wanted, place - 1)
                dead.setdefault(place - 1, set()).add(cut_key if prefix.is_cut else key)
                dead_ends += 1
                if dead_ends % _WATCHED == 0:
                    memory.require(_WATCHED * (400 + 20 * n), "keeping the search's dead ends")
            elif ends <= _MOST_ENDS and 1 < left <= _LONGEST_END:
                if (kept_entries := kept_entries + (ends + 4) * (left + 16)) > _KEPT_ENTRIES:
                    kept, kept_entries = {}, 0
                seen = [end[-left:] for end in islice(latest, len(latest) - ends, None)]
                _, cut_key = keys(prefix.state, prefix.wanted, place - 1)
                kept.setdefault(place - 1, {})[cut_key] = _Ends(seen)
            if path:
                path[-1].is_cut |= prefix.is_cut
            continue
        wanted, cells = (
            prefix.wanted - (value == place),
            prefix.cells - unused[place] - (value > place),
        )
        unused[value] = 0
        if fixed is not None and not 0 <= wanted <= cells:
            prefix.is_cut = True
            continue
        key, cut_key = keys(state, wanted, place) if place in dead or place in kept else (0, 0)
        if place == n:
            members: Iterable[Permutation] = [tuple(values)]
        elif known := kept.get(place, {}).get(cut_key):
            head, rest = tuple(values[:place]), list(compress(range(n + 1), unused))
            members = (head + choose(rest) for choose in known.choosers)
        else:
            members = ()
            if cut_key in dead.get(place, ()):
                prefix.is_cut |= fixed is not None
            elif key not in dead.get(place, ()):
                path.append(
                    _Prefix(state, walk.steps(state, unused, n - place), wanted, cells, found)
                )
        for member in members:
            found += 1
            latest.append(member[-_LONGEST_END:])
            yield member


def _from_a_small_automaton(wanted: Wanted) -> Iterator[Permutation] | None:
    from sepder._automaton._kernel import TooMuchWorkError
    from sepder._automaton.cells import selected
    from sepder._automaton.directions import LEFT_TO_RIGHT, tails_of
    from sepder._automaton.running import metered

    basis, n = wanted.question.pattern_class.up_to(wanted.n).basis, wanted.n
    with suppress(TooMuchWorkError, MemoryError):
        automaton, _ = metered(
            lambda meter: selected(meter, tails_of(basis, LEFT_TO_RIGHT), n, wanted.fixed),
            "listing",
            resolve_threads(None),
            progress.silent,
            most_work=_QUICK_WORK,
        )
        return map(automaton.member, range(automaton.size()))
    return None


class _SearchEndedError(Exception):
    """It has found a member, or that there is none."""


def _raced(search: Iterator[Permutation | None], wanted: Wanted) -> Iterator[Permutation]:
    """A search may be slow to see that there is no member, so a count runs beside it."""
    first: list[Permutation] = []
    paused = time.monotonic()

    def search_for(seconds: float) -> None:
        deadline = time.monotonic() + seconds
        for member in search:
            if member is not None:
                first.append(member)
                break
            if time.monotonic() > deadline:
                return
        raise _SearchEndedError

    def share_the_time(fraction: float) -> None:
        nonlocal paused
        search_for((time.monotonic() - paused) / 4)
        paused = time.monotonic()

    with suppress(_SearchEndedError, TooLargeError, MemoryError):
        search_for(_PATIENCE)
        if not answer(wanted.question, settle({}), share_the_time)[0]:
            return
    yield from first
    yield from filter(None, search)


def _listed(wanted: Wanted) -> Iterator[Permutation]:
    question, n = wanted.question, wanted.n
    pattern_class = question.pattern_class.up_to(n)
    if n == 0:
        yield from [()] * question.conditions.hold_for(())
    elif question.filters:
        from sepder._automaton.members import Members

        yield from Members(question, resolve_threads(None)).in_order(wanted.fixed)
    elif pattern_class == SEPARABLE or n > MAX_AUTOMATON_N:
        walk = StackWalk(pattern_class.separable_basis, n)
        yield from _raced(_search(walk, n, wanted.fixed), wanted)
    else:
        yield from _from_a_small_automaton(wanted) or _raced(
            _search(ObstructionWalk(pattern_class.basis, n), n, wanted.fixed), wanted
        )


@taking(MemberOptions)
def members(
    n: SupportsIndex,
    **options: Unpack[MemberOptions],
) -> Iterator[Permutation]:
    """The members of length n of a class, by default the separable one, in lexicographic order.

    With `fixed`, only those with exactly that many fixed points. `only` is as for `terms`. They are
    found as they are needed.
    """
    wanted = want(integer("n", n, maximum=MAX_N), options, is_drawn=False)
    if wanted.is_surely_empty:
        return iter(())
    question = wanted.untested.question
    if wanted.n > MAX_AUTOMATON_N and (question.filters or not question.pattern_class.is_separable):
        raise ValueError(
            f"n = {wanted.n} is past the maximum of {MAX_AUTOMATON_N} for a list from the automaton"
        )
    memory.require(1000 * wanted.n, f"listing permutations of length {wanted.n}")
    found = _listed(wanted.untested)
    return filter(wanted.passes, found) if wanted.question.conditions.tests else found


def derangements(n: SupportsIndex, *, basis: Patterns = None) -> Iterator[Permutation]:
    """`members` with no fixed point."""
    return members(n, basis=basis, fixed=0)


def separable_permutations(n: SupportsIndex, *, avoid: Patterns = None) -> Iterator[Permutation]:
    """The members of Av(2413, 3142, avoid) of length n, lazily, in lexicographic order."""
    return members(n, basis=separable_class(avoid))


def separable_derangements(n: SupportsIndex, *, avoid: Patterns = None) -> Iterator[Permutation]:
    """The derangements in Av(2413, 3142, avoid) of length n, lazily, in lexicographic order."""
    return derangements(n, basis=separable_class(avoid))
