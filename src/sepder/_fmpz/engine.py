"""The paper's own kernel for A393394, and a system's for anything else."""

from sepder._classes.question import Question
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings


def answer(question: Question, settings: Settings, report: Report) -> list[int]:
    if question.is_a393394:
        from sepder._fmpz import separable

        return separable.terms(question.n, settings.threads, report)[question.first :]
    from sepder._fmpz import classes

    return classes.answer(question, settings.threads, report)


def admit(question: Question) -> None:
    """Raises if the class's system is past its limits."""
    if question.separable_basis:
        from sepder._classes.system import system_of

        system_of(question.separable_basis)
