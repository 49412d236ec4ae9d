"""What is being counted."""

from typing import Any, NamedTuple

from sepder._classes import symmetries
from sepder._classes.conditions import Conditions, conditions_of
from sepder._classes.pattern_class import SEPARABLE, PatternClass
from sepder._classes.patterns import Basis
from sepder._classes.statistics import FIXED_POINTS, Statistic, named


class Question(NamedTuple):
    """The members of a class that meet the conditions, at each length from `first` to n.

    They may be counted `by` statistics. Or else each may count t^(fixed points) times, and the
    answers are that sum's coefficients of (t - weight)^j for j in `orders`, row by row. Several
    orders or a higher one need a weight of at least 0.
    """

    n: int
    pattern_class: PatternClass = SEPARABLE
    weight: int = 1
    orders: range = range(1)
    first: int = 0
    modulus: int | None = None
    divisor: int = 1  # t is weight / divisor, and each answer is multiplied by divisor^length
    only: tuple[str, ...] = ()  # as `read_conditions` gives them
    by: tuple[str, ...] = ()

    @property
    def filters(self) -> tuple[str, ...]:
        """All that a member of the classical class must meet."""
        return (*self.only, *(f"{one}=0" for one in self.pattern_class.shaded))

    @property
    def aspects(self) -> tuple[str, ...]:
        """All that it asks of a member: its conditions, and then its statistics."""
        return (*self.filters, *(statistic.name for statistic in self.statistics))

    def asks_at_most(self, statistic: Statistic) -> bool:
        return self.aspects in ((), (statistic.name,))

    @property
    def conditions(self) -> Conditions:
        return conditions_of(self.filters)

    @property
    def statistics(self) -> list[Statistic]:
        """Those that a length's row is counted by."""
        return [*map(named, self.by)] or [FIXED_POINTS] * (not self.asks_sizes)

    @property
    def all_statistics(self) -> list[Statistic]:
        """Those of its conditions too."""
        return [*(bound.statistic for bound in self.conditions.bounds), *self.statistics]

    @property
    def follows_patterns(self) -> bool:
        """Whether it asks what no single step tells."""
        return self.conditions.is_simple or not all(s.increments for s in self.all_statistics)

    @property
    def symmetries(self) -> list[symmetries.Symmetry]:
        """Those that keep the answers, if they act on the class."""
        conditions = conditions_of(self.only)
        groups = [
            s.symmetries for s in (*self.statistics, *(b.statistic for b in conditions.bounds))
        ]
        groups += [symmetries.OF_THE_DIAGONAL] * conditions.is_involution
        groups += [(symmetries.IDENTITY,)] * len((*conditions.words, *conditions.tests))
        return [one for one in symmetries.ALL if all(one in group for group in groups)]

    def key(self, of_pass: bool = False) -> str:
        """What a stored row or pass holds, but for n. Files are found by it, so it is frozen."""
        if of_pass:
            patterns = "".join(
                ", " + ("".join(map(str, p)) if len(p) < 10 else f"[{','.join(map(str, p))}]")
                for p in self.separable_basis
            )
            weight = f"{self.weight:#x}" + f"/{self.divisor:#x}" * (self.divisor > 1)
            parts = [f"Av(2413, 3142{patterns})", weight, f"{self.orders[0]}..{self.orders[-1]}"]
        else:
            basis = " ".join(",".join(map(str, p)) for p in self.pattern_class.basis)
            column = "all" if self.needs_whole_rows else f"0..{self.orders[-1]}"
            parts = [basis, "size" if self.asks_sizes else column]
        parts += [f"only {' '.join(self.filters)}"] * bool(self.filters)
        return ";".join(parts + [f"by {' '.join(self.by)}"] * bool(self.by))

    @property
    def needs_whole_rows(self) -> bool:
        return bool(self.by) or (
            not self.asks_sizes and (bool(self.weight) or len(self.orders) > 1)
        )

    def widths(self, length: int) -> list[int]:
        """How many values of each statistic a row has. The first statistic varies most slowly."""
        whole = [statistic.degree(length) + 1 for statistic in self.statistics]
        return whole if self.needs_whole_rows else [min(w, self.orders.stop) for w in whole]

    @property
    def separable_basis(self) -> Basis:
        """For the engines that take only Av(2413, 3142, this)."""
        assert self.pattern_class.is_separable
        return self.pattern_class.separable_basis

    @property
    def is_a393394(self) -> bool:
        """Whether the answers are terms of A393394."""
        asks_derangements = (self.weight, self.divisor, self.orders) == (0, 1, range(1))
        return asks_derangements and self.pattern_class == SEPARABLE and not self.filters

    @property
    def asks_sizes(self) -> bool:
        """Whether fixed points have no weight, so that each member counts once."""
        return self.weight == self.divisor == 1 and self.orders == range(1)

    @property
    def for_sizes(self) -> "Question":
        return self._replace(weight=1, divisor=1, orders=range(1))

    @property
    def per_pass(self) -> "Question":
        """What each pass answers: every length, and at least one row."""
        return self._replace(n=max(self.n, 1), first=0, modulus=None)

    def row_orders(self, length: int) -> range:
        """A row ends at its polynomial's degree, but has at least one entry."""
        return self.orders[: max(length - self.orders.start, 0) + 1]

    def place(self, length: int) -> int:
        """How many answers the rows before this one have."""
        growing = max(length - self.orders.start, 0)
        steps = min(growing, self.orders.stop - self.orders.start) - 1
        return length + (steps * (2 * growing - steps - 1) // 2 if steps > 0 else 0)

    @property
    def wanted(self) -> range:
        """The places of the answers among a pass's residues."""
        return range(self.place(self.first), self.place(self.n + 1))

    def as_plain_data(self) -> tuple[Any, ...]:
        """What a worker with any sepder can unpickle."""
        return (self.n, self.pattern_class.fields, *self[2:])

    @staticmethod
    def from_plain_data(fields: tuple[Any, ...]) -> "Question":
        return Question(fields[0], PatternClass(*fields[1]), *fields[2:])
