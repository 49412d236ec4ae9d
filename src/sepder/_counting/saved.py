"""What a file's terms count: what it says, what the caller says, or an error if they differ."""

from typing import Any

from sepder._classes.conditions import read_conditions, read_statistics
from sepder._classes.pattern_class import PatternClass, avoiding
from sepder._classes.question import Question
from sepder._classes.spelling.objects import read_patterns
from sepder._classes.statistics import FIXED_POINTS
from sepder._counting.request import as_conditions, ask, ask_rows, counted
from sepder._errors import TermFileError
from sepder._files.digits import from_text
from sepder._files.document import Document


def _stated(subject: dict[str, str]) -> dict[str, Any]:
    stated: dict[str, Any] = {}
    for name, text in subject.items():
        try:
            if name == "class":
                stated["basis"] = _named(text)
            elif name in ("only", "by"):
                stated[name] = (read_conditions if name == "only" else read_statistics)(text)
            elif name not in ("kind", "lengths"):
                stated[name] = from_text(text)
                ask(0, **{name: stated[name]})
        except (TypeError, ValueError) as error:
            raise TermFileError(f'the file\'s "{name}" cannot be read: {error}') from None
    return stated


def _named(name: str) -> PatternClass:
    found = avoiding(read_patterns(name))
    return PatternClass(*found.fields, name) if name.startswith("Av(2413, 3142") else found


def _clash(in_file: str, in_options: str) -> ValueError:
    return ValueError(f"the file holds {in_file}, but the options ask for {in_options}")


def _by_columns(
    document: Document, n: int, stated: dict[str, Any], given: dict[str, Any]
) -> Question:
    asked = ask(n, **given)
    has_class, has_column = "basis" in given, given.keys() & {"weight", "fixed"}
    is_complete = "basis" in stated
    theirs = ask(n, **{"modulus": asked.modulus, **stated})
    if has_column and (document.layout != "terms" or "by" in document.subject):
        raise _clash(f"a whole table ({document.layout})", counted(asked, given.get("fixed")))
    if has_class and is_complete and theirs.pattern_class != asked.pattern_class:
        raise _clash(theirs.pattern_class.name, asked.pattern_class.name)
    if (
        asked.modulus
        and (is_complete or "modulus" in stated)
        and stated.get("modulus") != asked.modulus
    ):
        reduced = f"terms modulo {theirs.modulus}" if "modulus" in stated else "whole terms"
        raise _clash(reduced, f"terms modulo {asked.modulus}")
    asked = ask(n, **{"only": stated.get("only")} | given | {"modulus": theirs.modulus})
    if is_complete or stated.keys() & {"weight", "fixed"}:
        differs = read_conditions(given.get("only", stated.get("only"))) != stated.get("only", ())
        if (has_column or differs) and asked._replace(pattern_class=theirs.pattern_class) != theirs:
            held = counted(theirs, stated.get("fixed"))
            held += ", as --only derangements gives them" * (
                not theirs.weight and not theirs.orders.start
            )
            raise _clash(held, counted(asked, given.get("fixed")))
        return theirs if is_complete else theirs._replace(pattern_class=asked.pattern_class)
    return asked


def question_for(document: Document, n: int, by: object = None, **given: Any) -> Question:
    """The keywords are those of `ask`. A file that names its class says all that it counts."""
    given = {name: value for name, value in given.items() if value is not None}
    stated = _stated(document.subject)
    names = stated.pop("by", ())
    if by is not None or names:
        given = as_conditions(given)
    elif document.layout != "terms" and given.get("weight") == 1:
        del given["weight"]
    elif "basis" in stated and not stated.keys() & {"weight", "fixed", "only"}:
        stated["weight"] = 0  # so the format has it
    if document.layout == "triangle":
        names = (FIXED_POINTS.name,)
    elif document.layout != "distribution" and "class" in document.subject:
        names = ()
    if by is not None and read_statistics(by) != names:
        held = f"counts by {' and '.join(names)}" if names else "no distribution"
        raise _clash(held, f"counts by {' and '.join(read_statistics(by))}")
    question = _by_columns(document, n, stated, given)
    if document.layout == "diagonals" and not question.asks_at_most(FIXED_POINTS):
        raise _clash("the diagonals", counted(question))
    if len(names) > 1 and not document.places:
        raise TermFileError("a joint distribution needs lines `n j k count`")
    if not names:
        return question
    only = given.get("only", stated.get("only"))
    return ask_rows(n, names, only=only, basis=question.pattern_class, modulus=question.modulus)
