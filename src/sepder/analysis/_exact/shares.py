"""A class's growth, and its share of derangements."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from math import inf, isclose, log, log2
from typing import SupportsIndex

from sepder._arguments import integer
from sepder._classes.pattern_class import SEPARABLE, PatternClass
from sepder._classes.question import Question
from sepder._counting.answering import Run, answer
from sepder._counting.saved import question_for
from sepder._files.document import Document
from sepder._runtime.limits import MAX_N
from sepder._runtime.progress import fractions, reporting
from sepder._runtime.progress import part as part_of
from sepder._runtime.public import exported_by
from sepder.analysis._exact import limit
from sepder.analysis._exact.growth import ClassGrowth, GrowthKind, growth_of, has_close_rival
from sepder.analysis._exact.limit import Behaviour, Verdict, withheld
from sepder.analysis._inputs import Loaded, as_far_as_possible, from_zero, spot_checked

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
    growth_kind: GrowthKind = "exponential"  # or faster, for the empty basis
    size_ratios: dict[int, float] = field(default_factory=dict, repr=False)  # size over the last
    behaviour: Behaviour = "unknown"  # what the share seems to do
    limit: float | list[float] | None = None  # a list, by n modulo its length, if "periodic"
    limit_error: float | None = None
    exponent: float | None = None  # the share is like n^-exponent, if "power"
    exponent_error: float | None = None
    reason: str | None = None  # if "unknown"
    fixed: int = 0  # the share is that of the members with this many fixed points
    weight: int | Fraction = 1  # of each fixed point, in the whole that it is a share of
    growth_equation: str | None = None  # the guess that the growth rests on, if it does


def judge_share(
    pattern_class: PatternClass,
    growth: ClassGrowth,
    deranged: Sequence[int],
    totals: Sequence[int],
) -> Verdict:
    """Terms can only show a trend that has begun, so the class must say that it has."""
    n = len(totals) - 1
    if growth.kind == "finite":
        return Verdict("finite")
    if pattern_class == SEPARABLE:
        return OF_SEPARABLE
    needed = _LENGTHS_PER_ENTRY * max(
        map(len, [*pattern_class.basis, *(one.pattern for one in pattern_class.shaded)]), default=0
    )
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


def _held(document: Document, part: Question, whole: Question, run: Run) -> Loaded:
    """A file that does not say what it holds has the share's part, or else its whole."""
    if "class" in document.subject:
        return spot_checked(document, question_for(document, MAX_N), run)
    try:
        return spot_checked(document, part, run)
    except ValueError as error:
        with suppress(ValueError):
            return spot_checked(document, whole, run)
        raise error from None


def _guessed_growth(sizes: list[int], run: Run) -> tuple[ClassGrowth, str] | None:
    from sepder.analysis._growth.forms import conjectured

    found = conjectured(sizes, 0, run.settings.threads)
    if not found or found[0].factorial_power:
        return None
    return ClassGrowth("exponential", found[0].rate, 1e-10 * found[0].rate), found[1].text


def class_asymptotics(
    n: SupportsIndex | None,
    terms: Document | None,
    part: Question,
    whole: Question,
    run: Run,
) -> ClassAsymptotics:
    """The whole's weight tilts the share, and leaves the sizes as they are."""
    pattern_class, fixed = whole.pattern_class, part.orders.start
    needed = list(dict.fromkeys((part, whole, whole.for_sizes)))
    found: dict[Question, list[int]] = {}
    if terms is not None:
        loaded = _held(terms, part, whole, run)
        assert loaded.question is not None
        found[loaded.question] = values = from_zero(n, loaded, run)
        last = len(values) - 1
    elif n is None:
        raise ValueError("give a length N, or terms from a file")
    else:
        last = integer("n", n)
    missing = [question for question in needed if question not in found]
    spent = fractions(1 if question.asks_sizes else 4 for question in missing)
    beside_a_file = partial(as_far_as_possible, insists=n is not None)
    count: Callable[..., list[int]] = answer if terms is None else beside_a_file
    with reporting(run.progress) as report:
        for i, question in enumerate(missing):
            found[question] = count(
                question._replace(n=last), run, part_of(report, *spent[i : i + 2])
            )
    sizes, reach = found[whole.for_sizes], min(len(found[part]), len(found[whole]))
    totals = found[whole][:reach]
    shared = [
        number * whole.weight**fixed * whole.divisor ** (m - fixed) if number else 0
        for m, number in enumerate(found[part][:reach])
    ]
    growth, weight = growth_of(pattern_class), Fraction(whole.weight, whole.divisor)
    verdict, equation = judge_share(pattern_class, growth, shared, totals), None
    if verdict.behaviour == "power" and weight > 1:
        # Just past a critical weight the whole grows a little faster, which no ratio can show.
        tilted, _ = _guessed_growth(totals, run) or (ClassGrowth(growth.kind), None)
        if not (
            tilted.rate and isclose(tilted.rate, (growth.rate or 0) * whole.divisor, rel_tol=1e-11)
        ):
            verdict = withheld("it falls, and at a weight above 1 it may do so exponentially")
    if growth.rate is None and any(pattern_class.fields):
        growth, equation = _guessed_growth(sizes, run) or (growth, None)
    return ClassAsymptotics(
        n=last,
        class_name=pattern_class.name,
        ratios={m: shared[m] / total for m, total in enumerate(totals) if total},
        roots={m: 2 ** (log2(size) / m) for m, size in enumerate(sizes) if m and size},
        size_ratios={
            m: size / sizes[m - 1] for m, size in enumerate(sizes) if m and size and sizes[m - 1]
        },
        growth=growth.rate,
        growth_error=growth.error,
        growth_kind=growth.kind,
        fixed=fixed,
        weight=weight if whole.divisor > 1 else whole.weight,
        growth_equation=equation,
        **verdict._asdict(),
    )
