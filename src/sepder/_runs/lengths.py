"""For engines that count by lengths. A length's result is a row: its members by the question's
statistics, which are most often 0, 1, ... fixed points as far as it needs; or just their number."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import comb, log10, prod

from sepder._classes.question import Question
from sepder._runs.job import Job
from sepder._runs.reports import Check, Estimate, bfile_bytes, by_comparison
from sepder._runtime import memory, progress
from sepder._runtime.progress import Report
from sepder._runtime.settings import Settings

INTERPRETER_BYTES = 20_000_000

Rows = dict[int, list[int]]  # by length
Keep = Callable[[Rows], object]


class LengthJob(Job[Rows]):
    """A task is a length, and may count shorter ones too."""

    task_name = "length"

    def tasks(self, missing: Sequence[int]) -> Sequence[int]:
        return missing

    @abstractmethod
    def seconds(self, task: int) -> float:
        """An estimate, for this machine."""

    def run_all(self, tasks: Sequence[int], settings: Settings, keep: Keep, report: Report) -> None:
        if settings.executor is not None:
            from sepder._runs import cluster

            cluster.run(
                settings.executor, self, tasks[::-1], settings.threads, lambda _, r: keep(r), report
            )
            return
        spent = progress.fractions(map(self.seconds, tasks))
        for i, n in enumerate(tasks):
            part = progress.part(report, *spent[i : i + 2])
            keep(self.run(n, settings.threads, part, memory.available(settings.threads)))


def _answers(question: Question, n: int, row: list[int]) -> Iterator[int]:
    if question.asks_sizes:
        yield row[0]
        return
    if not question.weight and question.divisor == 1:
        yield from (row[j] if j < len(row) else 0 for j in question.row_orders(n))
        return
    t, q = question.weight, question.divisor
    for j in question.row_orders(n):
        yield sum(
            count * comb(f, j) * t ** (f - j) * q ** (n - f + j)
            for f, count in enumerate(row[j:], j)
            if count
        )


def answers(question: Question, found: Sequence[list[int]]) -> list[int]:
    """From the rows of its lengths."""
    return [v for n, row in enumerate(found, question.first) for v in _answers(question, n, row)]


def rows(
    question: Question,
    settings: Settings,
    report: Report,
    job_for: Callable[[Question], LengthJob],
) -> list[list[int]]:
    """`job_for` gets the question for the lengths that are not stored, and may refuse it."""
    lengths = range(question.first, question.n + 1)
    found: Rows = {}
    folder = None
    if settings.checkpoint is not None:
        from sepder._runs.checkpoint import Folder
        from sepder._runs.stored_rows import RowFormat

        folder = Folder(settings.checkpoint, RowFormat(question))
        found = folder.resume(lengths)

    heard = question.first

    def keep(counted: Rows) -> None:
        nonlocal heard
        for n in sorted(counted.keys() - found.keys()):
            if folder is not None:
                folder.store(n, counted[n])
            found[n] = counted[n]
        while settings.hear and heard in found:
            settings.hear(heard, next(_answers(question, heard, found[heard])))
            heard += 1

    if missing := [n for n in lengths if n not in found]:
        job = job_for(question._replace(n=missing[-1], first=missing[0]))
        tasks = job.tasks(missing)
        progress.expect(sum(map(job.seconds, tasks)))
        job.run_all(tasks, settings, keep, report)
    return [found[n] for n in lengths]


def estimate(question: Question, threads: int, job: LengthJob, available: int) -> Estimate:
    """Its passes are the tasks, and the one that it sizes is the last."""
    n, tasks = question.n, job.tasks(range(question.first, question.n + 1))
    size = job.needs(n, threads)[0]
    bits = next(islice(question.pattern_class.size_bounds(), n, None)).bit_length()
    weight_digits = n * log10(max(abs(question.weight), question.divisor))
    numbers = prod(question.widths(n)) // 2 if question.by else min(prod(question.widths(n)), 8)
    return Estimate(
        simd="portable",
        passes=len(tasks),
        passes_in_flight=int(size <= available),
        pass_memory=size,
        memory=size + INTERPRETER_BYTES,
        available_memory=available,
        checkpoint_size=(n + 1) * (100 + bits * numbers // 8),
        bfile_size=bfile_bytes(question, 0.302 * bits + weight_digits),
        pass_seconds=job.seconds(n) * threads,
        seconds=sum(map(job.seconds, tasks)),
    )


def check_by(question: Question, found: list[list[int]], how: str) -> Check:
    """From the rows of its lengths."""
    if question.by:
        return Check(lambda *_: False, how, row=lambda n: found[n - question.first])
    return by_comparison(question, answers(question, found), how)
