"""Which members of a class a caller wants."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from sepder._arguments import brief, integer
from sepder._classes.conditions import Test
from sepder._classes.question import Question
from sepder._counting.answering import last_length
from sepder._counting.options import subject_of
from sepder._counting.request import ask_chances, counted
from sepder._runtime.progress import Report, expect

Permutation = tuple[int, ...]

_DIGIT_SECONDS = 1e-12  # for a product of two bits


class Wanted(NamedTuple):
    """Those with `fixed` fixed points; or all, with chances in proportion to weight^fix."""

    question: Question  # whose answer is their total weight
    fixed: int | None

    @property
    def n(self) -> int:
        return self.question.n

    @property
    def is_whole_class(self) -> bool:
        return self.question.asks_sizes and not self.question.filters

    @property
    def most_fixed_points(self) -> int:
        """A bound: fixed points form an increasing pattern."""
        rising = (p for p in self.question.pattern_class.basis if list(p) == sorted(p))
        return min([self.n, *(len(pattern) - 1 for pattern in rising)])

    @property
    def is_surely_empty(self) -> bool:
        is_impossible = self.fixed is not None and (
            self.fixed > self.most_fixed_points or self.fixed == self.n - 1
        )
        return is_impossible or last_length(self.question.pattern_class, self.n) < self.n

    def weighted(self, row: Sequence[int], report: Report) -> list[int]:
        """From the members with each number of fixed points, their weights times divisor^n."""
        if self.fixed is not None:
            return [count * (j == self.fixed) for j, count in enumerate(row)]
        t, divisor, weights = self.question.weight, self.question.divisor, []
        expect(_DIGIT_SECONDS * self.n**3 * max(t, divisor).bit_length())
        power = divisor**self.n
        for count in row:
            weights.append(count * power)
            power = power * t // divisor
            report(len(weights) / len(row))
        return weights

    @property
    def untested(self) -> "Wanted":
        """Without the caller's own functions."""
        only = tuple(name for name in self.question.only if not isinstance(name, Test))
        return self._replace(question=self.question._replace(only=only))

    def passes(self, values: Permutation) -> bool:
        return all(test.function(values) for test in self.question.conditions.tests)

    def emptiness(self) -> ValueError:
        kind = "derangement" if self.fixed == 0 else "member"
        having = f" with exactly {brief(self.fixed)} fixed points" if self.fixed else ""
        name = self.question.pattern_class.name
        if self.question.only:
            among = counted(self.question, self.fixed)
            return ValueError(f"there is none of length {self.n} among {among} in {name}")
        return ValueError(f"there is no {kind} of length {self.n}{having} in {name}")


def want(n: int, options: Mapping[str, Any], is_drawn: bool = True) -> Wanted:
    subject = subject_of(options)
    question = ask_chances(n, **subject)
    if question.weight and not (is_drawn or question.asks_sizes):
        raise ValueError("weight must be 1 for every member here, or 0 for the derangements")
    count = integer("fixed", subject.get("fixed", question.orders.start))
    return Wanted(question._replace(first=n), None if question.weight else count)
