"""Gathers what is proved, conjectured and estimated."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from math import ceil, floor, log10
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex

from sepder._classes.basis import longest_member_bound
from sepder._classes.question import Question
from sepder._counting.answering import settle
from sepder._counting.options import CountOptions, subject_of
from sepder._counting.request import ask, counted
from sepder._errors import TooLargeError
from sepder._files.sources import Terms
from sepder._runtime.public import exported_by, taking
from sepder.analysis._exact.asymptotics import GROWTH
from sepder.analysis._exact.growth import growth_of
from sepder.analysis._growth import estimates, forms
from sepder.analysis._inputs import Loaded, any_sequence, in_a_few_seconds

if TYPE_CHECKING:
    from collections.abc import Iterator

    from typing_extensions import Unpack

_DEFAULT_N = 200


@exported_by("sepder.analysis")
@dataclass(frozen=True, kw_only=True)
class Growth:
    """`rate` is the lim sup of a(n)^(1/n), and `label` says what that rests on."""

    counts: str
    first: int
    last: int
    label: Literal["proved", "conjectured", "estimated", "withheld"]
    rate: float | None = None
    argument: str | None = None  # if it is proved
    lower_bound: float | None = None  # which is proved, for a whole class with no proved rate
    equation: str | None = None  # that was guessed, and gives the next four
    exponent: float | None = None  # a(n) ~ C (n!)^k rate^n e^(s √n) n^exponent
    constants: list[float] | None = None  # C, by n modulo their number
    factorial_power: float = 0.0  # k; if it is not 0, the rate is that of a(n)/(n!)^k
    stretch: float = 0.0  # s
    low: float | None = None  # the range of an estimate
    high: float | None = None
    reason: str | None = None  # for withholding one
    ratios: dict[int, float] = field(default_factory=dict, repr=False)  # a(n)/a(n-1)

    def _form(self) -> str:
        rate, factorial = f"{self.rate:.10g}^n", f"(n!)^{self.factorial_power:g} * "
        growing = factorial.replace("(n!)^1 ", "n! ") * bool(self.factorial_power) + rate
        if self.constants is None:
            return f"a(n) grows like {growing}"
        constants = [f"{constant:.5g}" for constant in self.constants]
        rest = f" * e^({self.stretch:.6g} sqrt(n))" * bool(self.stretch)
        rest += f" * n^({self.exponent:.6g})" * bool(self.exponent)
        if len(constants) == 1:
            return f"a(n) ~ {constants[0]} * {growing}{rest}"
        residues = f"n = {', '.join(map(str, range(len(constants))))} mod {len(constants)}"
        return f"a(n) ~ C * {growing}{rest}, where C = {', '.join(constants)} for {residues}"

    def _lines(self) -> Iterator[str]:
        yield f"From n = {self.first}..{self.last} of {self.counts}:"
        if self.label == "proved":
            yield f"proved:       the growth rate is {self.rate:.10g}, {self.argument}."
        if self.lower_bound is not None:
            yield f"proved:       the growth rate is at least {self.lower_bound}."
        if self.equation:
            yield f"conjectured:  {self._form()},\n{'':14}from the guess {self.equation}"
        if self.label == "estimated":
            yield f"estimated:    the growth rate lies between {self.low} and {self.high}."
        if self.label == "withheld":
            yield f"withheld:     there is no estimate, as {self.reason}."

    def __str__(self) -> str:
        return "\n".join(self._lines())


def _proved(question: Question) -> tuple[float, str] | None:
    from sepder._rational.series import growth_rate, quickly_proved

    if longest_member_bound(question.pattern_class.basis) is not None:
        return 0.0, "as the class is finite"
    if question.is_a393394:
        return GROWTH, "by Dougherty-Bliss, Galvan, Polley and Shuster"
    if series := quickly_proved(question):
        return growth_rate(series)[0], "by the rational series that sepder prove gives"
    rate = None if question.aspects else growth_of(question.pattern_class).rate
    return None if rate is None else (rate, "from the equations of the class")


def _lower_bound(question: Question | None) -> float | None:
    from sepder._rational.bounds import QUICK_WORK, SCALE, lower_bound

    with suppress(TooLargeError, MemoryError):
        if question and not question.aspects and question.pattern_class.basis:
            return lower_bound(question.pattern_class.basis, None, QUICK_WORK)[0] / SCALE
    return None


def _estimated(loaded: Loaded, scale: int, at_least: float) -> dict[str, Any]:
    """The range is rounded outwards, at the second digit of its width."""
    if isinstance(found := estimates.estimate(loaded.values, loaded.start or 0), str):
        return {"label": "withheld", "reason": found}
    rate, low, high = (value / scale for value in found)
    if high < at_least:
        return {"label": "withheld", "reason": "the ratios point below the proved bound"}
    places = 1 - floor(log10(high - low))
    low, high = (
        round(way(end * 10**places) / 10**places, places)
        for way, end in ((floor, max(low, at_least)), (ceil, high))
    )
    return {"label": "estimated", "rate": round(max(rate, low), places), "low": low, "high": high}


@taking(CountOptions)
def growth(
    n: SupportsIndex | None = None,
    *,
    terms: Terms | None = None,
    start: SupportsIndex | None = None,
    **options: Unpack[CountOptions],
) -> Growth:
    """Of what `sepder.terms` gives, or of the given terms of any integer sequence.

    With no n and no terms, it counts for a few seconds. `start` is as for `guess`.
    """
    run, subject = settle(options), subject_of(options)
    if n is None and terms is None:
        asked = ask(_DEFAULT_N, **subject)
        loaded = Loaded(in_a_few_seconds(asked, run) or [0], 0, asked)
    else:
        loaded = any_sequence(n, terms, run, run.progress, start, **subject)
    question, first = loaded.question, loaded.start or 0
    scale, proved = question.divisor if question else 1, question and _proved(question)
    fields: dict[str, Any] = {} if proved else {"lower_bound": _lower_bound(question)}
    guessed = forms.conjectured(loaded.values, first, run.settings.threads)
    rate = guessed[0].rate / scale if guessed else 0.0
    # A guess that a theorem refutes is dropped.
    is_refuted = abs(rate - proved[0]) > 1e-8 if proved else rate < (fields["lower_bound"] or 0)
    if guessed and not is_refuted:
        fields |= guessed[0]._asdict() | {
            "label": "conjectured",
            "rate": rate,
            "equation": guessed[1].text,
        }
    elif not proved:
        fields |= _estimated(loaded, scale, fields["lower_bound"] or 0)
    if proved:
        fields |= {"label": "proved", "rate": proved[0], "argument": proved[1]}
    return Growth(
        counts=f"{counted(question)} of {question.pattern_class.name}"
        if question
        else "the given terms",
        first=first,
        last=first + len(loaded.values) - 1,
        ratios={m: r / scale for m, r in estimates.ratios_of(loaded.values, first).items()},
        **fields,
    )
