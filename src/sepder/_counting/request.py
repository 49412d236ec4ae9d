"""From a caller's arguments to a question."""

from math import gcd
from typing import TYPE_CHECKING, Any

from sepder._arguments import integer, rational
from sepder._classes.conditions import amount, described, read_conditions, read_statistics
from sepder._classes.pattern_class import SEPARABLE, PatternClass, avoiding, separable_avoiding
from sepder._classes.question import Question
from sepder._classes.statistics import FIXED_POINTS
from sepder._files.digits import to_text

if TYPE_CHECKING:
    from fractions import Fraction


def ask(
    n: object,
    *,
    basis: object = None,
    weight: object = None,
    fixed: object = None,
    modulus: object = None,
    only: object = None,
) -> Question:
    """A basis means its whole class. With no keyword but a modulus, it asks for A393394."""
    if weight is not None and fixed is not None:
        raise ValueError("give a weight or a number of fixed points, not both")
    length, conditions = integer("n", n), read_conditions(only)
    names_all = isinstance(only, str | list | tuple) and len(only) > 0
    # A number of fixed points is a column, which every engine can count.
    columns = [name for name in conditions if name.startswith(f"{FIXED_POINTS.name}=")]
    if weight is None and len(columns) == 1:
        column = int(columns[0].partition("=")[2])
        if fixed is None or integer("fixed", fixed) == column:
            fixed, conditions = column, tuple(name for name in conditions if name not in columns)
    if weight is None and fixed is None and (conditions or basis is not None or names_all):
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
    return Question(length, class_from(basis), t, orders, 0, reduced_by, divisor, conditions)


def as_conditions(subject: dict[str, Any]) -> dict[str, Any]:
    """For whole rows, which have no weight, and where a number of fixed points is a condition."""
    rest = dict(subject)
    weight, fixed = rest.pop("weight", None), rest.pop("fixed", None)
    if weight is not None and rational("weight", weight) != (1, 1):
        raise ValueError("a distribution counts each member once, so it takes no weight but 1")
    if fixed is not None:
        column = f"{FIXED_POINTS.name}={integer('fixed', fixed)}"
        rest["only"] = [*read_conditions(rest.get("only")), column]
    return rest


def ask_rows(n: object, by: object, **subject: Any) -> Question:
    """Whole rows, by these statistics. Those by fixed points alone are a triangle of orders."""
    subject = as_conditions(subject)
    question = ask(n, **subject | {"only": None, "weight": 0})
    question = question._replace(only=read_conditions(subject.get("only")))
    if (names := read_statistics(by)) == (FIXED_POINTS.name,):
        return question._replace(orders=range(question.n + 1))
    return question.for_sizes._replace(by=names)


def class_from(basis: object) -> PatternClass:
    if basis is None or isinstance(basis, PatternClass):
        return basis or SEPARABLE
    from sepder._classes.spelling.objects import read_patterns

    return avoiding(read_patterns(basis))


def separable_class(avoid: object) -> PatternClass:
    if avoid is None:
        return SEPARABLE
    from sepder._classes.spelling.objects import read_patterns

    return separable_avoiding(read_patterns(avoid))


def require_separable(pattern_class: PatternClass, work: str) -> None:
    if not pattern_class.is_separable:
        raise ValueError(
            f"{work} needs a class of separable permutations, and {pattern_class.name} is not one; "
            "for its separable members add 2413 and 3142 to the basis"
        )


def unscaled(question: Question, n: int, value: int) -> "int | Fraction":
    """An answer for length n, without the power of the divisor that made it whole."""
    if question.divisor == 1:
        return value
    from fractions import Fraction

    return Fraction(value, question.divisor**n)


def ask_chances(n: object, basis: object = None, **subject: Any) -> Question:
    """The total weight of a class, whose members have chances in proportion to theirs."""
    question = ask(n, basis=class_from(basis), **subject)
    if question.weight < 0:
        raise ValueError("weight must be at least 0 here, as it gives chances")
    return question


def counted(question: Question, fixed: object = None) -> str:
    """In words, for a message."""
    members = described(question.only)
    if question.orders.start:
        joint = "and" if " with " in members else "with"
        return f"the {members} {joint} {amount(fixed or question.orders.start, FIXED_POINTS)}"
    if question.asks_sizes:
        return f"the {members}" if question.only else "the sizes"
    if not question.weight:
        return f"the fixed-point-free {members}" if question.only else "the derangements"
    weight = to_text(question.weight) + f"/{to_text(question.divisor)}" * (question.divisor > 1)
    over = f" over the {members}" * bool(question.only)
    return f"the sums at weight {weight if len(weight) < 40 else f'{weight[:30]}...'}{over}"
