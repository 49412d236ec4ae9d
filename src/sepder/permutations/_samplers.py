"""Picks a sampler for some members of a class. Every choice in one is between exact integers."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from itertools import count, islice
from random import Random
from typing import TYPE_CHECKING

from sepder._classes.pattern_class import SEPARABLE
from sepder._classes.patterns import Basis
from sepder._classes.system import system_of
from sepder._counting.answering import answer, rows, settle
from sepder._counting.engines import AUTOMATON, FMPZ, GRAMMAR, MODULAR, RATIONAL, choose
from sepder._errors import TooLargeError
from sepder._runtime import memory
from sepder._runtime.progress import Report, expect, silent
from sepder.permutations import _paths, _separable
from sepder.permutations._request import Permutation, Wanted
from sepder.permutations._subclass import SubclassSampler, Weights

if TYPE_CHECKING:
    from sepder._automaton.members import Members

Sampler = Callable[[Random], Permutation]

MAX_N = 10**7
MAX_PATH_N = 10**6
MAX_ROW_N = 5000  # in Av(321), with a weight or with fixed points
# These choose among exact methods, from the question alone, so that a seed repeats its draws.
_QUICK_TABLE_SECONDS = 20
_FIRST_TRIES, _MOST_TRIES = 60, 1000
_PILOT_DRAWS, _MOST_PILOT_DRAWS, _PILOT_HITS = 1000, 100_000, 10
_WORK_FOR_A_PILOT_DRAW = 500_000  # a draw takes about a thirtieth of that
_DRAW_SECONDS = 1e-4  # for each entry


def _fixed_points(values: Permutation) -> int:
    return sum(value == i for i, value in enumerate(values, 1))


def _accepts(wanted: Wanted, values: Permutation, possible: Sequence[int], source: Random) -> bool:
    """With chance in proportion to its weight, given the least and the most fixed points."""
    fixed = _fixed_points(values)
    if wanted.fixed is not None:
        return fixed == wanted.fixed
    t = Fraction(wanted.question.weight, wanted.question.divisor)
    chance = t ** (fixed - (possible[-1] if t > 1 else possible[0]))
    return source.randrange(chance.denominator) < chance.numerator


def _by_rejection(wanted: Wanted, draw: Sampler, possible: Sequence[int]) -> Sampler:
    def sampler(source: Random) -> Permutation:
        while not _accepts(wanted, values := draw(source), possible, source):
            pass
        return values

    return draw if wanted.is_whole_class else sampler


def _within(wanted: Wanted, most: int, what: str) -> None:
    if wanted.n > most:
        name = wanted.question.pattern_class.name
        raise ValueError(f"n must be at most {most} to draw {what} from {name}, not {wanted.n}")


def _of_av_321(wanted: Wanted, report: Report) -> Sampler:
    n = wanted.n
    _within(wanted, MAX_PATH_N, "a member")
    if wanted.is_whole_class or wanted.fixed == 0:  # 4/9 of them are derangements
        return _by_rejection(wanted, partial(_paths.draw_any, n), ())
    _within(wanted, MAX_ROW_N, "by fixed points")
    weights = wanted.weighted(_paths.row(n), report)
    by_arches = cache(partial(_paths.by_arches, n))

    def sampler(source: Random) -> Permutation:
        fixed = _paths.choose(weights, source)
        return _paths.draw_with(n, fixed, _paths.choose(by_arches(fixed), source), source)

    return sampler


def _of_av_123(wanted: Wanted) -> Sampler:
    """0, 1 and 2 fixed points all keep a share of over 1/20, from n = 6 on."""
    from sepder._formula.engine import row

    _within(wanted, MAX_PATH_N, "a member")
    possible = [j for j, members in enumerate(row(min(wanted.n, 6))) if members]
    if wanted.fixed is not None and wanted.fixed not in possible:
        raise wanted.emptiness()
    return _by_rejection(wanted, lambda source: _paths.draw_any(wanted.n, source)[::-1], possible)


def _pilot_succeeds(wanted: Wanted, draw_any: Sampler, draws: int) -> bool:
    pilot, possible = Random(0), (0, wanted.most_fixed_points)
    hits = (1 for _ in range(draws) if _accepts(wanted, draw_any(pilot), possible, pilot))
    return sum(islice(hits, _PILOT_HITS)) == _PILOT_HITS


def _of_any_class(wanted: Wanted, threads: int, report: Report) -> Sampler:
    """The class's own automaton is far smaller than its pairs. So this draws from it and rejects,
    unless a pilot finds the wanted members rare. The dearer their pairs, the longer it looks."""
    if wanted.is_whole_class:
        return _by_index(wanted, threads, report)
    own = None
    with suppress(TooLargeError, MemoryError):
        draw_any = _by_index(Wanted(wanted.question.for_sizes, None), threads, report)
        if not (is_common := _pilot_succeeds(wanted, draw_any, _PILOT_DRAWS)):
            own = _members(wanted, threads)
            draws = min(int(own.effort / _WORK_FOR_A_PILOT_DRAW), _MOST_PILOT_DRAWS)
            is_common = draws > _PILOT_DRAWS and _pilot_succeeds(wanted, draw_any, draws)
        if is_common:
            return _by_rejection(wanted, draw_any, (0, wanted.most_fixed_points))
        del draw_any  # and its automaton
    return _by_index(wanted, threads, report, own)


def _by_weights(wanted: Wanted, weights: Weights, fixed: int) -> Sampler:
    sampler = SubclassSampler(system_of(wanted.question.separable_basis), weights, wanted.n, fixed)
    if not sampler.total:
        raise wanted.emptiness()
    return sampler


def _by_sizes(wanted: Wanted, threads: int, report: Report) -> Sampler:
    """Of the whole separable class."""
    if wanted.question.pattern_class == SEPARABLE:
        return partial(_separable.draw, wanted.n, False)
    from sepder._modular.set_sizes import set_sizes

    MODULAR.length(wanted.n)
    sizes = set_sizes(wanted.question, threads, report)
    return _by_weights(wanted, lambda number, n, k, j: sizes[number][n], 0)


def _by_table(wanted: Wanted, threads: int, report: Report) -> Sampler:
    from sepder._fmpz.classes import whole_table

    FMPZ.length(wanted.n)
    return _by_weights(wanted, whole_table(wanted.question, threads, report), wanted.fixed or 0)


class _RejectionFirst:
    """For a long table. A draw by rejection and one from the table have the same distribution,
    so after many failures, and a count of what is wanted, it can change to the table."""

    def __init__(self, wanted: Wanted, table_seconds: float, threads: int, report: Report) -> None:
        self._wanted, self._table_seconds = wanted, table_seconds
        self._threads, self._report = threads, report
        self._draw_any = _by_sizes(wanted, threads, report)
        self._settled: Sampler | None = None

    def _settle(self) -> Sampler:
        wanted, question = self._wanted, self._wanted.question
        if wanted.n > FMPZ.max_n:
            raise ValueError(
                f"such members are too rare to find in {_MOST_TRIES} draws, and n = {wanted.n} is "
                f"past the maximum of {FMPZ.max_n} for their table"
            )
        total, size = (
            answer(asked, settle({"threads": self._threads}))[0]
            for asked in (question, question.for_sizes)
        )
        if not total:
            raise wanted.emptiness()
        tries = size * question.divisor**wanted.n // total
        if tries < self._table_seconds / (_DRAW_SECONDS * wanted.n) / 10:
            expect(tries * _DRAW_SECONDS * wanted.n)
            return _by_rejection(wanted, self._draw_any, (0,))
        return _by_table(wanted, self._threads, self._report)

    def __call__(self, source: Random) -> Permutation:
        if self._settled is None:
            for _ in range(_MOST_TRIES if self._wanted.n > FMPZ.max_n else _FIRST_TRIES):
                if _accepts(self._wanted, values := self._draw_any(source), (0,), source):
                    return values
            self._settled = self._settle()
        return self._settled(source)


def _of_separable(wanted: Wanted, threads: int, report: Report) -> Sampler:
    question = wanted.question
    if question.is_a393394:
        return partial(_separable.draw, wanted.n, True)
    if wanted.is_whole_class:
        return _by_sizes(wanted, threads, report)
    from sepder._fmpz.classes import table_seconds

    seconds = table_seconds(question._replace(n=min(wanted.n, FMPZ.max_n)))
    if seconds < _QUICK_TABLE_SECONDS or question.weight > question.divisor:
        return _by_table(wanted, threads, report)
    return _RejectionFirst(wanted, seconds, threads, report)


def _members(wanted: Wanted, threads: int) -> "Members":
    from sepder._automaton.members import Members

    AUTOMATON.length(wanted.n)
    return Members(wanted.question, threads)


def _by_number(wanted: Wanted, total: int, member: Callable[[int], Permutation]) -> Sampler:
    if not total:
        raise wanted.emptiness()
    return lambda source: member(source.randrange(total))


def _by_grammar(wanted: Wanted, report: Report) -> Sampler:
    from sepder._grammar.members import Members

    GRAMMAR.admit(wanted.question)
    members = Members(wanted.question, report)
    if not any(weights := wanted.weighted(members.row, silent)):
        raise wanted.emptiness()
    return lambda source: members.draw(_paths.choose(weights, source), source)


def _by_index(
    wanted: Wanted, threads: int, report: Report, members: "Members | None" = None
) -> Sampler:
    """The members with each number of fixed points that is drawn are numbered by themselves."""
    question = wanted.question
    if choose("auto", question) is RATIONAL:
        from sepder._rational.members import numbered as by_paths

        with suppress(TooLargeError):
            return _by_number(wanted, *by_paths(question, report))
    if GRAMMAR.takes(question):
        with suppress(TooLargeError, MemoryError):
            return _by_grammar(wanted, report)
    numbered = cache((members or _members(wanted, threads)).numbered)
    if wanted.fixed is not None or question.asks_sizes:
        return _by_number(wanted, *numbered(wanted.fixed, report))
    triangle = question._replace(weight=0, divisor=1, orders=range(wanted.n + 1))
    (row,) = rows(triangle, settle({"threads": threads}), report)
    if not any(weights := wanted.weighted(row, silent)):
        raise wanted.emptiness()

    def sampler(source: Random) -> Permutation:
        total, member = numbered(_paths.choose(weights, source), silent)
        return member(source.randrange(total))

    return sampler


def _has_a_system(basis: Basis) -> bool:
    with suppress(TooLargeError):
        return not basis or bool(system_of(basis))
    return False


def _by_fixed_points(wanted: Wanted, threads: int, report: Report) -> Sampler:
    pattern_class = wanted.question.pattern_class
    if pattern_class.is_separable and _has_a_system(pattern_class.separable_basis):
        return _of_separable(wanted, threads, report)
    if pattern_class.basis == ((1, 2, 3),):
        return _of_av_123(wanted)
    if pattern_class.basis == ((3, 2, 1),):
        return _of_av_321(wanted, report)
    return _of_any_class(wanted, threads, report)


def _until_it_passes(wanted: Wanted, threads: int, report: Report) -> Sampler:
    draw, has_any = sampler_for(wanted.untested, threads, report), False

    def sampler(source: Random) -> Permutation:
        nonlocal has_any
        for tries in count():
            if tries == _MOST_PILOT_DRAWS and not has_any:  # a list settles it, or is refused
                (has_any,) = map(bool, answer(wanted.question, settle({"threads": threads})))
                if not has_any:
                    raise wanted.emptiness()
            if wanted.passes(values := draw(source)):
                break
        has_any = True
        return values

    return sampler


def sampler_for(wanted: Wanted, threads: int, report: Report) -> Sampler:
    if wanted.is_surely_empty or not (wanted.n or wanted.question.conditions.hold_for(())):
        raise wanted.emptiness()
    if wanted.n == 0:
        return lambda source: ()
    if wanted.question.conditions.tests:
        return _until_it_passes(wanted, threads, report)
    memory.require(150 * wanted.n, f"a permutation of length {wanted.n}")
    return (_by_index if wanted.question.filters else _by_fixed_points)(wanted, threads, report)
