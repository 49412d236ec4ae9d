"""A class's growth, and its share of derangements."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf, log, log2
from typing import SupportsIndex

from sepder._classes.pattern_class import SEPARABLE, PatternClass
from sepder._classes.question import Question
from sepder._files.document import Document
from sepder._runtime.progress import Progress, part, reporting
from sepder._runtime.public import exported_by
from sepder.analysis._exact import limit
from sepder.analysis._exact.growth import Growth, Kind, growth_of, has_close_rival
from sepder.analysis._exact.limit import Behaviour, Verdict, withheld
from sepder.analysis._inputs import Computing, derangement_terms

OF_SEPARABLE = withheld(
    "at such lengths it looks like a power or a constant, and far values show that it is neither"
)
_LENGTHS_PER_ENTRY = 12  # of the longest pattern, before that has had its effect
_RIVALS_LEFT = 6  # a slower part of the class must have fallen behind by e^this


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class ClassAsymptotics:
    """The dictionaries are keyed by n, and omit lengths at which the class is empty."""

    n: int
    class_name: str
    ratios: dict[int, float] = field(repr=False)  # the share of derangements
    roots: dict[int, float] = field(repr=False)  # size^(1/n), from n = 1
    growth: float | None  # their limit, from the class alone; None where sepder cannot find it
    growth_error: float | None
    growth_kind: Kind = "exponential"  # or faster, for the empty basis
    size_ratios: dict[int, float] = field(default_factory=dict, repr=False)  # size over the last
    behaviour: Behaviour = "unknown"  # what the share seems to do
    limit: float | list[float] | None = None  # a list, by n modulo its length, if "periodic"
    limit_error: float | None = None
    exponent: float | None = None  # the share is like n^-exponent, if "power"
    exponent_error: float | None = None
    reason: str | None = None  # if "unknown"


def judge_share(
    pattern_class: PatternClass, growth: Growth, deranged: Sequence[int], totals: Sequence[int]
) -> Verdict:
    """Terms can only show a trend that has begun, so the class must say that it has."""
    n = len(totals) - 1
    if growth.kind == "finite":
        return Verdict("finite")
    if pattern_class == SEPARABLE:
        return OF_SEPARABLE
    needed = _LENGTHS_PER_ENTRY * max(map(len, pattern_class.basis), default=0)
    if limit.LEAST_N <= n < needed:
        return withheld(f"its longest pattern needs terms up to n = {needed} to show its effect")
    rate = growth.rate or 1
    has_system = n >= limit.LEAST_N and pattern_class.is_separable and rate > 1
    if has_system and has_close_rival(pattern_class, rate, 1 + _RIVALS_LEFT / n):
        return withheld("part of the class grows almost as fast as the whole")
    pairs = zip(deranged, totals, strict=True)
    # The quotient keeps every digit, unless it would underflow.
    return limit.judge(
        [log(d / t) if d << 900 > t else log(d) - log(t) if d else -inf for d, t in pairs]
    )


def class_asymptotics(
    n: SupportsIndex | None,
    terms: Document | None,
    law: Question,
    computing: Computing,
    progress: Progress,
) -> ClassAsymptotics:
    """The law's weight tilts the share, and leaves the sizes as they are."""
    pattern_class = law.pattern_class
    with reporting(progress) as report:
        first = 0.0 if terms is not None else 0.8 if law.asks_sizes else 0.4
        deranged = derangement_terms(n, terms, computing, part(report, 0, first), pattern_class)
        law = law._replace(n=len(deranged) - 1)
        totals = computing.answer(law, part(report, first, 1))
        sizes = totals if law.asks_sizes else computing.answer(law._replace(weight=1, divisor=1))
    deranged = [count * law.divisor**m for m, count in enumerate(deranged)]
    growth = growth_of(pattern_class)
    return ClassAsymptotics(
        n=law.n,
        class_name=pattern_class.name,
        ratios={m: deranged[m] / total for m, total in enumerate(totals) if total},
        roots={m: 2 ** (log2(size) / m) for m, size in enumerate(sizes) if m and size},
        size_ratios={m: size / sizes[m - 1] for m, size in enumerate(sizes) if m and size},
        growth=growth.rate,
        growth_error=growth.error,
        growth_kind=growth.kind,
        **judge_share(pattern_class, growth, deranged, totals)._asdict(),
    )
