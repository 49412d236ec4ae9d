"""From a run of numerals to its patterns. Each is a string of digits: a pattern, or one entry."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from sepder._classes.patterns import Pattern, spelled

MAX_LENGTH = 40
MAX_PATTERNS = 1000

ADVICE = "write 231, or 231,4321 for two patterns, or [1,2,3,4,5,6,7,8,10,9] for a long one"
TOO_LARGE = f"the basis is too large: it may have {MAX_PATTERNS} patterns of length {MAX_LENGTH}"


class NotAPermutationError(ValueError):
    """One reading fails, and another may still hold."""


def two_readings(shown: str, one: str, other: str) -> ValueError:
    return ValueError(f"{shown[:60]!r} has two readings, {one} and {other}; {ADVICE}")


def from_entries(entries: Sequence[str], shown: str) -> Pattern:
    """Entries run from 1 or from 0."""
    if max(map(len, entries)) > MAX_LENGTH:
        raise ValueError(TOO_LARGE)
    values, n = list(map(int, entries)), len(entries)
    least = min(values)
    if least > 1 or sorted(values) != list(range(least, least + n)):
        ordered = sorted(values)
        repeated = [a for a, b in pairwise(ordered) if a == b]
        cause = f"it must hold each of 1..{n}, or each of 0..{n - 1}"
        cause = f"it repeats {repeated[0]}" if repeated else cause
        hint = f"; {ADVICE}" if n > 9 else ""
        raise NotAPermutationError(f"the pattern {shown[:60]} is not a permutation: {cause}{hint}")
    if n > MAX_LENGTH:
        raise ValueError(f"a pattern has length {n}, past the maximum of {MAX_LENGTH}")
    return tuple(value + 1 - least for value in values)


def _reading(numerals: Sequence[str], gaps: Sequence[str], parting: Sequence[str]) -> list[Pattern]:
    """If these kinds of gap part the patterns, and the other kinds part entries."""
    patterns, start = [], 0
    for end, gap in enumerate([*gaps, None], 1):
        if gap is None or gap in parting:
            run, start = numerals[start:end], end
            patterns.append(from_entries(run if len(run) > 1 else run[0], ",".join(run)))
    return patterns


def _partings(gaps: Sequence[str]) -> Iterator[tuple[str, ...]]:
    kinds = sorted(set(gaps))
    for size in range(len(kinds) + 1):
        yield from combinations(kinds, size)


def from_numerals(numerals: Sequence[str], gaps: Sequence[str]) -> list[Pattern]:
    """Each kind of gap between the numerals parts either patterns or entries. Exactly one such
    choice may give permutations."""
    if max(map(len, numerals)) > MAX_LENGTH:
        raise ValueError(TOO_LARGE)
    readings, failures = [], []
    for parting in _partings(gaps):
        try:
            readings.append(_reading(numerals, gaps, parting))
        except NotAPermutationError as failure:
            failures.append(failure)
    # The pattern 1 forbids everything, so beside others it is a last resort: 0,1 is 12.
    plausible = [found for found in readings if len(found) == 1 or (1,) not in found]
    plausible = plausible or [found for found in readings if found.count((1,)) == 1]
    if len(plausible) > 1:
        shown = "".join(numeral + gap for numeral, gap in zip(numerals, [*gaps, ""], strict=True))
        raise two_readings(shown, *(f"Av({spelled(found)[:200]})" for found in plausible[:2]))
    if not plausible:
        raise failures[0 if min(map(len, numerals)) == 1 else -1]
    return plausible[0]
