"""From a caller's arguments to a question."""

from collections.abc import Iterable
from math import gcd
from typing import TYPE_CHECKING, Protocol, SupportsIndex, Union

from sepder._arguments import integer, rational, warn_caller
from sepder._classes.basis import forbids_simples
from sepder._classes.conditions import read_conditions, read_statistics
from sepder._classes.pattern_class import SEPARABLE, PatternClass, avoiding, separable_avoiding
from sepder._classes.patterns import spelled
from sepder._classes.question import Question
from sepder._classes.statistics import FIXED_POINTS
from sepder._errors import AvoidWarning

if TYPE_CHECKING:
    from decimal import Decimal
    from fractions import Fraction


class _HasBasis(Protocol):
    """Such as Permuta's Av."""

    @property
    def basis(self) -> object: ...


Patterns = Iterable[object] | SupportsIndex | _HasBasis | None  # one or several, in any spelling
Only = str | Iterable[str] | None
Weight = Union[SupportsIndex, "Fraction", "Decimal", float]


def ask(
    n: object,
    *,
    basis: object = None,
    avoid: object = None,
    weight: object = None,
    fixed: object = None,
    modulus: object = None,
    only: object = None,
) -> Question:
    """With conditions, it asks for all that meet them, unless `weight` or `fixed` is given."""
    if weight is not None and fixed is not None:
        raise ValueError("give a weight or a number of fixed points, not both")
    length, conditions = integer("n", n), read_conditions(only)
    # A number of fixed points is a column, which every engine can count.
    columns = [name for name in conditions if name.startswith(f"{FIXED_POINTS.name}=")]
    if weight is None and len(columns) == 1:
        column = int(columns[0].partition("=")[2])
        if fixed is None or integer("fixed", fixed) == column:
            fixed, conditions = column, tuple(name for name in conditions if name not in columns)
    if conditions and weight is None and fixed is None:
        weight = 1
    # No length has more fixed points than this, so larger counts are alike.
    order = 0 if fixed is None else min(integer("fixed", fixed), length + 1)
    t, divisor = (0, 1) if weight is None else rational("weight", weight)
    reduced_by = None if modulus is None else integer("modulus", modulus, minimum=1)
    if reduced_by is not None and (divisor > 1 or abs(t) > reduced_by):
        if gcd(divisor, reduced_by) > 1:
            raise ValueError("the weight's denominator has a factor in common with the modulus")
        t, divisor = t * pow(divisor, -1, reduced_by) % reduced_by, 1
    orders = range(order, order + 1)
    return Question(length, class_from(basis, avoid), t, orders, 0, reduced_by, divisor, conditions)


def ask_rows(n: object, by: object, only: object, **subject: object) -> Question:
    """Whole rows, by these statistics. Those by fixed points alone are a triangle of orders."""
    question = ask(n, **subject)._replace(only=read_conditions(only))
    if (names := read_statistics(by)) == (FIXED_POINTS.name,):
        return question._replace(orders=range(question.n + 1))
    return question.for_sizes._replace(by=names)


def class_from(basis: object, avoid: object) -> PatternClass:
    if basis is not None and avoid is not None:
        raise ValueError("give a basis or patterns to avoid beside 2413 and 3142, not both")
    if isinstance(basis, PatternClass):
        return basis
    if basis is None and avoid is None:
        return SEPARABLE
    from sepder._classes.spelling.objects import read_patterns

    if basis is not None:
        return avoiding(read_patterns(basis))
    patterns = read_patterns(avoid)
    found = separable_avoiding(patterns)
    if not forbids_simples(patterns):
        warn_caller(
            f"avoid= gives {found.name}, which is less than Av({spelled(patterns)}); "
            "for that class use basis=",
            AvoidWarning,
        )
    return found


def separable_class(avoid: object) -> PatternClass:
    """For a caller who has said that the class is separable, and so needs no warning."""
    if avoid is None:
        return SEPARABLE
    from sepder._classes.spelling.objects import read_patterns

    return separable_avoiding(read_patterns(avoid))


def require_separable(pattern_class: PatternClass, work: str) -> None:
    if not pattern_class.is_separable:
        raise ValueError(
            f"{work} needs a class of separable permutations, and {pattern_class.name} is not one; "
            "for its separable members use --avoid, or avoid= in Python"
        )


def unscaled(question: Question, n: int, value: int) -> "int | Fraction":
    """An answer for length n, without the power of the divisor that made it whole."""
    if question.divisor == 1:
        return value
    from fractions import Fraction

    return Fraction(value, question.divisor**n)


def ask_chances(
    n: object, basis: object, avoid: object, weight: object, only: object = None
) -> Question:
    """The total weight of a class, whose members have chances in proportion to theirs."""
    conditions = read_conditions(only)
    weight = 1 if weight is None and not conditions else weight
    question = ask(n, basis=basis, avoid=avoid, weight=weight, only=conditions)
    if question.weight < 0:
        raise ValueError("weight must be at least 0 here, as it gives chances")
    return question
