"""What a file's terms count: what it says, what the caller says, or an error if they differ."""

from typing import Any

from sepder._classes.pattern_class import PatternClass, avoiding
from sepder._classes.question import Question
from sepder._classes.spelling.objects import read_patterns
from sepder._counting.request import ask
from sepder._errors import TermFileError
from sepder._files.digits import from_text, to_text
from sepder._files.document import Document


def counted(question: Question, fixed: object = None) -> str:
    """In words, for a message."""
    if question.orders.start:
        return f"the members with {fixed or question.orders.start} fixed points"
    if not question.weight or question.asks_sizes:
        return "the sizes" if question.weight else "the derangements"
    weight = to_text(question.weight) + f"/{to_text(question.divisor)}" * (question.divisor > 1)
    return f"the sums at weight {weight if len(weight) < 40 else f'{weight[:30]}...'}"


def _stated(subject: dict[str, str]) -> dict[str, Any]:
    stated: dict[str, Any] = {}
    for name, text in subject.items():
        try:
            if name == "class":
                stated["basis"] = _named(text)
            elif name != "kind":
                stated[name] = from_text(text)
                ask(0, **{name: stated[name]})
        except (TypeError, ValueError) as error:
            raise TermFileError(f'the file\'s "{name}" cannot be read: {error}') from None
    return stated


def _named(name: str) -> PatternClass:
    found = avoiding([] if name == "Av()" else read_patterns(name))
    return PatternClass(found.basis, name) if name.startswith("Av(2413, 3142") else found


def question_for(document: Document, n: int, **given: Any) -> Question:
    """The keywords are those of `ask`. A file that names its class says all that it counts."""
    given = {name: value for name, value in given.items() if value is not None}
    stated, asked = _stated(document.subject), ask(n, **given)
    has_class, has_column = given.keys() & {"basis", "avoid"}, given.keys() & {"weight", "fixed"}
    is_complete = "basis" in stated
    theirs = ask(n, **{"modulus": asked.modulus, **stated})

    def clash(in_file: str, in_options: str) -> ValueError:
        return ValueError(f"the file holds {in_file}, but the options ask for {in_options}")

    if has_column and document.layout != "terms":
        raise clash(f"a whole table ({document.layout})", counted(asked, given.get("fixed")))
    if has_class and is_complete and theirs.pattern_class != asked.pattern_class:
        raise clash(theirs.pattern_class.name, asked.pattern_class.name)
    if (
        asked.modulus
        and (is_complete or "modulus" in stated)
        and stated.get("modulus") != asked.modulus
    ):
        reduced = f"terms modulo {theirs.modulus}" if "modulus" in stated else "whole terms"
        raise clash(reduced, f"terms modulo {asked.modulus}")
    asked = ask(
        n, **given | {"modulus": theirs.modulus, "basis": asked.pattern_class, "avoid": None}
    )
    if is_complete or stated.keys() & {"weight", "fixed"}:
        if has_column and asked._replace(pattern_class=theirs.pattern_class) != theirs:
            raise clash(counted(theirs, stated.get("fixed")), counted(asked, given.get("fixed")))
        return theirs if is_complete else theirs._replace(pattern_class=asked.pattern_class)
    return asked
