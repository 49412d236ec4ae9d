"""Work that comes in independent tasks, each named by an integer: a prime, or a length."""

from abc import ABC, abstractmethod
from typing import Any, Generic, TypeVar

from sepder._classes.question import Question
from sepder._runtime.progress import Report

Result = TypeVar("Result")


class Job(ABC, Generic[Result]):
    """A worker makes its own copy, from the class's name, the question and the details."""

    task_name: str  # for messages

    def __init__(self, question: Question) -> None:
        self.question = question

    @property
    def details(self) -> tuple[Any, ...]:
        """The constructor's other arguments, as plain data."""
        return ()

    @abstractmethod
    def needs(self, task: int, threads: int) -> tuple[int, str]:
        """The bytes that a task takes on this many threads, and a name for it."""

    @abstractmethod
    def most_at_once(self, task: int, threads: int, budget: int) -> int:
        """How many such tasks should share these threads and bytes."""

    @abstractmethod
    def run(self, task: int, threads: int, report: Report, budget: int) -> Result:
        """Within `budget` bytes. An exception from `report` stops it."""
