"""For engines that count each length by itself. A length's result is a row: its members with
0, 1, ... fixed points, as far as the question needs, or else just their number."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from itertools import islice
from math import comb

from sepder._classes.question import Question
from sepder._runs.job import Job
from sepder._runs.reports import Estimate
from sepder._runtime import memory, progress
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

_INTERPRETER_BYTES = 20_000_000


def orders_needed(question: Question) -> int:
    """The length of the last row, or 0 for the sizes."""
    if question.asks_sizes:
        return 0
    return question.n + 1 if question.weight else min(question.orders.stop, question.n + 1)


class LengthJob(Job[list[int]]):
    task_name = "length"
    tasks_are_alike = False

    @abstractmethod
    def seconds(self, task: int) -> float:
        """An estimate, for this machine."""


def _answers(question: Question, n: int, row: list[int]) -> Iterator[int]:
    if question.asks_sizes:
        yield row[0]
        return
    t, q = question.weight, question.divisor
    for j in question.row_orders(n):
        yield sum(
            count * comb(f, j) * t ** (f - j) * q ** (n - f + j)
            for f, count in enumerate(row[j:], j)
            if count
        )


def answer(
    question: Question,
    settings: Settings,
    report: Report,
    job_for: Callable[[Question], LengthJob],
) -> list[int]:
    """`job_for` gets the question up to the last length that is not stored, and may refuse it."""
    lengths = range(question.first, question.n + 1)
    rows: dict[int, list[int]] = {}
    folder = None
    if settings.executor is not None:
        from sepder._runs import cluster

        cluster.check(settings.executor)
    if settings.checkpoint is not None:
        from sepder._runs.checkpoint import Folder
        from sepder._runs.stored_rows import RowFormat

        folder = Folder(settings.checkpoint, RowFormat(question))
        rows = folder.resume(lengths)

    def keep(n: int, row: list[int]) -> None:
        if folder is not None:
            folder.store(n, row)
        rows[n] = row

    if missing := [n for n in lengths if n not in rows]:
        job = job_for(question._replace(n=missing[-1]))
        if settings.executor is not None:
            cluster.run(settings.executor, job, missing[::-1], settings.threads, keep, report)
        else:
            seconds = list(map(job.seconds, missing))
            progress.expect(sum(seconds))
            spent = progress.fractions(seconds)
            for i, n in enumerate(missing):
                part = progress.part(report, *spent[i : i + 2])
                keep(n, job.run(n, settings.threads, part, memory.available(settings.threads)))
    return [value for n in lengths for value in _answers(question, n, rows[n])]


def estimate(
    question: Question, threads: int, seconds: Callable[[int], float], size: int, available: int
) -> Estimate:
    """Its passes are the lengths, and the one that it sizes is the last."""
    n = question.n
    bits = next(islice(question.pattern_class.size_bounds(), n, None)).bit_length()
    weight_bits = n * (max(abs(question.weight), question.divisor) - 1).bit_length()
    return Estimate(
        simd="portable",
        passes=n + 1,
        passes_in_flight=int(size <= available),
        pass_memory=size,
        memory=size + _INTERPRETER_BYTES,
        available_memory=available,
        checkpoint_size=(n + 1) * (100 + bits * min(max(orders_needed(question), 1), 8) // 8),
        bfile_size=int((n + 1) * (0.302 * (bits + weight_bits) / 2 + 4)),
        pass_seconds=seconds(n) * threads,
        seconds=sum(map(seconds, range(n + 1))),
    )
