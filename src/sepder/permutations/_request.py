"""Which members of a class a caller wants."""

from typing import NamedTuple

from sepder._arguments import brief, integer
from sepder._classes.basis import longest_member_bound
from sepder._classes.question import Question
from sepder._counting.request import ask, ask_law

Permutation = tuple[int, ...]


class Wanted(NamedTuple):
    """Those with `fixed` fixed points; or all, with chances in proportion to weight^fix."""

    question: Question  # whose answer is their total weight
    fixed: int | None

    @property
    def n(self) -> int:
        return self.question.n

    @property
    def is_whole_class(self) -> bool:
        return self.question.asks_sizes

    @property
    def most_fixed_points(self) -> int:
        """A bound: fixed points form an increasing pattern."""
        rising = (p for p in self.question.pattern_class.basis if list(p) == sorted(p))
        return min([self.n, *(len(pattern) - 1 for pattern in rising)])

    @property
    def is_surely_empty(self) -> bool:
        bound = longest_member_bound(self.question.pattern_class.basis)
        is_impossible = self.fixed is not None and (
            self.fixed > self.most_fixed_points or self.fixed == self.n - 1
        )
        return is_impossible or (bound is not None and self.n > bound)

    def weight_of(self, fixed: int) -> int:
        """Of a member with this many fixed points, times divisor^n."""
        if self.fixed is not None:
            return int(fixed == self.fixed)
        weight: int = self.question.weight**fixed * self.question.divisor ** (self.n - fixed)
        return weight

    def emptiness(self) -> ValueError:
        kind = "derangement" if self.fixed == 0 else "member"
        having = f" with exactly {brief(self.fixed)} fixed points" if self.fixed else ""
        name = self.question.pattern_class.name
        return ValueError(f"there is no {kind} of length {self.n}{having} in {name}")


def want(n: int, basis: object, avoid: object, fixed: object, weight: object = None) -> Wanted:
    if fixed is None:
        question = ask_law(n, basis, avoid, weight)
    else:
        question = ask(n, basis=basis, avoid=avoid, weight=weight, fixed=fixed)
    count = None if question.weight else 0 if fixed is None else integer("fixed", fixed)
    return Wanted(question._replace(first=n), count)
